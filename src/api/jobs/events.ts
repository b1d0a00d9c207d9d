/** A job's progress as server-sent events. The Worker polls the coordinator, which so keeps no list of listeners. */
import { type SSEStreamingApi, streamSSE } from "hono/streaming";
import { MAX_CALLS_PER_INVOCATION } from "../../jobs/calls.ts";
import { errorBody, refusalOf } from "../../jobs/errors.ts";
import type { Snapshot } from "../../jobs/objects.ts";
import { hasEnded } from "../../jobs/schema.ts";
import type { Call } from "../route.ts";
import type { Visit } from "../visit.ts";
import { type JobHandle, jobJsonParts } from "./handle.ts";

/** The stream then ends, and the client connects again. The rest of the calls are for retries. */
const MAX_POLLS = MAX_CALLS_PER_INVOCATION - 100;
/** Short at first, when small jobs end; it grows by half with each poll. */
const PAUSE_MS = { first: 10, longest: 500 };
/** Every so many polls without news, a comment keeps proxies from closing the connection. */
const POLLS_PER_COMMENT = 30;

export async function streamEvents(call: Call, job: JobHandle, withAnswer: boolean): Promise<Response> {
  const first = await job.snapshot(withAnswer);
  // An EventSource reconnects whenever a stream ends; 204 tells it that there is no more.
  const seen = call.req.header("Last-Event-ID") === String(first.job.version);
  if (seen && hasEnded(first.job.state)) return new Response(null, { status: 204 });
  return streamSSE(call, async (stream) => {
    try {
      await follow(stream, job, { first, withAnswer, visit: call.get("visit") });
    } catch (error) {
      const refusal = refusalOf(error) ?? {
        code: "unavailable",
        detail: "The job could not be reached; connect again.",
      };
      await stream.writeSSE({ event: "error", data: JSON.stringify(errorBody(refusal)) });
    }
  });
}

interface Watch {
  readonly first: Snapshot;
  readonly withAnswer: boolean;
  readonly visit: Visit;
}

async function follow(stream: SSEStreamingApi, job: JobHandle, { first, withAnswer, visit }: Watch): Promise<void> {
  let news: Snapshot | null = first;
  let { version } = first.job;
  for (let polls = 0; ; polls++) {
    if (news) {
      version = news.job.version;
      await stream.writeSSE({ id: String(version), data: await new Blob(jobJsonParts(news)).text() });
    } else if (polls % POLLS_PER_COMMENT === 0) await stream.write(": waiting\n\n");
    if (stream.aborted || polls === MAX_POLLS || (news && hasEnded(news.job.state))) return;
    await stream.sleep(Math.min(PAUSE_MS.longest, PAUSE_MS.first * 1.5 ** polls));
    visit.charge({ calls: 1 });
    news = await job.ask<Snapshot | null>((coordinator) => coordinator.describe(withAnswer, version));
  }
}

/** Follows a job's server-sent events across as many connections as it takes. */
import { createParser, type EventSourceMessage } from "eventsource-parser";
import type { Job } from "../jobs/schema.ts";
import { ApiError, isTransient, unreachable } from "./errors.ts";
import { backOffMs, type Call, pause, type Transport } from "./transport.ts";

const isActive = ({ state }: Job): boolean => state === "uploading" || state === "queued" || state === "running";

/** Each version of the job at most once, ending with the one in which it ended. */
export async function* follow(transport: Transport, call: Call): AsyncGenerator<Job, void> {
  const { signal, retries = transport.retries } = call;
  let version = -1;
  for (let failures = 0; ; failures++) {
    const response = await transport.send(call, "text/event-stream", async (opened) => opened);
    try {
      for await (const { event, data } of messagesOf(response, transport.url)) {
        if (event === "error") throw new ApiError(JSON.parse(data));
        const job: Job = JSON.parse(data);
        failures = 0;
        if (job.version !== version) yield job;
        if (!isActive(job)) return;
        version = job.version;
      }
      throw unreachable(transport.url, new Error("the stream of events ended early"));
    } catch (error) {
      signal?.throwIfAborted();
      // The service ends long streams on purpose, so one that brought a message is always taken up again.
      if (failures > retries || !isTransient(error)) throw error;
    }
    await pause(backOffMs(failures), signal);
  }
}

async function* messagesOf({ body }: Response, url: string): AsyncGenerator<EventSourceMessage, void> {
  if (!body) return;
  const reader = body.getReader();
  const decoder = new TextDecoder();
  const messages: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (message) => messages.push(message) });
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      parser.feed(decoder.decode(chunk.value, { stream: true }));
      yield* messages.splice(0);
    }
  } catch (error) {
    throw unreachable(url, error);
  } finally {
    // A stream that broke refuses to be cancelled, with the error that is already on its way.
    await reader.cancel().catch(() => {});
  }
}

/** Drives jobs over plain HTTP, as a user's script would. */
import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded, type Job } from "../../src/jobs/schema.ts";
import type { Options } from "../../src/problem/schema.ts";
import type { Instance } from "./cases.ts";

const POLL_EVERY_MS = 200;

export class Jobs {
  /** Made so far. */
  requests = 0;
  /** It may change, when a server is restarted. */
  url: string;

  constructor(url: string) {
    this.url = url;
  }

  async call<T = Job>(method: string, path: string, body?: string | Uint8Array): Promise<T> {
    this.requests++;
    const type = typeof body === "string" ? "application/json" : "application/octet-stream";
    const response = await fetch(`${this.url}/v1/jobs${path}`, { method, body, headers: { "Content-Type": type } });
    if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
    return (response.status === 204 ? undefined : await response.json()) as T;
  }

  create({ sizes, terms }: Instance, options: Options): Promise<Job> {
    const dimensions = sizes.map((size) => ({ size }));
    return this.call("POST", "", JSON.stringify({ sense: "min", dimensions, terms, options }));
  }

  async upload(id: string, { fill }: Instance, offset: number, count: number): Promise<void> {
    const scores = new Int32Array(count);
    fill(offset, scores);
    await this.call("PUT", `/${id}/scores?type=int32&offset=${offset}`, new Uint8Array(scores.buffer));
  }

  /** Polls until the job ends, or `until` holds. */
  async follow(id: string, until: (job: Job) => boolean = () => false): Promise<Job> {
    for (;;) {
      const job = await this.call("GET", `/${id}?answer=false`);
      if (until(job) || hasEnded(job.state)) return this.call("GET", `/${id}`);
      await sleep(POLL_EVERY_MS);
    }
  }
}

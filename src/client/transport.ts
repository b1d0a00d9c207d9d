/** HTTP for the client: the address, the key, errors, and trying again. */
import type { Payload } from "./bodies.ts";
import { isTransient, refusalIn, unexpectedReply, unreachable } from "./errors.ts";

export interface ClientOptions {
  /** Such as `http://127.0.0.1:8787`. */
  readonly url: string | URL;
  readonly key?: string;
  /** Instead of the global one: for example that of a Worker's service binding. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** How often a call is repeated after a lost connection, a rate limit or an outage; 5 when absent. */
  readonly retries?: number;
}

export interface CallOptions {
  /** Ends the call, which then throws the signal's reason. A job goes on until it is cancelled. */
  readonly signal?: AbortSignal;
  readonly retries?: number;
}

export interface Call extends Partial<Payload>, CallOptions {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  readonly path: string;
}

const DEFAULT_RETRIES = 5;
/** Doubled after each failure. */
const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 60_000;

export class Transport {
  readonly url: string;
  readonly retries: number;
  private readonly authorization: Record<string, string>;
  private readonly fetch: NonNullable<ClientOptions["fetch"]>;

  constructor({ url, key, retries = DEFAULT_RETRIES, fetch: ownFetch }: ClientOptions) {
    const { origin, pathname, protocol } = new URL(url);
    if (!/^https?:$/.test(protocol)) throw new TypeError("The address must begin with http:// or https://.");
    // Left to fetch, this would be an error that quotes the key.
    if (key && !/^[ -~]+$/.test(key.trim())) throw new TypeError("The key has characters that no key can have.");
    this.url = origin + pathname.replace(/\/+$/, "");
    this.retries = retries;
    this.authorization = key ? { Authorization: `Bearer ${key.trim()}` } : {};
    // Browsers and Workers refuse a fetch that is called as another object's method.
    this.fetch = (address, init) => (ownFetch ?? fetch)(address, init);
  }

  json<T>(call: Call): Promise<T> {
    return this.send(call, "application/json", async (response) => JSON.parse(await response.text()));
  }

  /** Tries until `read` has the reply. Every route can be repeated safely, given an idempotency key for a new job. */
  async send<T>(call: Call, type: string | null, read: (response: Response) => Promise<T>): Promise<T> {
    const { method, body, signal, retries = this.retries } = call;
    const headers = { Accept: type ?? "*/*", ...this.authorization, ...call.headers };
    for (let failures = 0; ; failures++) {
      let advisedMs = 0;
      try {
        const lost = (error: unknown): never => {
          throw unreachable(this.url, error);
        };
        const response = await this.fetch(this.addressOf(call), { method, headers, body, signal }).catch(lost);
        advisedMs = 1000 * Number(response.headers.get("Retry-After"));
        if (!response.ok) throw await refusalIn(this.url, response);
        if (type && !response.headers.get("Content-Type")?.startsWith(type)) {
          await response.body?.cancel();
          throw unexpectedReply(this.url, response);
        }
        return await read(response).catch(lost);
      } catch (error) {
        signal?.throwIfAborted();
        if (failures >= retries || !isTransient(error)) throw error;
      }
      await pause(advisedMs || backOffMs(failures), signal);
    }
  }

  private addressOf({ path, query = {} }: Call): string {
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    return this.url + path + (given.length > 0 ? `?${search}` : "");
  }
}

export const backOffMs = (failures: number): number => FIRST_PAUSE_MS * 2 ** failures;

export function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    };
    const timer = setTimeout(end, Math.min(ms, LONGEST_PAUSE_MS));
    signal?.addEventListener("abort", end);
    if (signal?.aborted) end();
  });
}

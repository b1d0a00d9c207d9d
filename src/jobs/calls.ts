/** Calls between objects: repeated when they fail, a few at a time, and with refusals kept apart from faults. */
import { type Refusal, refusalOf, ServiceError } from "./errors.ts";

/** An invocation may wait on six connections, and Cloudflare does not say that calls to objects are exempt. */
export const MAX_CALLS_AT_ONCE = 6;
/** The subrequests of one invocation on the free plan, which is the stricter. */
export const MAX_CALLS_PER_INVOCATION = 1000;

/** Large messages that are under way together may take about this much memory. */
export const BYTES_AT_ONCE = 12 * 2 ** 20;
const RETRY_DELAYS_MS = [10, 100];
/** Far longer than any call takes; one that is never answered must not hold up its job for good. */
export const CALL_TIMEOUT_MS = 120_000;

/** What the platform says of a call that failed. `remote` means that the object's own code threw. */
interface Failure {
  readonly retryable?: boolean;
  readonly overloaded?: boolean;
  readonly durableObjectReset?: boolean;
  readonly remote?: boolean;
}

/** An object could not be reached, however often it was tried. Later it may be. */
export class CallError extends Error {
  override readonly name = "CallError";

  constructor(cause: unknown) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }

  /** Logs it, and gives what the caller is told instead. */
  report(): Refusal {
    console.error(this);
    return { code: "unavailable", detail: "The service's storage could not be reached; send the request again." };
  }
}

/**
 * For calls that are safe to repeat, as all of ours are. `call` must take a new stub each time, because one that has
 * thrown may stay broken. Only what the platform calls retryable is tried again, and a call to an object that was reset.
 * An overloaded object is not, which would only load it further; nor is a fault of our own code, which would recur.
 */
export async function retrying<T>(call: () => Promise<T>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await withinTime(call(), CALL_TIMEOUT_MS, noReply);
    } catch (error) {
      const { retryable, overloaded, durableObjectReset, remote } = (error ?? {}) as Failure;
      const mayPass = retryable || durableObjectReset;
      if (remote && !mayPass && !overloaded) throw error;
      if (overloaded || !mayPass || attempt === RETRY_DELAYS_MS.length) throw new CallError(error);
      await scheduler.wait(RETRY_DELAYS_MS[attempt] * (0.5 + Math.random()));
    }
  }
}

const noReply = (): Error =>
  Object.assign(new Error(`An object gave no reply in ${CALL_TIMEOUT_MS} ms`), { retryable: true });

export function withinTime<T>(awaited: Promise<T>, ms: number, lateness: () => unknown): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(lateness()), ms);
    awaited.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** How many calls to make at once, when each sends or brings back so many bytes. */
export function widthFor(bytes: number): number {
  return Math.max(1, Math.min(MAX_CALLS_AT_ONCE, Math.floor(BYTES_AT_ONCE / bytes)));
}

/** About what a value takes in a call. A typed array takes its whole buffer along. */
export function messageBytes(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength;
  if (typeof value !== "object" || value === null) return typeof value === "string" ? value.length : 8;
  return Object.values(value).reduce((sum: number, part) => sum + messageBytes(part), 0);
}

/** Runs `count` calls, `width` at a time, and takes their results in order, so that timing cannot change a sum. */
export async function inOrder<T>(
  count: number,
  call: (index: number) => Promise<T>,
  { take, width = MAX_CALLS_AT_ONCE }: { take?: (result: T, index: number) => void; width?: number } = {},
): Promise<void> {
  const pending: Promise<PromiseSettledResult<T>[]>[] = [];
  for (let index = 0; index < count; index++) {
    while (pending.length < Math.min(width, count - index)) {
      pending.push(Promise.allSettled([call(index + pending.length)]));
    }
    const [[result]] = await Promise.all(pending.splice(0, 1));
    if (result.status === "rejected") {
      await Promise.all(pending);
      throw result.reason;
    }
    take?.(result.value, index);
  }
}

/** A refusal comes back as a value, which leaves exceptions for what is worth trying again. */
export type Outcome<T> = { readonly value: T } | { readonly refusal: Refusal };

export async function outcomeOf<T>(act: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await act() };
  } catch (error) {
    const refusal = refusalOf(error);
    if (refusal) return { refusal };
    if (error instanceof CallError) return { refusal: error.report() };
    throw error;
  }
}

/** The caller's side of `outcomeOf`. */
export async function resultOf<T>(call: () => Promise<Outcome<T>>): Promise<T> {
  const outcome = await retrying(call);
  if ("value" in outcome) return outcome.value;
  const { code, detail, ...more } = outcome.refusal;
  throw new ServiceError(code, detail, more);
}

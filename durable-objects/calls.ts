/** Calls between objects: repeated when they fail, a few at a time, and with refusals kept apart from faults. */
import { type Refusal, refusalOf, ServiceError } from "../src/api/errors.ts";

/** An invocation may wait on six connections; more would only queue. */
export const MAX_CALLS_AT_ONCE = 6;
/** The subrequests of one invocation on the free plan, which is the stricter. */
export const MAX_CALLS_PER_INVOCATION = 1000;

const RETRY_DELAYS_MS = [10, 100];

/** An object could not be reached, or failed, however often it was tried. */
export class CallError extends Error {
  override readonly name = "CallError";

  constructor(cause: unknown) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

/**
 * For calls that are safe to repeat, as all of ours are. `call` must take a new stub each time, because one that has
 * thrown may stay broken. An overloaded object is not tried again here, which would only load it further.
 */
export async function retrying<T>(call: () => Promise<T>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await call();
    } catch (error) {
      if (attempt === RETRY_DELAYS_MS.length || (error as { overloaded?: boolean }).overloaded)
        throw new CallError(error);
      await scheduler.wait(RETRY_DELAYS_MS[attempt] * (0.5 + Math.random()));
    }
  }
}

/** Runs `count` calls, `width` at a time, and takes their results in order, so that timing cannot change a sum. */
export async function inOrder<T>(
  count: number,
  call: (index: number) => Promise<T>,
  take: (result: T, index: number) => void = () => {},
  width: number = MAX_CALLS_AT_ONCE,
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
    take(result.value, index);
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

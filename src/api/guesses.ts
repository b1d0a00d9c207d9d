/**
 * Slows down the guessing of keys. A limit on wrong keys alone would not, since the right one would still stand out by
 * being served: so an address that has tried too many is refused for a minute, whatever key it sends. Sending one wrong
 * key again and again is no guessing, and shuts out nobody who shares the address.
 */
import { ServiceError } from "../jobs/errors.ts";
import type { Env } from "./env.ts";
import { LIMITS } from "./limits.ts";

const MINUTE_MS = 60_000;
const MAX_SUSPECTS = 5000;

interface Suspect {
  /** Digests of the wrong keys. */
  readonly tried: Set<string>;
  until: number;
  isShutOut: boolean;
}

/** Of this isolate, oldest first. The binding GUESS_LIMITER counts across a location's isolates. */
const suspects = new Map<string, Suspect>();

/** One subscriber has a whole /64 of IPv6. */
export function networkOf(address: string = "unknown"): string {
  if (!address.includes(":") || address.includes(".")) return address;
  const [head, tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const zeros = Array.from({ length: 8 - head.length - tail.length }, () => "0");
  return [...head, ...zeros, ...tail].slice(0, 4).join(":");
}

function suspectAt(network: string): Suspect | undefined {
  const suspect = suspects.get(network);
  if (!suspect || suspect.until > Date.now()) return suspect;
  suspects.delete(network);
}

/** `wrongKey` is the digest of the key, if that is none of the service's. */
export async function checkGuess(env: Env, network: string, wrongKey: string | null): Promise<void> {
  const known = suspectAt(network);
  const { wrongKeysPerMinute } = LIMITS.request;
  if (known?.isShutOut) {
    const detail = `Over ${wrongKeysPerMinute} wrong keys came from this address; wait a minute, then send the right one.`;
    throw new ServiceError("rate_limited", detail);
  }
  if (wrongKey === null || known?.tried.has(wrongKey)) return;

  const suspect = known ?? { tried: new Set<string>(), until: Date.now() + MINUTE_MS, isShutOut: false };
  suspects.set(network, suspect);
  if (suspects.size > MAX_SUSPECTS) suspects.delete(suspects.keys().next().value as string);
  const isTooMany =
    suspect.tried.add(wrongKey).size > wrongKeysPerMinute ||
    (await env.GUESS_LIMITER?.limit({ key: network }))?.success === false;
  if (isTooMany) Object.assign(suspect, { isShutOut: true, until: Date.now() + MINUTE_MS });
}

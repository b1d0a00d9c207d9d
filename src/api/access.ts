/** Who may call. Only the Worker's own settings open it to strangers, never anything in a request. */
import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { ServiceError } from "../jobs/errors.ts";
import { type Env, listSetting } from "./env.ts";
import { checkGuess, networkOf } from "./guesses.ts";
import { LIMITS } from "./limits.ts";
import { ANSWER_HEADERS } from "./replies.ts";
import type { Service } from "./route.ts";

/** Callers without a key share one quota, and can reach any of their jobs whose id they know. */
const STRANGERS = "public";

export const isKeyRequired = ({ ACCESS }: Env): boolean => ACCESS !== "public" && ACCESS !== "local";
export const rateLimiterOf = (env: Env): RateLimit | undefined =>
  env.ACCESS === "local" ? undefined : env.RATE_LIMITER;

export const isStranger = (owner: string): boolean => owner === STRANGERS;

/** Sets `owner`, under which a caller's jobs are kept. Wrong keys count against the rate of their address. */
export const admit: MiddlewareHandler<Service> = async (c, next) => {
  const { env } = c;
  const keys = listSetting(env.API_KEYS);
  const given = keys.length > 0 ? c.req.header("Authorization")?.replace(/^Bearer\s+/i, "") : undefined;
  const network = networkOf(c.req.header("CF-Connecting-IP"));
  const leastLength = env.ACCESS === "local" ? 0 : Number(env.MIN_KEY_LENGTH ?? 0);
  const usable = keys.filter((key) => key.length >= leastLength);
  const { digest, isKnown } = given === undefined ? { digest: null, isKnown: false } : await identify(given, usable);
  const owner = isKnown ? digest : null;
  if (digest !== null && env.ACCESS !== "local") await checkGuess(env, network, isKnown ? null : digest);

  const rate = await rateLimiterOf(env)?.limit({ key: owner ?? `address ${network}` });
  if (rate?.success === false) {
    throw new ServiceError("rate_limited", `Over ${LIMITS.request.perMinute} requests a minute; wait, then go on.`);
  }
  if (owner === null && given !== undefined) {
    const tooShort = `A key has at least ${leastLength} characters; the owner must give out a longer one, or lower MIN_KEY_LENGTH.`;
    const unknown = "The key is not one of this service's; check it for a slip.";
    throw new ServiceError("unauthorized", given.length < leastLength ? tooShort : unknown);
  }
  if (owner === null && isKeyRequired(env)) {
    const remedy =
      keys.length > 0
        ? "send one in the header Authorization: Bearer KEY"
        : 'it has none yet: its owner must set the secret API_KEYS, or ACCESS = "public"';
    throw new ServiceError("unauthorized", `This service needs a key; ${remedy}.`);
  }
  c.set("owner", owner ?? STRANGERS);
  c.get("visit").owner = owner ?? STRANGERS;
  await next();
};

/** Digests have one length and every key is compared, so the time taken says nothing about any of them. */
async function identify(given: string, keys: readonly string[]): Promise<{ digest: string; isKnown: boolean }> {
  const encoder = new TextEncoder();
  const [digest, ...known] = await Promise.all([given, ...keys].map((key) => sha256(encoder.encode(key))));
  const matches = known.filter((other) => crypto.subtle.timingSafeEqual(digest, other));
  return { digest: hex(digest), isKnown: matches.length > 0 };
}

/** What a key has already paid for can still be read, cancelled and deleted. */
export const guardBudget: MiddlewareHandler<Service> = (c, next) => {
  const { overdraft } = c.get("visit");
  if (overdraft !== null) throw new ServiceError("quota_exceeded", overdraft);
  return next();
};

export async function sha256(bytes: Uint8Array): Promise<Uint8Array> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

const allowOrigin = cors({
  origin: (origin) => origin,
  allowHeaders: ["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
  exposeHeaders: ["Location", "Retry-After", ...Object.keys(ANSWER_HEADERS)],
  maxAge: 86_400,
});

/**
 * Pages of other sites are refused unless listed. Merely withholding the CORS headers would still let any page set a
 * keyless server, such as the one on a developer's machine, to work.
 */
export const guardOrigin: MiddlewareHandler<Service> = (c, next) => {
  const origin = c.req.header("Origin");
  if (!origin || c.req.header("Sec-Fetch-Site") === "same-origin" || origin === new URL(c.req.url).origin) {
    return next();
  }
  const allowed = listSetting(c.env.CORS_ORIGINS);
  if (allowed.includes(origin) || allowed.includes("*")) return allowOrigin(c, next);
  throw new ServiceError(
    "forbidden_origin",
    "Pages of this origin may not call; the owner can list it in CORS_ORIGINS.",
  );
};

/** The bindings and settings of wrangler.toml. */
import type { Bindings } from "../jobs/bindings.ts";

export interface Env extends Bindings {
  /** Absent where the owner has removed the binding. */
  readonly RATE_LIMITER?: RateLimit;
  /** A secret: keys, separated by commas or white space. */
  readonly API_KEYS?: string;
  /** "public" also serves callers without a key, and "local" does so without a rate limit. Anything else does not. */
  readonly ACCESS?: string;
  /** The other sites whose pages may call the service, separated by commas or white space; or "*". */
  readonly CORS_ORIGINS?: string;
}

export function listSetting(setting: string = ""): string[] {
  return setting.split(/[\s,]+/).filter(Boolean);
}

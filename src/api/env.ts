/** The bindings and settings of wrangler.toml. */
import type { Bindings } from "../jobs/bindings.ts";

export interface Env extends Bindings {
  /** Absent where the owner has removed the binding. */
  readonly RATE_LIMITER?: RateLimit;
  readonly GUESS_LIMITER?: RateLimit;
  /** A secret: keys, separated by commas or white space. */
  readonly API_KEYS?: string;
  /** A shorter key is refused. Absent for no least length. */
  readonly MIN_KEY_LENGTH?: string | number;
  /** The other sites whose pages may call the service, separated by commas or white space; or "*". */
  readonly CORS_ORIGINS?: string;
}

export function listSetting(setting: string = ""): string[] {
  return setting.split(/[\s,]+/).filter(Boolean);
}

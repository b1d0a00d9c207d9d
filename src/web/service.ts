/** The page's calls to the Worker that serves it. The key travels in a header, and is kept only as long as the tab. */
import { ApiError, type ApiErrorCode, Client } from "../client/index.ts";

/** Why something could not be done, in words for the user. */
export interface Fault {
  readonly detail: string;
  readonly code?: ApiErrorCode;
  readonly field?: string;
}

export function faultOf(error: unknown): Fault {
  const detail = error instanceof Error ? error.message : String(error);
  if (!(error instanceof ApiError)) return { detail };
  const isKeyMissing = error.code === "unauthorized" && detail.includes("Authorization");
  return { code: error.code, detail: isKeyMissing ? "This service needs an API key. Enter it above." : detail };
}

const KEY_ITEM = "muster.key";
/** Few, because someone is waiting. */
const RETRIES = 2;

/** A browser that blocks storage throws on any use of it; the key then lasts until the page is left. */
function withStorage<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

let key = withStorage((storage) => storage.getItem(KEY_ITEM)) ?? "";
export const currentKey = (): string => key;

export function saveKey(value: string): void {
  key = value;
  withStorage((storage) => (value ? storage.setItem(KEY_ITEM, value) : storage.removeItem(KEY_ITEM)));
}

/** Dispatches `unauthorized` when the service asks for a key, or refuses the one it got. */
export const serviceEvents = new EventTarget();

async function pageFetch(url: string, init: RequestInit): Promise<Response> {
  // A job is deleted as the page closes, so that request must outlive the page.
  const response = await fetch(url, { ...init, keepalive: init.method === "DELETE" });
  if (response.status === 401) serviceEvents.dispatchEvent(new Event("unauthorized"));
  return response;
}

/** A client with the current key. */
export const service = (): Client => new Client({ url: location.origin, key, retries: RETRIES, fetch: pageFetch });

/** A route and its description in one value, from which come both the router and the OpenAPI document. */
import type { Context } from "hono";
import type { z } from "zod";
import type { Env } from "./env.ts";
import type { Visit } from "./visit.ts";

export interface Service {
  Bindings: Env;
  Variables: { owner: string; visit: Visit };
}

export type Call = Context<Service>;

export interface Route {
  readonly operationId: string;
  readonly method: "get" | "post" | "put" | "patch" | "delete";
  /** With parameters in braces. */
  readonly path: string;
  readonly summary: string;
  readonly description?: string;
  /** Needs no key, because it does no work. */
  readonly open?: true;
  /** Sets work going though it has no body. Only such routes and those with a body are refused past the budget. */
  readonly costly?: true;
  readonly query?: readonly z.ZodObject[];
  /** Optional request headers, with what each is for. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: {
    readonly json?: z.ZodType;
    /** The body may be a file, or a form of these files. */
    readonly files?: readonly string[];
    /** What raw bytes mean. */
    readonly bytes?: string;
  };
  readonly reply: {
    readonly status?: 202 | 204;
    readonly description: string;
    readonly json?: z.ZodType;
    /** Another media type on offer. */
    readonly text?: "text/csv" | "text/event-stream";
  };
  handle(call: Call): Response | Promise<Response>;
}

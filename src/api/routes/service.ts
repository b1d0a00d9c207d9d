/** What the service says about itself. */
import { z } from "zod";
import { Account } from "../../jobs/account.ts";
import { keyUsageSchema } from "../../jobs/spending.ts";
import { isKeyRequired, rateLimiterOf } from "../access.ts";
import { LIMITS, type Limits, limitsSchema } from "../limits.ts";
import type { Route } from "../route.ts";

export const serviceRoutes: Route[] = [
  {
    operationId: "health",
    method: "get",
    path: "/v1/health",
    summary: "Check that the service is up",
    open: true,
    reply: { description: "It is.", json: z.object({ status: z.literal("ok") }) },
    handle: () => Response.json({ status: "ok" }),
  },
  {
    operationId: "limits",
    method: "get",
    path: "/v1/limits",
    summary: "List the limits",
    open: true,
    reply: { description: "The limits on requests, problems, jobs and keys.", json: limitsSchema },
    handle({ env }) {
      const request = { ...LIMITS.request, perMinute: rateLimiterOf(env) ? LIMITS.request.perMinute : null };
      return Response.json({ keyRequired: isKeyRequired(env), ...LIMITS, request } satisfies Limits);
    },
  },
  {
    operationId: "usage",
    method: "get",
    path: "/v1/usage",
    summary: "Get what this key has spent today",
    reply: { description: "Its usage since midnight UTC, and its budget.", json: keyUsageSchema },
    async handle(c) {
      const account = Account.of(c.get("owner"));
      await account.report(c.env);
      return Response.json(account.usage(c.env));
    },
  },
];

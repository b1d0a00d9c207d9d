/** The HTTP service: the routes, behind the checks that all of them share. */
import { Hono, type MiddlewareHandler } from "hono";
import { methodNotAllowed } from "hono/method-not-allowed";
import { CallError } from "../jobs/calls.ts";
import { faultOf, refusalOf } from "../jobs/errors.ts";
import { quote } from "../problem/errors.ts";
import { admit, guardBudget, guardOrigin } from "./access.ts";
import { errorResponse } from "./error-response.ts";
import { openApiDocument } from "./openapi.ts";
import type { Route, Service } from "./route.ts";
import { analysisRoutes } from "./routes/analysis.ts";
import { jobRoutes } from "./routes/jobs.ts";
import { replayRoutes } from "./routes/replay.ts";
import { serviceRoutes } from "./routes/service.ts";
import { solveRoutes } from "./routes/solve.ts";
import { Visit } from "./visit.ts";

export const ROUTES: readonly Route[] = [
  ...solveRoutes,
  ...jobRoutes,
  ...analysisRoutes,
  ...replayRoutes,
  ...serviceRoutes,
];

export const app = new Hono<Service>({ strict: false });

app.use(async (c, next) => {
  const visit = new Visit(c.env, c.req.raw.signal);
  c.set("visit", visit);
  await Visit.keep(next().finally(() => visit.end(c.res.status, refusalOf(c.error)?.code)));
  // Answers repeat their callers' text, which no browser may take for a page, and no cache may keep.
  c.res.headers.set("X-Content-Type-Options", "nosniff");
  c.res.headers.set("Cache-Control", "no-store");
});
app.use(guardOrigin);
app.use(
  methodNotAllowed({
    app,
    onMethodNotAllowed(c, methods) {
      const allow = methods.join(", ");
      const detail = `This route takes ${allow}, not ${c.req.method}.`;
      return errorResponse({ code: "method_not_allowed", detail }, { Allow: allow });
    },
  }),
);

for (const { operationId, method, path, open, body, costly, handle } of ROUTES) {
  const pattern = path.replace(/\{(\w+)\}/g, ":$1");
  const label: MiddlewareHandler<Service> = (c, next) => {
    c.get("visit").operation = operationId;
    return next();
  };
  if (open) app.on(method, pattern, label, handle);
  else if (body || costly) app.on(method, pattern, label, admit, guardBudget, handle);
  else app.on(method, pattern, label, admit, handle);
}

/** Generated on first request, which keeps it out of the Worker's start-up. */
let document: object | undefined;
app.get("/openapi.json", () => {
  document ??= openApiDocument(ROUTES);
  return Response.json(document);
});

app.notFound((c) =>
  errorResponse({ code: "not_found", detail: `There is no route ${quote(c.req.path)}; /openapi.json lists them.` }),
);

app.onError((error) =>
  errorResponse(error instanceof CallError ? error.report() : (refusalOf(error) ?? faultOf(error))),
);

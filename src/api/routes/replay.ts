import {
  listCases,
  pacedReplay,
  replayCasesSchema,
  replayRequestSchema,
  replayResponseSchema,
} from "../../replay/index.ts";
import { readJson } from "../body.ts";
import type { Route } from "../route.ts";

export const replayRoutes: Route[] = [
  {
    operationId: "listReplayCases",
    method: "get",
    path: "/v1/replay/cases",
    summary: "List the runs of the 1956 report",
    open: true,
    reply: { description: "The rows of the report's four tables, as seeded reconstructions.", json: replayCasesSchema },
    handle: () => Response.json(listCases()),
  },
  {
    operationId: "replay",
    method: "post",
    path: "/v1/replay",
    summary: "Run a program on an emulated IBM 650 or IBM 704",
    body: { json: replayRequestSchema },
    reply: { description: "What the machine punched or printed, and how long it took.", json: replayResponseSchema },
    handle: async (c) => Response.json(await c.get("visit").pace(pacedReplay(await readJson(c)))),
  },
];

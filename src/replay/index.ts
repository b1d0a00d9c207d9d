/** The historical replay: the methods of 1956, as machine code on an emulated IBM 650 or IBM 704. */
export { listCases } from "./cases.ts";
export { MAX_INSTRUCTIONS, MAX_OWN_INSTRUCTIONS, pacedReplay, replay } from "./replay.ts";
export {
  type ReplayCase,
  type ReplayCases,
  type ReplayRequest,
  type ReplayResponse,
  replayCasesSchema,
  replayRequestSchema,
  replayResponseSchema,
  type TraceStep,
} from "./schema.ts";

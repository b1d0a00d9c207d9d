/** The entry of the Worker: the HTTP service, and the Durable Objects behind its jobs. */
export { Coordinator } from "../durable-objects/coordinator.ts";
export { Ledger } from "../durable-objects/ledger.ts";
export { ScoreSlice } from "../durable-objects/slice.ts";
export { app as default } from "./api/app.ts";

/** The entry of the Worker: the HTTP service, the solver for service bindings, and the Durable Objects behind them. */
import { app } from "./api/app.ts";
import { warmUp } from "./api/warm-up.ts";

export { Coordinator } from "../durable-objects/coordinator.ts";
export { Ledger } from "../durable-objects/ledger.ts";
export { Meter } from "../durable-objects/meter.ts";
export { Relay } from "../durable-objects/relay.ts";
export { Searcher } from "../durable-objects/searcher.ts";
export { ScoreSlice } from "../durable-objects/slice.ts";
export { Muster } from "./api/entrypoint.ts";
export default app;

// The router builds its table at the first match.
app.router.match("POST", "/v1/approximate");
warmUp();

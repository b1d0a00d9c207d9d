/** The Durable Object bindings of wrangler.toml. */
import type { CoordinatorRpc, LedgerRpc, SliceRpc } from "./objects.ts";

export interface Bindings {
  readonly COORDINATORS: DurableObjectNamespace<CoordinatorRpc>;
  readonly SLICES: DurableObjectNamespace<SliceRpc>;
  readonly LEDGERS: DurableObjectNamespace<LedgerRpc>;
}

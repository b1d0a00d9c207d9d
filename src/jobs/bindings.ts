/** The bindings and settings of wrangler.toml that the Worker and the objects both use. */
import type { CoordinatorRpc, LedgerRpc, MeterRpc, RelayRpc, SearcherRpc, SliceRpc } from "./objects.ts";

export interface Bindings {
  readonly COORDINATORS: DurableObjectNamespace<CoordinatorRpc>;
  readonly SLICES: DurableObjectNamespace<SliceRpc>;
  readonly SEARCHERS: DurableObjectNamespace<SearcherRpc>;
  readonly RELAYS: DurableObjectNamespace<RelayRpc>;
  readonly LEDGERS: DurableObjectNamespace<LedgerRpc>;
  readonly METERS: DurableObjectNamespace<MeterRpc>;
  /** "public" also serves callers without a key, and "local" does so without a rate or a budget. Anything else does not. */
  readonly ACCESS?: string;
  /** What one key may spend in a day. Absent or empty for no limit. */
  readonly DAILY_BUDGET_USD?: string | number;
}

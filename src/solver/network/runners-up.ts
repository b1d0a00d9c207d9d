/** The next best assemblies of a flow: ranked among the cells nearest zero, and among more until no other can matter. */
import { cellCapacity } from "../../problem/memory.ts";
import { mostUnits } from "../../problem/model.ts";
import { type Program, pickFrom, reducedCosts, upTo, withCuts } from "../linear/program.ts";
import { cutoff, isExhausted, offer, raiseDualBound } from "../proof/assemblies.ts";
import { scanError } from "../proof/certificate.ts";
import { sumDown } from "../proof/sums.ts";
import { NETWORK_TOLERANCE } from "../proof/tolerances.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import { certificateOf } from "../search/search.ts";
import { ascending, filterCells, largestMagnitude, subset, unionCells } from "../sources/cell-sets.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import type { Assembly, Reduction } from "../state/state.ts";
import { countsAmong, layoutOf } from "./engine.ts";
import { type Layout, startFrom } from "./layout.ts";
import { flowOn, startFlowing } from "./methods.ts";
import { rankFlows } from "./murty.ts";
import { isBalanced, NONE } from "./network.ts";

/** The first pool has so many cells for each row and each assembly wanted; each later one so many times the last. */
const POOL = { perRow: 2, perAssembly: 1, growth: 4 };

interface Near {
  readonly cells: CellSet;
  /** The least that an assembly with any other cell can cost. */
  readonly outside: number;
}

/** One pool. If the rows cross in it, or doubles cannot settle the order, the general search takes over. */
export function* rankOn(run: Run, reduction: Reduction): Step {
  const { state, budget, model } = run;
  const { solutions = 1 } = state.options;
  const [best] = state.assemblies;
  const most = reduction.complete
    ? Infinity
    : Math.min(cellCapacity(model, run.width), state.goal === "job" ? MAX_CELLS_PER_QUERY : Infinity);
  const size = (POOL.perRow * run.limits.upper.length + POOL.perAssembly * solutions) * POOL.growth ** reduction.ranked;
  const near = best && (yield* nearCells(run, reduction, best, Math.min(size, most)));
  const workStop = budget.work + STEP_WORK * 2 ** reduction.ranked++;
  const bound = near ? rank(run, near.cells, best, workStop) : null;
  if (near && bound !== null) raiseDualBound(run, Math.min(bound, near.outside));
  if (isExhausted(run) || budget.over()) return;
  const canWiden = near && near.outside <= cutoff(run) && size < most;
  if (bound === null || !(canWiden || budget.work >= workStop)) state.crossed = true;
}

function* nearCells(run: Run, { complete, working }: Reduction, best: Assembly, size: number): Step<Near> {
  const { constants, bound } = certificateOf(run);
  let [cells, least]: [CellSet, number] = [working, Infinity];
  if (!complete) {
    const overall = Math.min(size, run.profile.count + 1);
    const found = yield* run.sift({ constants, below: Infinity, keep: { overall } });
    [cells, least] = [found, Math.min(found.reduced[overall - 1] ?? Infinity, found.floor ?? Infinity)];
  } else if (size < working.cells.length) {
    const reduced = reducedCosts(run.fullProgramOf(working), constants);
    least = reduced.toSorted()[size];
    let ties = size;
    cells = filterCells(working, (j) => reduced[j] < least || (reduced[j] === least && ties-- > 0));
    run.budget.spend(100 * reduced.length);
  }
  const outside = least < Infinity ? sumDown(bound, Math.max(0, least - scanError(run, constants, least))) : Infinity;
  return { cells: ascending(unionCells(best, cells)), outside };
}

/** Where the number of groups is free, one more row counts them. */
function withTotal({ model }: Run, program: Program): Program {
  if (model.units !== null) return program;
  const columns = upTo(program.costs.length);
  const total = {
    key: 0,
    lower: 0,
    upper: mostUnits(model) + 1,
    columns,
    amounts: new Float64Array(columns.length).fill(1),
  };
  return withCuts(program, [total]);
}

/** Offers the best assemblies among `cells`, and returns the least that any other among them costs; null if it cannot. */
function rank(run: Run, cells: CellSet, best: Assembly, workStop: number): number | null {
  const { budget, scale, state } = run;
  const own = run.fullProgramOf(cells);
  const program = withTotal(run, own);
  const layout = layoutOf(run, program);
  if (!layout) return null;
  const constants = new Float64Array(program.upper.length);
  constants.set(
    certificateOf(run).constants.map((constant, row) =>
      own.upper[row] === 0 ? 0 : scale.whole ? Math.round(constant) : constant,
    ),
  );
  startFrom(layout, program, constants, countsAmong(cells, best));
  const { network, arcOfColumn, arcOfRow } = layout;
  const isReady = flowOn(startFlowing(layout, 0), { penalty: 0, whole: scale.whole }, budget, Infinity);
  if (!isReady || !isBalanced(network)) return null;

  const [isCell, columnOf] = [new Uint8Array(network.cost.length), new Int32Array(network.cost.length)];
  for (let j = 0; j < arcOfColumn.length; j++) [isCell[arcOfColumn[j]], columnOf[arcOfColumn[j]]] = [1, j];
  const take = (arcs: readonly number[]): Assembly | null => {
    const columns = new Int32Array(arcs.length);
    for (let i = 0; i < arcs.length; i++) columns[i] = columnOf[arcs[i]];
    const counts = pickFrom(
      network.flow,
      columns.sort().map((j) => arcOfColumn[j]),
    );
    return offer(run, { ...subset(cells, columns), counts });
  };
  const first = take(Array.from(arcOfColumn).filter((arc) => network.flow[arc] > 0));
  const totalArc = program === own ? NONE : arcOfRow[own.upper.length];
  const rise = rankFlows(
    { network, isCell, totalArc, wanted: (state.options.solutions ?? 1) - 1, take },
    budget,
    workStop,
  );
  return first && (rise === Infinity ? rise : sumDown(sumDown(first.cost, rise), -doubtOf(run, layout, first, rise)));
}

/** What rounding can have hidden: each arc of a cycle may disagree with the potentials by the tolerance. */
function doubtOf({ scale }: Run, { network }: Layout, first: Assembly, rise: number): number {
  const largest = Math.max(largestMagnitude(network.potential), rise);
  if (scale.whole && largest + first.magnitude < 2 ** 50) return 0;
  return 4 * NETWORK_TOLERANCE * (network.potential.length * largest + first.magnitude);
}

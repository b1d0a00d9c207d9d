/**
 * Reduces the working set of a problem with two dimensions, as a flow from rows to columns.
 *
 * Nodes are the members, then a *sink* that takes what rows leave unused and a *source* that fills what columns leave
 * unused. The arcs to those two come first; the working set's cells follow in their order.
 */
import { countsEveryCell, dimensionTotals, isBar, type Model, rowCount } from "../../problem/model.ts";
import { offer } from "../proof/assemblies.ts";
import { type Engine, knownAmong, leastOf, type Reduced } from "../reduction/reduce.ts";
import { type Run, STEP_WORK } from "../run.ts";
import { filterCells, groupsOf, joinCells } from "../sources/cell-sets.ts";
import { type CellSet, costOf } from "../sources/queries.ts";
import { NO_CELLS, type Reduction } from "../state/state.ts";
import { type Arcs, addArcs, arcFlows, dropArcs, emptyNetwork, isFeasible, type Network } from "./network.ts";
import { blockedNodes } from "./reach.ts";
import { minimiseCost } from "./simplex.ts";

/** Arcs beyond which the working set is halved. */
const CROWDED = 300_000;

export const networkEngine: Engine = { reduce, extend };

function reduce(run: Run, reduction: Reduction): Reduced {
  const { model, budget, scale } = run;
  reduction.network ??= startNetwork(run, reduction);
  const { network, working } = reduction;
  const penalty = scale.whole ? Math.ceil(reduction.penalty) : reduction.penalty;
  const before = network.pivots;
  const pricing = { penalty, whole: scale.whole };
  const finished = minimiseCost(network, pricing, budget, budget.work + STEP_WORK);
  run.state.counts.pivots += network.pivots - before;
  budget.spend(10 * network.state.length + 30 * network.size.length);

  const first = network.state.length - working.cells.length;
  const feasible = isFeasible(network);
  const flows = arcFlows(network).subarray(first);
  if (feasible) offer(run, groupsOf(working, flows));
  if (!finished) return { kind: "paused" };
  const constants = constantsOf(model, network.potential);
  const full = model.maxPerCell === null ? NO_CELLS : filterCells(working, (j) => flows[j] === model.maxPerCell);
  if (feasible) {
    reduction.constants = constants;
    return { kind: "reduced", constants, full };
  }
  const blocked = blockedNodes(network, model.exact[0] ? "supply" : "demand");
  return { kind: "short", constants, full, ray: blocked && constantsOf(model, blocked) };
}

function startNetwork(run: Run, { constants, working }: Reduction): Network {
  const { shape, frequencies, exact, units, sides } = run.model;
  const [sink, source] = [shape.memberCount, shape.memberCount + 1];
  const totals = dimensionTotals(run.model);
  const { lower } = run.limits;
  const supply = new Float64Array(source + 1);
  const estimate = new Float64Array(source + 1);
  const slack: [tail: number, head: number, capacity: number][] = [];
  for (let member = 0; member < sink; member++) {
    const isRow = member < shape.starts[1];
    const constant = run.scale.whole ? Math.round(constants[member]) : constants[member];
    supply[member] = isRow ? frequencies[member] : -frequencies[member];
    estimate[member] = isRow ? constant : -constant;
    const room = lower[member] > 0 ? frequencies[member] - lower[member] : Infinity;
    if (!exact[isRow ? 0 : 1]) slack.push(isRow ? [member, sink, room] : [source, member, room]);
  }
  supply[sink] = (units ?? 0) - totals[0];
  supply[source] = totals[1] - (units ?? 0);
  // With a free number of groups, each one formed leaves a unit with the source that the sink is missing.
  if (units === null) slack.push([source, sink, sides.find(countsEveryCell)?.upper ?? Infinity]);

  const network = emptyNetwork(supply, estimate);
  addArcs(network, {
    tail: Int32Array.from(slack, ([tail]) => tail),
    head: Int32Array.from(slack, ([, head]) => head),
    cost: new Float64Array(slack.length),
    capacity: Float64Array.from(slack, ([, , capacity]) => capacity),
  });
  addArcs(network, arcsOf(run, working));
  return network;
}

function arcsOf({ model, scale }: Run, { cells, scores }: CellSet): Arcs {
  const [rows, columns] = model.shape.sizes;
  const [tail, head] = [new Int32Array(cells.length), new Int32Array(cells.length)];
  const cost = new Float64Array(cells.length);
  for (let j = 0; j < cells.length; j++) {
    tail[j] = Math.floor(cells[j] / columns);
    head[j] = rows + cells[j] - tail[j] * columns;
    cost[j] = costOf(scale, scores[j]);
  }
  return { tail, head, cost, capacity: new Float64Array(cells.length).fill(model.maxPerCell ?? Infinity) };
}

/** Rows are measured from the sink and columns from the source; the difference of the two prices a group as such. */
function constantsOf(model: Model, potential: Float64Array): Float64Array {
  const { shape, exact } = model;
  const [sink, source] = [potential[shape.memberCount], potential[shape.memberCount + 1]];
  const root = potential[shape.memberCount + 2] ?? 0;
  const rowBase = exact[0] ? (exact[1] ? root : source) : sink;
  const columnBase = exact[1] ? rowBase : source;
  const constants = new Float64Array(rowCount(model));
  for (let member = 0; member < shape.memberCount; member++) {
    constants[member] = member < shape.starts[1] ? potential[member] - rowBase : columnBase - potential[member];
  }
  const groups = model.sides.findIndex(countsEveryCell);
  if (groups >= 0) constants[shape.memberCount + groups] = rowBase - columnBase;
  return constants;
}

function extend(run: Run, reduction: Reduction, cells: CellSet, mayDrop: boolean): void {
  const { network, working } = reduction;
  if (network && mayDrop && working.cells.length > CROWDED) {
    const { arcs, potential, state } = network;
    const first = state.length - working.cells.length;
    const near = leastOf(
      arcs.cost.map((cost, arc) => cost - potential[arcs.tail[arc]] + potential[arcs.head[arc]]),
      CROWDED / 2,
    );
    const stays = (arc: number): boolean => arc < first || state[arc] <= 0 || near(arc);
    reduction.working = filterCells(working, (j) => stays(first + j));
    dropArcs(network, stays);
  }
  if (network) addArcs(network, arcsOf(run, cells));
  reduction.working = joinCells(reduction.working, cells);
}

/** Brings the network into line with a working set whose scores were corrected, and adds the other corrected cells. */
export function repriceNetwork(run: Run, reduction: Reduction, corrections: CellSet): void {
  const { network, working } = reduction;
  if (!network) return;
  const first = network.state.length - working.cells.length;
  const stays = (arc: number): boolean => arc < first || !Number.isNaN(working.scores[arc - first]);
  network.arcs.cost.set(arcsOf(run, working).cost, first);
  if (working.scores.some(Number.isNaN)) {
    reduction.working = filterCells(working, (j) => stays(first + j));
    if (network.state.every((state, arc) => state > 0 || stays(arc))) dropArcs(network, stays);
    else reduction.network = null;
  }
  const isBarred = (cell: number): boolean => run.sideIndex.matching(cell).some((s) => isBar(run.model.sides[s]));
  const isNew = (j: number): boolean =>
    !Number.isNaN(corrections.scores[j]) && !known.has(corrections.cells[j]) && !isBarred(corrections.cells[j]);
  const known = knownAmong(working.cells, corrections.cells);
  extend(run, reduction, filterCells(corrections, isNew), false);
}

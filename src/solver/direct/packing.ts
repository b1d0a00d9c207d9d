/**
 * A short way for three lists or more under `otherwise`. No assembly beats the best packing of the listed cells in which
 * each group that is not formed scores `otherwise`. That is a sparse problem, which falls into blocks; and the members whom
 * it leaves over can nearly always be grouped in unlisted cells, which reaches its total.
 */
import type { Model } from "../../problem/model.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import { cellAt } from "../../problem/shape.ts";
import { openMembers } from "../heuristics/block.ts";
import { startSolver, step, stopSolver } from "../machine.ts";
import { isProved, limitsAfter, offer, raiseDualBound } from "../proof/assemblies.ts";
import { adoptCertificate, price } from "../proof/certificate.ts";
import { nextUnit } from "../random.ts";
import { answerOf } from "../report.ts";
import { Run } from "../run.ts";
import { filterCells } from "../sources/cell-sets.ts";
import { answerAll } from "../sources/passes.ts";
import { costOf } from "../sources/queries.ts";
import { listStore, type ScoreStore } from "../sources/stores.ts";
import { type Groups, NO_GROUPS } from "../state/state.ts";

/** A member is given up after so many draws of partners. */
const DRAWS = 50;

export function suitsPacking({ model, scores, options }: Parsed): boolean {
  if (scores.kind !== "cells" || !scores.otherwise || model.shape.sizes.length === 2) return false;
  if (model.sides.length + model.aims.length > 0 || model.minimums || model.unassignedScores || model.divisible)
    return false;
  const isPlain = model.exact.includes(true) && !model.unlimited.includes(true);
  return isPlain && !options.relax && !options.trace && (options.solutions ?? 1) === 1;
}

/** Leaves `run` with what was found, which settles it unless the members left over cannot be grouped so. */
export function* startByPacking(run: Run, store: ScoreStore): Paced {
  const { model, state, budget } = run;
  const { shape } = model;
  answerAll(model, store, step(run));
  if (!store.sparse || state.infeasibility || run.profile.wide || run.scale.offset !== 0) return;
  const { cells, values, otherwise } = store.sparse;
  const filled = model.exact.indexOf(true);
  const [from, to] = shape.starts.slice(filled);
  const packing: Model = {
    ...model,
    exact: model.exact.map(() => false),
    units: null,
    unassignedScores: new Float64Array(shape.memberCount).fill(NaN).fill(otherwise.score, from, to),
    givenIndexes: null,
  };
  const gains = filterCells(
    { cells, scores: values },
    (j) => costOf(run.scale, values[j]) < costOf(run.scale, otherwise.score),
  );
  const [inner, listed] = [
    new Run(packing, startSolver(packing, state.options, state.goal), budget),
    listStore(gains.cells, gains.scores),
  ];
  while (inner.state.phase !== "done") {
    const before = budget.work;
    answerAll(packing, listed, step(inner));
    yield budget.work - before;
  }

  const { bound, constants } = answerOf(packing, inner.state);
  if (bound === null || !constants) return;
  const costs = Float64Array.from(constants.flat(), (score) => score * run.scale.factor);
  adoptCertificate(run, answerAll(model, store, price(run, { constants: costs, cellsEach: 1 })).certificate);
  raiseDualBound(run, costOf(run.scale, bound));
  const packed = inner.state.assemblies[0] ?? NO_GROUPS;
  const rest = groupTheRest(run, store, packed, otherwise.score);
  if (!rest || !offer(run, packed, rest)) return;
  for (const count of ["rounds", "pivots", "nodes"] as const) state.counts[count] += inner.state.counts[count];
  if (inner.state.limit) stopSolver(state, inner.state.limit);
  else if (isProved(run)) state.phase = "search";
}

/** In cells that score no worse than `score`. Null when some member finds none. */
function groupTheRest(run: Run, store: ScoreStore, packed: Groups, score: number): Groups | null {
  const { shape, exact } = run.model;
  const limits = limitsAfter(run, packed);
  const [open, left] = [openMembers(shape, limits), limits.upper];
  const rest: Record<"cells" | "scores" | "counts", number[]> = { cells: [], scores: [], counts: [] };
  for (let draws = 0; open[exact.indexOf(true)].length > 0; draws++) {
    if (draws > DRAWS || open.some(({ length }) => length === 0)) return null;
    const places = open.map(({ length }) =>
      draws === 0 ? length - 1 : Math.floor(length * nextUnit(run.state.random)),
    );
    const at = places.map((place, d) => open[d][place]);
    const [cell, members] = [cellAt(shape, at), at.map((index, d) => shape.starts[d] + index)];
    const [own] = store.lookup(Float64Array.of(cell));
    run.budget.spend(500);
    if (!(costOf(run.scale, own) <= costOf(run.scale, score))) continue;
    const count = Math.min(...members.map((member) => left[member]));
    rest.cells.push(cell);
    rest.scores.push(own);
    rest.counts.push(count);
    members.forEach((member, d) => {
      left[member] -= count;
      if (left[member] > 0) return;
      open[d][places[d]] = open[d][open[d].length - 1];
      open[d].pop();
    });
    draws = -1;
  }
  return {
    cells: Float64Array.from(rest.cells),
    scores: Float64Array.from(rest.scores),
    counts: Float64Array.from(rest.counts),
  };
}

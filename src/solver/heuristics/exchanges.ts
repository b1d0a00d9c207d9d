/** Walks by exchanges over the cells nearest zero: from the best assembly to a better, or from a stuck draft to a first. */
import { lowerBound } from "../../problem/shape.ts";
import { reducedCosts } from "../linear/program.ts";
import { offer } from "../proof/assemblies.ts";
import { nextUnit } from "../random.ts";
import type { Run, Step } from "../run.ts";
import { certificateOf } from "../search/search.ts";
import { groupsOf, unionCells } from "../sources/cell-sets.ts";
import { atRows } from "../sources/columns.ts";
import { type CellSet, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import { type Groups, NO_GROUPS } from "../state/state.ts";
import { walk } from "./walk.ts";

/** A walk that completes a draft has so many cells for each member, and so much work for each cell. */
const COMPLETION = { cellsEach: 40, workPerCell: 1500, leastWork: 2e5 };

/** In units of the choices that matter. Completing forces its way; improving cools slowly, and forces only at the end. */
const STYLES = {
  completing: { heat: [0.3, 0.15], penalty: 2, rise: [0.4, 0.4] },
  improving: { heat: [0.25, 0.1], penalty: 0.1, rise: [0.0005, 0.03] },
};

/** `start` must overdraw no row. With `anyWillDo`, the walk ends at its first assembly. Says whether it met one. */
function* walkFrom(run: Run, cells: CellSet, start: Groups, allowance: number, anyWillDo: boolean): Step<boolean> {
  const { model, state, budget, profile } = run;
  if (run.isContinuous || model.weights.some(({ signed }) => signed)) return false;
  const all = unionCells(start, cells);
  const program = run.programOf(all);
  const counts = new Float64Array(all.cells.length);
  counts.set(start.counts);
  const constants = atRows(program.rowKeys, certificateOf(run).constants);
  const reduced = reducedCosts(program, constants).sort();
  budget.spend(150 * reduced.length);
  // The scale of the choices that matter: how far above zero a row's second and third cells lie.
  const rank = Math.min(reduced.length - 1, (anyWillDo ? 6 : 2) * program.upper.length);
  const unit = Math.max(reduced[Math.min(rank, lowerBound(reduced, Infinity) - 1)] || 0, profile.smallest / 4);
  const style = STYLES[anyWillDo ? "completing" : "improving"];
  const heat = unit * 2 ** (nextUnit(state.random) - 0.5);
  const plan = {
    constants,
    temperature: [style.heat[0] * heat, style.heat[1] * heat] as const,
    penalty: style.penalty * unit,
    rise: [style.rise[0] * unit, style.rise[1] * unit] as const,
    target: anyWillDo ? Number.MAX_VALUE : state.dualBound,
    allowance,
  };
  const best = yield* walk(program, counts, plan, state.random, budget);
  return best !== null && offer(run, groupsOf(all, best)) !== null;
}

export function* exchange(run: Run, pool: CellSet, allowance: number): Step {
  const [best] = run.state.assemblies;
  yield* walkFrom(run, pool, best ?? NO_GROUPS, Math.max(allowance, 500 * pool.cells.length), !best);
}

export function* completeByExchanges(run: Run, draft: Groups): Step<boolean> {
  const { model, state } = run;
  const { shape } = model;
  const each = Math.max(1, Math.min(COMPLETION.cellsEach, Math.floor(MAX_CELLS_PER_QUERY / shape.memberCount)));
  const query = {
    constants: certificateOf(run).constants,
    below: Infinity,
    keep: { perMember: shape.sizes.map(() => each) },
  };
  const cells = state.reduction?.complete ? state.reduction.working : yield* run.sift(query);
  return yield* walkFrom(run, cells, draft, COMPLETION.leastWork + COMPLETION.workPerCell * cells.cells.length, true);
}

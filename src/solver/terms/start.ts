/** The warm start under terms: constants from the pairs or the chain, then good assemblies, then a working set. */

import { offer } from "../proof/assemblies.ts";
import { adoptCertificate, price } from "../proof/certificate.ts";
import { nextUnit } from "../random.ts";
import type { Run, Step } from "../run.ts";
import { unionCells } from "../sources/cell-sets.ts";
import { type Assembly, NO_CELLS, type Reduction } from "../state/state.ts";
import { chainOf, solveChain } from "./chain.ts";
import { hasManyTables, pairingsOf, summedConstants } from "./pairs.ts";
import { buildUp, type CostMemory, regroup } from "./regroup.ts";
import { summandsOf } from "./summands.ts";

/** Assemblies are built up from so many different dimensions. */
const STARTS = 3;
/** Of the first working set. */
const CELLS_PER_ROW = 4;
const FIRST_PENALTY = 4;

/** One round. True after the last. */
export function* termsRound(run: Run, reduction: Reduction): Step<boolean> {
  const { model, state, budget } = run;
  const round = reduction.round++;
  const isPlain = state.goal === "approximate" && state.options.polish === false;
  const starts = isPlain
    ? []
    : model.exact.flatMap((filled, d) => (filled ? [d] : [])).slice(0, run.isContinuous ? 1 : STARTS);
  const comesFirst = round === 0 && starts.length > 0 && hasManyTables(model);
  const early = comesFirst ? offerBuiltUp(run, starts[0]) : null;
  if (round === 0) {
    const chain = !isPlain && model.exact.includes(false) && chainOf(model);
    const flow = chain && solveChain(model, chain, run.limits, run.scale, budget);
    if (flow) offer(run, flow.groups);
    reduction.constants = flow
      ? flow.constants
      : summedConstants(model, pairingsOf(model, budget)).map((score) => score * run.scale.factor);
    adoptCertificate(
      run,
      (yield* price(run, { constants: reduction.constants, cellsEach: 1, below: Infinity, allowance: 0 })).certificate,
    );
  }
  if (round < starts.length) {
    const assembly = comesFirst ? early : offerBuiltUp(run, starts[round]);
    if (assembly && !run.isContinuous) descend(run, assembly);
    return false;
  }
  if (round === 0) return false;

  const { constants } = reduction;
  const found = yield* run.sift({ constants, below: Infinity, keep: { overall: CELLS_PER_ROW * constants.length } });
  reduction.working = unionCells(state.assemblies[0] ?? NO_CELLS, found);
  reduction.penalty = FIRST_PENALTY * Math.max(Math.abs(found.reduced.at(-1) ?? 0), run.profile.smallest);
  return true;
}

/** From a dimension that is filled. Two lists of points have no table to build on. */
export function offerBuiltUp(run: Run, first: number = run.model.exact.indexOf(true)): Assembly | null {
  const built = first < 0 || summandsOf(run.model).span ? null : buildUp(run.model, first, run.budget);
  return built && offer(run, built);
}

/** Each dimension alone in turn; then, beyond three dimensions, as many cuts at random. */
function cutFor(run: Run, turn: number): number[] {
  const k = run.model.shape.sizes.length;
  if (turn % (k > 3 ? 2 * k : k) < k) return [turn % k];
  const share = 0.1 + 0.4 * nextUnit(run.state.random);
  const cut = [...run.model.shape.sizes.keys()].filter((d) => d === turn % k || nextUnit(run.state.random) < share);
  return cut.length < k ? cut : cut.slice(1);
}

/** A better assembly, if that cut gives one. */
export function recut(run: Run, assembly: Assembly, turn: number, memory?: CostMemory): Assembly | null {
  const groups = regroup(run.model, assembly, cutFor(run, turn), run.budget, memory);
  const result = groups && offer(run, groups);
  return result && result.cost < assembly.cost ? result : null;
}

/** Single dimensions are far cheaper to cut than random sets, so they are exhausted first. */
function descend(run: Run, first: Assembly): void {
  const k = run.model.shape.sizes.length;
  const memory: CostMemory = new Map();
  let assembly = first;
  for (const cycle of k > 3 ? [k, 2 * k] : [k]) {
    for (
      let turn = cycle - k, failures = 0;
      failures < cycle && assembly.cost > run.state.dualBound && !run.budget.over();
      turn++
    ) {
      const better = recut(run, assembly, turn % cycle, memory);
      [assembly, failures] = better ? [better, 1] : [assembly, failures + 1];
    }
  }
}

/** The short way to the finally reduced matrix, for two dimensions whose scores are few and lie in memory. */
import { isProved, offer } from "../assemblies.ts";
import { largestMagnitude } from "../cell-sets.ts";
import { solveDense } from "../network/dense.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import type { Reduction } from "../state.ts";
import { adoptCertificate, price } from "./pricing.ts";

/** Cells up to which whole rows are faster than a working set: when every frequency is one unit, and otherwise. */
const MAX_ASSIGNMENT_CELLS = 1_100_000;
const MAX_TRANSPORT_CELLS = 70_000;
/** A thin matrix has paths that pass through thousands of rows. */
const MAX_MEMBERS = 3000;

/** True when the problem is solved and proved. Otherwise the reduction goes on as usual. */
export function* denseStart(run: Run, reduction: Reduction): Step<boolean> {
  const { model, budget, scoresAtHand: scores } = run;
  const { shape, frequencies } = model;
  if (!scores || !run.isNetwork || run.profile.wide || model.sides.length > 0 || model.units === null) return false;
  const own = [frequencies.subarray(0, shape.starts[1]), frequencies.subarray(shape.starts[1])] as const;
  const mostPerCell = Math.min(...own.map(largestMagnitude));
  if (mostPerCell > (model.maxPerCell ?? Infinity) || shape.memberCount > MAX_MEMBERS) return false;
  if (shape.cellCount > (mostPerCell <= 1 ? MAX_ASSIGNMENT_CELLS : MAX_TRANSPORT_CELLS)) return false;

  const flow = solveDense({ scores, scale: run.scale, frequencies: own }, budget, budget.work + STEP_WORK);
  if (!flow || !offer(run, { ...flow, scores: flow.cells.map((cell) => scores[cell]) })) return false;
  reduction.constants = flow.constants;
  // Equal totals fill a dimension that need not be filled. Its constants must still not be positive.
  const loose = model.exact.indexOf(false);
  if (loose >= 0) {
    const highest = flow.constants
      .subarray(shape.starts[loose], shape.starts[loose + 1])
      .reduce((a, b) => Math.max(a, b), 0);
    const isLoose = (member: number): boolean => member >= shape.starts[loose] && member < shape.starts[loose + 1];
    reduction.constants = flow.constants.map((constant, member) => constant + (isLoose(member) ? -highest : highest));
  }
  adoptCertificate(run, (yield* price(run, { constants: reduction.constants, cellsEach: 1 })).certificate);
  return isProved(run);
}

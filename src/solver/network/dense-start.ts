/** The short way to the finally reduced matrix, for two dimensions whose scores are few and lie in memory. */
import type { Model } from "../../problem/model.ts";
import { isProved, offer } from "../proof/assemblies.ts";
import { adoptCertificate, price } from "../proof/certificate.ts";
import { type Run, STEP_WORK, type Step } from "../run.ts";
import { largestMagnitude } from "../sources/cell-sets.ts";
import { MAX_COST } from "../sources/queries.ts";
import { costType, isAssignment, solveDense } from "./dense.ts";

/** The copy of the costs may take this much: when every frequency is one unit, and otherwise. */
const MAX_ASSIGNMENT_BYTES = 17e6;
const MAX_TRANSPORT_BYTES = 2.4e6;
/** A thin matrix has paths that pass through thousands of rows. */
const MAX_MEMBERS = 4200;

/** True when the problem is solved and proved. Otherwise the reduction goes on as usual. */
export function* denseStart(run: Run): Step<boolean> {
  const { model, budget, scoresAtHand: scores } = run;
  const { shape, frequencies } = model;
  if (!scores || !run.isNetwork || model.sides.length > 0 || model.units === null || model.minimums) return false;
  if (model.unassignedScores || model.worstAllowed !== null) return false;
  if (run.profile.wide || run.profile.largest >= MAX_COST) return false;
  const own = [frequencies.subarray(0, shape.starts[1]), frequencies.subarray(shape.starts[1])] as const;
  const mostPerCell = Math.min(...own.map(largestMagnitude));
  if (mostPerCell > (model.maxPerCell ?? Infinity) || shape.memberCount > MAX_MEMBERS) return false;
  const problem = { ...run.profile, scores, frequencies: own };
  const bytes = shape.cellCount * costType(problem).BYTES_PER_ELEMENT;
  if (bytes > (isAssignment(own) ? MAX_ASSIGNMENT_BYTES : MAX_TRANSPORT_BYTES)) return false;

  const flow = solveDense(problem, budget, budget.work + STEP_WORK);
  if (!flow || !offer(run, { ...flow, scores: flow.cells.map((cell) => scores[cell]) })) return false;
  const constants = withRoomUnpriced(model, flow.constants);
  adoptCertificate(run, (yield* price(run, { constants, cellsEach: 1 })).certificate);
  return isProved(run);
}

/** Equal totals fill a dimension that need not be filled. Its constants must still not be positive. */
function withRoomUnpriced({ shape, exact }: Model, constants: Float64Array): Float64Array {
  const d = exact.indexOf(false);
  if (d < 0) return constants;
  const [first, end] = [shape.starts[d], shape.starts[d + 1]];
  const highest = constants.subarray(first, end).reduce((a, b) => Math.max(a, b), 0);
  return constants.map((constant, member) => constant + (member >= first && member < end ? -highest : highest));
}

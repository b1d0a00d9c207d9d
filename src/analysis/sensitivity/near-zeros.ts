/**
 * A possible optimal solution, found sooner (the report's Section VI). In the finally reduced matrix, every cell that
 * errors could make zero is made zero, and the others are raised by their errors. That is a scenario, so its optimum
 * is a possible one; and with so many zeros, there is seldom a gap left to search.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Certificate, SolverState } from "../../solver/state/state.ts";
import type { Box, Counts } from "./box.ts";

/** Constants are cut to this fraction of a whole cost, so that the scenario can be scaled to whole numbers. */
const FINENESS = 64;

/** `certificate` is one of the solve that ended in `state`. null when the scenario's optimum was not proved. */
export function* nearZeroOptimum(
  box: Box,
  state: SolverState,
  certificate: Certificate,
): Paced<{ counts: Counts; work: number } | null> {
  const { costs, errors, power, wholeCosts } = box;
  const grain = Math.abs(state.profile?.scale.factor ?? 1) / power / FINENESS;
  const constants = certificate.constants.map((u) => (wholeCosts ? Math.floor(u / grain) * grain : u));
  const losses = box.losses(state, { ...certificate, constants }, (slot) => box.scores[slot]).at;
  // Raising the level of zero by the least error lets cells reach it from both sides, and so doubles their range.
  const level = box.model.units === null ? 0 : errors.reduce((least, error) => Math.min(least, error), Infinity);
  // Where every condition is an equation, the reduced scenario has the same optima, and its zeros are plain to see.
  const reducible = box.model.exact.every(Boolean) && box.model.sides.every(({ lower, upper }) => lower === upper);
  const costAt = (slot: number): number => {
    const reduced = losses[slot] * power - level;
    const move = Math.abs(reduced) <= errors[slot] ? -reduced : errors[slot];
    const cost = (reducible ? reduced : costs[slot]) + move;
    return wholeCosts ? Math.round(cost * FINENESS) + 0 : cost;
  };
  const { assemblies, proved, state: solved } = yield* box.solve(costAt, { share: 0.3 });
  return proved ? { counts: assemblies[0], work: solved.meter.work } : null;
}

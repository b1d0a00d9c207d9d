/** Puts an assembly that was dealt out from a lossy merge, with the bounds found for it, before the solver's gate. */
import type { Answer, Stats } from "../../problem/answer.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import type { Parsed } from "../../problem/parse.ts";
import { judge, rounded } from "../../solver/proof/gate.ts";
import { MAX_EXACT_DECIMAL, ROUNDING } from "../../solver/proof/tolerances.ts";
import type { Solved } from "../allowance.ts";
import { hasWholeUnits } from "../cells.ts";

export interface Findings {
  /** By cell of the problem as given. */
  readonly values: Float64Array;
  readonly dealt: (Pick<Answer, "groups"> & { total: number }) | null;
  /** Of the merged problem, whose totals are within half of `errorBound` of those that they stand for. */
  readonly merged: Solved;
  readonly errorBound: number;
  /** Of the problem as given. */
  readonly deviates: Solved;
}

export interface Judgement {
  readonly bound: number | null;
  /** Present when the assembly is optimal. */
  readonly proof?: Pick<Stats, "proof" | "tolerance">;
}

export function judgeDealt(parsed: Parsed, { values, dealt, merged, errorBound, deviates }: Findings): Judgement {
  const { model, options } = parsed;
  const sign = model.sense === "min" ? 1 : -1;
  // What the deviates prove holds for whole counts only.
  const direct = options.relax ? null : deviates;
  const places = decimalPlaces(values);
  const whole = places < Infinity && hasWholeUnits(parsed) && !model.rounded;
  const factor = whole ? 10 ** places * model.unitsPerCount : 1;
  const smallest = values.reduce((least, score) => Math.min(least, Math.abs(score) || least), Infinity);
  const grain = { whole, exactUpTo: MAX_EXACT_DECIMAL / 16, leastMagnitude: smallest * factor };
  const floorOf = (solved: Solved | null, slack: number): number => {
    const bound = solved?.answer.bound ?? null;
    if (!solved || bound === null) return -Infinity;
    const noise = 8 * ROUNDING * (Math.max(Math.abs(bound), magnitudeOf(solved.answer)) + slack);
    return (sign * bound - unprovedPart(parsed, solved) - slack - noise) * factor;
  };
  const dualBound = rounded(grain, Math.max(floorOf(merged, errorBound / 2), floorOf(direct, 0)));
  const cost = sign * (dealt?.total ?? 0) * factor;
  const best = dealt ? { cost: whole ? Math.round(cost) : cost, magnitude: magnitudeOf(dealt) * factor } : undefined;
  const verdict = judge(grain, { best, dualBound, provedExactly: false });
  if (verdict.status !== "optimal") {
    return { bound: "bound" in verdict && Number.isFinite(verdict.bound) ? (sign * verdict.bound) / factor + 0 : null };
  }
  const tolerance = verdict.proof === "tolerance" && { tolerance: verdict.tolerance / factor };
  return { bound: dealt?.total ?? null, proof: { proof: verdict.proof, ...tolerance } };
}

/** In scores. An answer that is optimal to a tolerance gives its total as its bound, which may be this much too good. */
function unprovedPart({ model }: Parsed, { answer, state }: Solved): number {
  if (answer.stats.proof !== "tolerance" || !state.profile) return 0;
  const left = Math.max(0, state.assemblies[0].cost - state.dualBound);
  return left / Math.abs(state.profile.scale.factor * model.unitsPerCount);
}

function magnitudeOf({ groups }: Pick<Answer, "groups">): number {
  return groups.reduce((sum, { count, score }) => sum + count * Math.abs(score), 0);
}

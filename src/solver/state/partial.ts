/**
 * The largest partial assembly of an infeasible problem. Every frequency and side condition becomes an upper limit only;
 * one solve finds how many groups can then be formed, and a second the best assembly of that many.
 */
import { countsEveryCell, isSigned, type Model, mostUnits, type Side } from "../../problem/model.ts";
import { isProved } from "../proof/assemblies.ts";
import type { Run } from "../run.ts";
import { largestMagnitude, unitsOf } from "../sources/cell-sets.ts";
import { initialState, type Partial } from "./state.ts";

/** For each of the two solves: the search for a consolation must not hold up the answer for long. */
const ALLOWANCE = 3e8;

function allowanceFrom(run: Run): number {
  return run.budget.work + ALLOWANCE + 30 * (run.state.profile?.passWork ?? 0);
}

/** A total that cells can take away from must still be allowed to be zero, as it is with no groups at all. */
function withoutLeast(model: Model, side: Side): Side {
  const upper = Math.max(0, side.upper);
  if (side.weights === undefined || !isSigned(model, side)) return { ...side, lower: 0, upper };
  const depth = mostUnits(model) * largestMagnitude(model.weights[side.weights].values);
  return {
    ...side,
    lower: -Math.min(depth + 1, Number.MAX_SAFE_INTEGER - upper),
    upper,
    unlimited: side.unlimited ?? "lower",
  };
}

export function startPartial(run: Run): Partial {
  const { model, state } = run;
  const sides = model.sides.map((side) => withoutLeast(model, side));
  const loose: Model = { ...model, exact: model.exact.map(() => false), minimums: null, units: null, sides };
  const options = { seed: state.options.seed, relax: state.options.relax };
  return {
    stage: "count",
    model: loose,
    state: initialState(options, "solve", true),
    count: null,
    workStop: allowanceFrom(run),
  };
}

/** `counted` is the finished first solve. */
export function secondStage(outer: Run, counted: Run): Partial {
  const { model, state } = counted;
  const [largest] = state.assemblies;
  // Fractional counts can total a fraction of a unit, which a side cannot ask for.
  const units = Math.floor(unitsOf(largest) + 1e-6);
  const all = { origin: "groups", pattern: model.shape.sizes.map(() => -1), lower: units, upper: units };
  // The other sides keep their places, by which the score source knows them.
  const place = model.sides.findIndex(countsEveryCell);
  const sides = place < 0 ? [...model.sides, all] : model.sides.with(place, all);
  return {
    stage: "best",
    model: { ...model, units, sides },
    state: initialState(state.options, "solve"),
    count: { assembly: largest ?? null, proved: isProved(counted) },
    workStop: allowanceFrom(outer),
  };
}

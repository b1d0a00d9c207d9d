/** The multipliers of an answer, which are per unit of the problem's own weights, and may leave out those that are 0. */
import { InputError, quote } from "../problem/errors.ts";
import type { Model } from "../problem/model.ts";

/** One for each side of the model. */
export function readMultipliers(
  { sides }: Model,
  listed: readonly { origin: string; value: number }[] = [],
): Float64Array {
  const values = new Float64Array(sides.length);
  const positions = new Map(sides.map(({ origin }, s) => [origin, s]));
  listed.forEach(({ origin, value }, m) => {
    const s = positions.get(origin);
    if (s === undefined) {
      const cause = `the problem has no condition ${quote(origin)} that takes a multiplier`;
      throw new InputError("invalid_field", `answer.multipliers.sides[${m}].origin`, cause);
    }
    values[s] = value;
  });
  return values;
}

import { generator } from "../../scripts/families.ts";

export const SCORES = {
  ties: (dice) => dice.below(3),
  small: (dice) => dice.below(100),
  signed: (dice) => dice.below(41) - 20,
  large: (dice) => dice.below(1e6),
  decimal: (dice) => (dice.below(2001) - 500) / 100,
  float: (dice) => dice.unit() * 3 - 1,
  tiny: (dice) => dice.unit() * 1e-7,
};

export function diceOf(seed) {
  const unit = generator(seed);
  const below = (count) => Math.floor(unit() * count);
  return { unit, below, chance: (p) => unit() < p, oneOf: (items) => items[below(items.length)] };
}

function split(dice, total, parts) {
  const shares = new Array(parts).fill(0);
  for (let unit = 0; unit < total; unit++) shares[dice.below(parts)]++;
  return shares;
}

/**
 * A problem with a random mix of everything the contract allows. `size` limits each dimension and `units` the groups;
 * `plain` leaves out side conditions; `divisor` makes the frequencies fractional.
 */
export function randomProblem(seed, { ks = [2, 3, 4], size = 3, units = 4, plain = false, divisor = 1, kinds } = {}) {
  const dice = diceOf(seed);
  const k = dice.oneOf(ks);
  const square = dice.chance(0.5) ? Math.max(2, size - dice.below(2)) : 0;
  const sizes = Array.from({ length: k }, () => square || 1 + dice.below(size));
  const total = dice.chance(square ? 0.25 : 0.7) ? 1 + dice.below(units) : 0;
  const dimensions = sizes.map((n) => ({
    size: n,
    ...(total && { frequencies: split(dice, total + (dice.chance(0.2) ? 1 : 0), n).map((f) => f / divisor) }),
    ...(dice.chance(0.12) && { fill: dice.oneOf(["exact", "atMost", "atMost"]) }),
  }));
  const draw = SCORES[dice.oneOf(kinds ?? Object.keys(SCORES))];
  const forbidden = dice.oneOf([0, 0, 0.15, 0.4, 0.7]);
  const table = (length, p) => Array.from({ length }, () => (dice.chance(p) ? null : draw(dice)));
  const cellCount = sizes.reduce((a, b) => a * b);
  const subscripts = (cell) =>
    sizes.map((n, d) => Math.floor(cell / sizes.slice(d + 1).reduce((a, b) => a * b, 1)) % n);

  const problem = { sense: dice.oneOf(["min", "max"]), dimensions, options: { seed: dice.below(100) } };
  const form = dice.below(5);
  if (form === 0) {
    problem.cells = table(cellCount, forbidden).flatMap((score, cell) =>
      score === null ? [] : [{ at: subscripts(cell), score }],
    );
  } else if (form === 1) {
    problem.terms = sizes.map((n, d) => {
      const other = (d + 1 + dice.below(k - 1)) % k;
      return { over: [d, other], scores: table(n * sizes[other], forbidden / k), weight: dice.oneOf([1, 1, -2, 0.5]) };
    });
  } else problem.scores = table(cellCount, forbidden);
  if (dice.chance(0.25)) problem.maxPerCell = 1 + dice.below(2);
  if (plain) return problem;

  const member = (d) => ({ dimension: d, member: dice.below(sizes[d]) });
  if (dice.chance(0.15)) problem.groups = dice.below(1 + (total ? Math.floor(total / divisor) : Math.min(...sizes)));
  if (dice.chance(0.15)) problem.unavailable = [{ ...member(0), ...(dice.chance(0.5) && { with: [member(1)] }) }];
  if (dice.chance(0.25)) {
    problem.constraints = Array.from({ length: 1 + dice.below(3) }, () => ({
      ...(dice.chance(0.6)
        ? { where: sizes.map((n) => (dice.chance(0.5) ? null : dice.below(n))) }
        : { cells: Array.from({ length: 1 + dice.below(cellCount / 2) }, () => subscripts(dice.below(cellCount))) }),
      op: dice.oneOf(["=", "<=", ">="]),
      value: dice.oneOf([0, 1, 1, 1, 2]),
    }));
  }
  return problem;
}

/**
 * Runs `check` on seeds that are the same every time; a failure names its seed. PROPERTY_RUNS multiplies them.
 * This is synchronous, unlike fast-check's `assert`, which must be awaited.
 */
export function forSeeds(runs, check) {
  const { below } = diceOf(1956);
  for (let left = runs * Number(globalThis.process?.env.PROPERTY_RUNS ?? 1); left > 0; left--) {
    const seed = below(2 ** 31);
    try {
      check(seed);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

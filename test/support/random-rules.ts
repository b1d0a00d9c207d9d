// Tiny problems with chosen kinds of rule. Limits are set around a hidden assembly, so that most can be met.
import { diceOf, SCORES } from "./random-problems.ts";
import { nest, placeOf, tuplesOf } from "./tables.ts";

export const ADDITIONS = ["minimums", "any", "nobody", "each", "weights"];
export const VARIANTS = ["groups", "maxPerCell", "unavailable"];

const WEIGHTS = [
  [1, 2, 3, 5],
  [0, 1, 2, 7],
  [0.1, 0.2, 0.3, 1.5, 2.25],
  [-2, -1, 0, 1, 3],
  [-0.7, -0.1, 0, 0.3, 1.1],
];

/** From one to `most` of the k dimensions, in any order. */
function someDimensions(dice, k, most) {
  const left = Array.from({ length: k }, (_, d) => d);
  return Array.from({ length: 1 + dice.below(most) }, () => left.splice(dice.below(left.length), 1)[0]);
}

const nullForNobody = (at) => at.map((i) => (i < 0 ? null : i));

function drawDimensions({ dice, sizes, hidden, has, unlimited }) {
  const ranged = has("minimums") ? someDimensions(dice, sizes.length, 2) : [];
  return sizes.map((size, d) => {
    const uses = Array.from({ length: size }, (_, i) => hidden.filter((at) => at[d] === i).length);
    const dimension = { name: `d${d}`, size };
    const loose = ranged.includes(d) || dice.chance(0.25);
    if (unlimited.includes(d)) dimension.fill = "any";
    else if (loose && dice.chance(0.4)) dimension.frequencies = Math.max(1, ...uses);
    else dimension.frequencies = uses.map((use) => use + (loose ? dice.below(2) : 0));
    if (loose && !dimension.fill && dice.chance(ranged.includes(d) ? 0.2 : 0.7)) dimension.fill = "atMost";
    if (!ranged.includes(d)) return dimension;
    const minimums = dice.chance(0.3) ? Math.min(...uses) : uses.map((use) => Math.max(0, use - dice.below(2)));
    return { ...dimension, minimums };
  });
}

function drawConstraint({ dice, sizes, hidden, allowed }, withEach, withWeights) {
  const refer = (over) => over.map((d) => (dice.chance(0.3) ? `d${d}` : d));
  const shapeOf = (over) => over.map((d) => sizes[d]);
  const write = (flat, over) => (dice.chance(0.5) ? flat : nest(flat, shapeOf(over)));
  const each = withEach ? someDimensions(dice, sizes.length, 2) : [];
  const over = withWeights ? someDimensions(dice, sizes.length, 2) : [];
  const choices = withWeights ? dice.oneOf(WEIGHTS) : [1];
  const weights = tuplesOf(shapeOf(over)).map(() => dice.oneOf(choices));
  const constraint = { op: dice.oneOf(["=", "<=", "<=", ">="]) };
  if (withEach) constraint.each = refer(each);
  if (withWeights) constraint.weights = { over: refer(over), values: write(weights, over) };

  let counted = hidden;
  if (dice.chance(0.25)) {
    const where = sizes.map((size, d) => (each.includes(d) || dice.chance(0.5) ? null : dice.below(size)));
    counted = hidden.filter((at) => where.every((i, d) => i === null || i === at[d]));
    constraint.where = where;
  } else if (dice.chance(0.2)) {
    const cells = allowed.filter((_, j) => j === 0 || dice.chance(0.6));
    counted = hidden.filter((at) => cells.some((cell) => cell.join() === at.join()));
    constraint.cells = cells.map(nullForNobody);
  }

  const totals = tuplesOf(shapeOf(each)).map(() => 0);
  for (const at of counted) {
    const [instance, place] = [placeOf(sizes, each, at), placeOf(sizes, over, at)];
    if (instance >= 0 && place >= 0) totals[instance] += weights[place];
  }
  const direction = { "=": 0, "<=": 1, ">=": -1 }[constraint.op];
  const limitNear = (total) => {
    const steps = dice.chance(0.04) ? dice.oneOf([-1, 1]) : direction * dice.oneOf([0, 0, 1]);
    return withWeights ? Math.round(100 * total + 55 * steps) / 100 + 0 : Math.max(0, total + steps);
  };
  if (withEach && dice.chance(direction === 0 ? 0.9 : 0.5)) {
    const limits = totals.map((total) => (dice.chance(0.25) ? null : limitNear(total)));
    return { ...constraint, value: write(limits, each) };
  }
  return { ...constraint, value: limitNear(direction < 0 ? Math.min(...totals) : Math.max(...totals)) };
}

/** Two tables: one over the first dimension, and one over all that also forbids. */
function asTerms(dice, sizes, table, draw) {
  const first = { over: [0], scores: Array.from({ length: sizes[0] }, () => draw(dice)), weight: dice.oneOf([1, -2]) };
  return [first, { over: [...sizes.keys()], scores: table }];
}

/**
 * A problem that has every one of `features`, from ADDITIONS and VARIANTS. `size` limits each dimension, `units` the
 * hidden groups, and `cells` is about how many other cells are allowed. Some limit holds every cell.
 */
export function randomRuledProblem(seed, features, { ks = [2, 3, 4], size = 3, units = 4, cells = 12, kinds } = {}) {
  const dice = diceOf(seed);
  const has = (feature) => features.includes(feature);
  const k = dice.oneOf(ks);
  const sizes = Array.from({ length: k }, () => (dice.chance(0.1) ? 1 : 2 + dice.below(size - 1)));
  const unlimited = has("any") ? someDimensions(dice, k, has("groups") ? k : k - 1) : [];
  const isHeld = (at) => at.some((i, d) => i >= 0 && (has("groups") || !unlimited.includes(d)));

  const shift = has("nobody") ? 1 : 0;
  const possible = tuplesOf(sizes.map((n) => n + shift))
    .map((at) => at.map((i) => i - shift))
    .filter(isHeld);
  const hidden = Array.from({ length: 1 + dice.below(units) }, () => dice.oneOf(possible));
  if (has("nobody")) hidden[0] = dice.oneOf(possible.filter((at) => at.includes(-1)));
  const share = Math.min(0.9, cells / possible.length);
  // Members who can stand alone give the other cells a chance to be part of an assembly.
  const isSingle = (at) => at.filter((i) => i >= 0).length === 1;
  const allowed = possible.filter((at) => hidden.includes(at) || dice.chance(isSingle(at) ? 0.7 : share));
  const plan = { dice, sizes, hidden, allowed, has, unlimited };

  const draw = SCORES[dice.oneOf(kinds ?? Object.keys(SCORES))];
  const problem = { sense: dice.oneOf(["min", "max"]), dimensions: drawDimensions(plan) };
  const form = has("nobody") ? "cells" : dice.oneOf(["scores", "scores", "cells", "terms"]);
  if (form === "cells") problem.cells = allowed.map((at) => ({ at: nullForNobody(at), score: draw(dice) }));
  else {
    const table = possible.map((at) => (allowed.includes(at) ? draw(dice) : null));
    problem[form] = form === "terms" ? asTerms(dice, sizes, table, draw) : table;
  }

  if (has("each") || has("weights")) {
    // Where both are wanted the first constraint has both, and a second either.
    problem.constraints = [drawConstraint(plan, has("each"), has("weights"))];
    const withEach = has("each") && (!has("weights") || dice.chance(0.5));
    if (dice.chance(0.4)) problem.constraints.push(drawConstraint(plan, withEach, !withEach));
  }
  if (has("groups")) problem.groups = hidden.length - (dice.chance(0.2) ? 1 : 0);
  if (has("maxPerCell")) problem.maxPerCell = dice.oneOf([1, 1, 2]);
  if (has("unavailable")) {
    const member = (d) => ({ dimension: d, member: dice.below(sizes[d]) });
    const d = dice.below(k);
    problem.unavailable = [{ ...member(d), ...(dice.chance(0.5) && { with: [member((d + 1) % k)] }) }];
  }
  return { ...problem, options: { seed: dice.below(100) } };
}

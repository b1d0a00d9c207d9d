// The conditions besides the members' own: constraints, each instance of an `each` rule, bars and `groups`.
import { flatten, isList, placeOf, tuplesOf } from "./tables.ts";

function append(lists, key, item) {
  if (lists.has(key)) lists.get(key).push(item);
  else lists.set(key, [item]);
}

/** Bars and `groups` restated as constraints, so that all are read alike. */
function statedRules({ constraints = [], unavailable = [], groups }, { sizes, locate }) {
  const rules = constraints.map((constraint, c) => ({ ...constraint, origin: `constraints[${c}]` }));
  unavailable.forEach((bar, u) => {
    if (!bar.with) return;
    const where = sizes.map(() => null);
    for (const [d, i] of [bar, ...bar.with].map(locate)) where[d] = i;
    rules.push({ where, op: "=", value: 0, origin: `unavailable[${u}]` });
  });
  if (groups !== undefined) rules.push({ op: "=", value: groups, origin: "groups" });
  return rules;
}

/**
 * `sides` carry the names of the answer's multipliers; `signed` says that a weight is negative, so that the side's
 * total can fall. `eachSide(at, visit)` calls `visit(side, weight)` for those that count a cell, found by look-up;
 * a side's `counts(at)` asks the same of it alone.
 */
export function readSides(problem, names) {
  const { sizes, dimension, tuple } = names;
  const sides = [];
  const byCell = new Map();
  const byFixedDimensions = new Map();

  for (const { origin, where = [], cells, each = [], weights, op, value } of statedRules(problem, names)) {
    const amounts = weights ? flatten(weights.values) : [1];
    const signed = amounts.some((amount) => amount < 0);
    const over = each.map(dimension);
    const values = isList(value) ? flatten(value) : null;
    const instances = tuplesOf(over.map((d) => sizes[d])).map((members, place) => {
      const limit = values ? values[place] : value;
      if (limit === null || Number.isNaN(limit)) return -1;
      sides.push({
        origin: origin + members.map((i) => `[${i}]`).join(""),
        lower: op !== "<=" ? limit : signed ? -Infinity : Math.min(0, limit),
        upper: op === ">=" ? Infinity : limit,
        weighted: weights !== undefined,
        signed,
      });
      return sides.length - 1;
    });
    const rule = { over, instances, weightsOver: weights?.over.map(dimension) ?? [], amounts };
    if (cells) {
      for (const key of new Set(cells.map((at) => tuple(at).join()))) append(byCell, key, rule);
      continue;
    }
    const fixed = where.flatMap((ref, d) => (ref === null ? [] : [d]));
    if (!byFixedDimensions.has(fixed.join())) byFixedDimensions.set(fixed.join(), { fixed, rules: new Map() });
    append(byFixedDimensions.get(fixed.join()).rules, placeOf(sizes, fixed, tuple(where)), rule);
  }

  const patterns = [...byFixedDimensions.values()];
  const apply = (rules, at, visit) => {
    for (const { over, instances, weightsOver, amounts } of rules ?? []) {
      const [instance, place] = [placeOf(sizes, over, at), placeOf(sizes, weightsOver, at)];
      if (instance < 0 || place < 0 || instances[instance] < 0 || amounts[place] === 0) continue;
      visit(instances[instance], amounts[place]);
    }
  };
  const eachSide = (at, visit) => {
    if (byCell.size > 0) apply(byCell.get(at.join()), at, visit);
    for (const { fixed, rules } of patterns) apply(rules.get(placeOf(sizes, fixed, at)), at, visit);
  };
  sides.forEach((side, own) => {
    side.counts = (at) => {
      const counting = [];
      eachSide(at, (other) => counting.push(other));
      return counting.includes(own);
    };
  });
  return { sides, eachSide };
}

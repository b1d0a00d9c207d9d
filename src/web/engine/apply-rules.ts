/** The page's rules, as the fields of a problem. */
import { quote } from "../../problem/errors.ts";
import type { Constraint, Dimension, Problem } from "../../problem/schema.ts";
import { number, range } from "../format.ts";
import {
  daysOf,
  isSame,
  type List,
  type Pairing,
  pairingText,
  quotaText,
  type Rules,
  sum,
  type Who,
  withLimits,
  withoutAbsent,
} from "../rules/rules.ts";

export function positionOf(lists: readonly List[], { list, name }: Who): number {
  const position = lists[list]?.members.indexOf(name) ?? -1;
  if (position >= 0) return position;
  throw new Error(`A rule names ${quote(name)}, which is no longer in the table. Remove that rule.`);
}

type Named = readonly [text: string, constraint: Constraint];

export interface Ruled {
  readonly problem: Problem;
  /** By constraint: the rule that it stands for, unless it came with the file. */
  readonly ruleTexts: readonly (string | undefined)[];
}

/** A pairing with someone who is absent lapses. */
export function applyRules(problem: Problem, given: readonly List[], rules: Rules): Ruled {
  const { sense, constraints = [], unavailable = [], options } = problem;
  if (rules.even !== undefined && rules.price) {
    throw new Error(
      "Even sizes and a price for leaving out cannot go together, since empty places are the most even of all. Take one away.",
    );
  }
  const lists = withLimits(given, rules);
  const maxPerCell = rules.once ? 1 : problem.maxPerCell;
  const isHere = (who: Who): boolean => !rules.absent.some((other) => isSame(other, who));
  const days = rules.oneADay && lists.length === 2 ? daysOf(lists[1]) : [];
  const named = [
    ...rules.pairings
      .filter(({ a, b }) => isHere(a) && isHere(b))
      .map((pairing): Named => [pairingText(pairing), pairingRule(pairing, lists, maxPerCell === 1)]),
    ...rules.quotas.map(
      (quota): Named => [quotaText(quota, lists), { each: [...quota.lists], op: quota.op, value: quota.value }],
    ),
    ...days.map(
      (day): Named => [
        "At most one a day",
        { ...countIn(lists, 1, new Map(day.map((i) => [i, 1]))), op: "<=", value: 1 },
      ],
    ),
  ];
  const added = named.map(([, constraint]) => constraint);
  const away = rules.absent.map((who) => ({ dimension: who.list, member: positionOf(lists, who) }));
  const dimensions = lists.map((list, d): Dimension => {
    const own = problem.dimensions?.[d] ?? { size: list.members.length };
    // A change to any list can make this one the scarcest, which bears on its least sizes.
    const isTouched =
      own.minimums === undefined ? rules.limits.some(({ list }) => list === d) : rules.limits.length + away.length > 0;
    return {
      ...(isTouched ? limited(own, d, lists, rules) : own),
      ...(rules.even === d && { even: true }),
      ...(rules.price?.list === d && { unassignedScore: sense === "min" ? rules.price.value : 0 - rules.price.value }),
    };
  });
  const ruled: Problem = {
    ...problem,
    dimensions,
    ...(maxPerCell !== undefined && { maxPerCell }),
    ...(added.length > 0 && { constraints: [...constraints, ...added] }),
    ...(away.length > 0 && { unavailable: [...unavailable, ...away] }),
    ...(rules.worstFirst && { objective: "worst" }),
    ...(rules.lottery !== undefined && { options: { ...options, lottery: true, seed: rules.lottery } }),
  };
  return { problem: ruled, ruleTexts: [...constraints.map(() => undefined), ...named.map(([text]) => text)] };
}

function limited(
  { frequencies: _, minimums: __, fill, ...rest }: Dimension,
  d: number,
  lists: List[],
  rules: Rules,
): Dimension {
  const { members, least, most } = lists[d];
  const over = least.findIndex((count, i) => count > most[i]);
  if (over >= 0) {
    const ends = `at least ${number(least[over])} and at most ${number(most[over])}`;
    throw new Error(`${quote(members[over])} is to have ${ends}. Change one of the two under “Places for each”.`);
  }
  const hasLeast = least.some((count) => count > 0);
  if (most.every((count) => count === Infinity)) return { ...rest, fill: "any", ...(hasLeast && { minimums: least }) };
  // No member can be used more often than the shortest other list has places.
  const totals = withoutAbsent(lists, rules).map((list) => sum(list.most));
  const rivals = Math.min(...totals.filter((_, other) => other !== d));
  const frequencies = most.map((count, i) => (count === Infinity ? Math.max(least[i], rivals) : count));
  if (frequencies.includes(Infinity)) throw new Error(`Give all of ${quote(lists[d].name)} a limit, or none.`);
  // The list with the fewest places is filled. Least sizes would undo that, and let the solver place only that many.
  const isFilled = totals[d] <= rivals && rivals < Infinity && fill !== "atMost" && rules.price === undefined;
  if (hasLeast && !isFilled) return { ...rest, frequencies, minimums: least };
  return { ...rest, frequencies, ...(fill && fill !== "any" && { fill }) };
}

/** Counts some members of list `d`, each with its weight, once for every combination from the other lists. */
function countIn(
  lists: readonly List[],
  d: number,
  weights: Map<number, number>,
): Pick<Constraint, "each" | "weights"> {
  return {
    each: range(lists.length).filter((other) => other !== d),
    weights: { over: [d], values: lists[d].members.map((_, i) => weights.get(i) ?? 0) },
  };
}

function pairingRule(pairing: Pairing, lists: readonly List[], isOnce: boolean): Constraint {
  const { kind, a, b } = pairing;
  const [i, j] = [a, b].map((who) => positionOf(lists, who));
  const isTogether = kind === "together";
  if (a.list !== b.list) {
    const where = lists.map((_, d) => (d === a.list ? i : d === b.list ? j : null));
    return isTogether ? { where, op: ">=", value: 1 } : { where, op: "=", value: 0 };
  }
  if (!isOnce && [i, j].some((member) => lists[a.list].most[member] > 1)) {
    const remedy = "Tick “Never the same pair twice”, or remove the rule.";
    throw new Error(`The rule that ${pairingText(pairing)} is for those who take a place only once. ${remedy}`);
  }
  const weights = new Map([
    [i, 1],
    [j, isTogether ? -1 : 1],
  ]);
  return { ...countIn(lists, a.list, weights), ...(isTogether ? { op: "=", value: 0 } : { op: "<=", value: 1 }) };
}

/**
 * The truth about a tiny problem or tour, in exact arithmetic. An oracle has:
 * - `sign`, 1 for min and -1 for max, and `scores`, those of the allowed cells as doubles;
 * - `best`, the totals of as many of the best assemblies as were asked for, in order, and none if there is none;
 * - `appraise(assembly)`, which gives `{ total, magnitude }`, or `{ flaw }` if it breaks a condition. The magnitude is
 *   the sum of count times absolute score;
 * - `plain`, which says that the scores are whole or short decimals.
 */
import { eachAssembly } from "../enumerate.ts";
import { columnsOf, formulate } from "../formulation.ts";
import {
  abs,
  add,
  equals,
  exceeds,
  multiply,
  overOneDenominator,
  parseFraction,
  quantity,
  spelt,
  toDouble,
  ZERO,
} from "./rational.ts";
import { minimise } from "./simplex.ts";

/** Whole, or of at most six places and fifteen digits. */
const isPlain = (score) => Number.isInteger(score) || (Math.abs(score) < 1e9 && Number(score.toFixed(6)) === score);

function totalsOf(countsAndScores) {
  let [total, magnitude] = [ZERO, ZERO];
  for (const [count, score] of countsAndScores) {
    total = add(total, multiply(count, score));
    magnitude = add(magnitude, multiply(count, abs(score)));
  }
  return { total, magnitude };
}

const MOST_ASSEMBLIES = 3e6;

/** A case has too many assemblies to enumerate, so nothing can be said of its answer. */
export class BeyondOracle extends Error {}

function leastWholeCosts(formulation, columns, costs, wanted) {
  const least = [];
  let seen = 0;
  eachAssembly(formulation, columns, (chosen) => {
    if (++seen > MOST_ASSEMBLIES) throw new BeyondOracle();
    let cost = 0n;
    for (const [j, count] of chosen) cost += count === 1 ? costs[j] : costs[j] * BigInt(count);
    if (least.length === wanted && cost >= least[wanted - 1]) return;
    least.splice(least.findLastIndex((other) => other <= cost) + 1, 0, cost);
    least.length = Math.min(least.length, wanted);
  });
  return least.map((cost) => [cost, 1n]);
}

function leastFractionalCost({ rows, cap }, columns, costs) {
  const amounts = rows.map(() => columns.map(() => ZERO));
  columns.forEach(({ entries }, j) => {
    for (const [row, amount] of entries) amounts[row][j] = spelt(amount);
  });
  const limits = [];
  rows.forEach(({ lower, upper, signed }, row) => {
    if (upper < Infinity) limits.push([amounts[row], 1n, upper]);
    if (lower > (signed ? -Infinity : 0)) limits.push([amounts[row], -1n, lower]);
  });
  if (cap < Infinity)
    for (const own of columns) limits.push([columns.map((c) => (c === own ? [1n, 1n] : ZERO)), 1n, cap]);

  // Counts are measured in a unit that makes every limit whole, which keeps the coefficients small.
  const units = overOneDenominator(limits.map(([, , limit]) => quantity(limit)));
  const inequalities = limits.map(([coefficients, direction], i) => {
    const { numerators } = overOneDenominator([...coefficients, [units.numerators[i], 1n]]);
    return direction > 0n ? numerators : numerators.map((n) => -n);
  });
  const least = minimise(costs, inequalities);
  return least ? [multiply(least, [1n, units.denominator])] : [];
}

function appraiseGroups({ rows, cap }, columns, scores, whole, groups) {
  const unused = new Map(columns.map(({ at }, j) => [at.join(), j]));
  const used = rows.map(() => ZERO);
  const parts = [];
  for (const group of groups) {
    const j = unused.get(group.at.join());
    if (!unused.delete(group.at.join())) return { flaw: `cell ${group.at} is forbidden, or listed twice` };
    const count = group.exact === undefined ? quantity(group.count) : parseFraction(group.exact);
    const fits = count[0] > 0n && (cap === Infinity || !exceeds(count, quantity(cap)));
    const agrees = group.exact === undefined || Math.abs(toDouble(count) - group.count) <= 1e-15 * group.count;
    if (!fits || !agrees || (whole && count[0] % count[1] !== 0n)) {
      return { flaw: `cell ${group.at} has the count ${group.count}, exactly ${count.join("/")}` };
    }
    if (group.score !== columns[j].score && group.score !== toDouble(scores[j])) {
      return { flaw: `cell ${group.at} scores ${columns[j].score}, not ${group.score}` };
    }
    for (const [row, amount] of columns[j].entries) used[row] = add(used[row], multiply(count, spelt(amount)));
    parts.push([count, scores[j]]);
  }
  const broken = rows.findIndex(
    ({ lower, upper }, row) =>
      (lower > -Infinity && exceeds(quantity(lower), used[row])) ||
      (upper < Infinity && exceeds(used[row], quantity(upper))),
  );
  return broken < 0 ? totalsOf(parts) : { flaw: `${rows[broken].origin} totals ${toDouble(used[broken])}` };
}

/**
 * One oracle for each way to read the scores, made when it is asked for. There are several only where terms add up
 * to no double: a score may then be the exact sum, the double nearest to it, or the sum as doubles make it.
 */
export function* problemOracles(problem) {
  const formulation = formulate(problem);
  const { sign, divisible, partsAt } = formulation;
  const columns = columnsOf(formulation);
  const whole = !divisible && !problem.options?.relax;
  const doubles = columns.map(({ score }) => score);
  const readings = [doubles.map(spelt)];
  if (problem.terms) {
    const sums = columns.map(({ at }) =>
      partsAt(at)
        .map((part) => multiply(...part.map(spelt)))
        .reduce(add),
    );
    for (const reading of [sums.map((sum) => spelt(toDouble(sum))), sums]) {
      if (!readings.some((known) => known.every((score, j) => equals(score, reading[j])))) readings.unshift(reading);
    }
  }
  const entries = problem.terms ? columns.flatMap(({ at }) => partsAt(at).flat()) : [];
  const plain = readings.length === 1 && doubles.every(isPlain) && entries.every(isPlain);

  for (const reading of readings) {
    const { numerators, denominator } = overOneDenominator(reading);
    const scores = numerators.map((n) => [n, denominator]);
    const costs = numerators.map((n) => BigInt(sign) * n);
    const least = whole
      ? leastWholeCosts(formulation, columns, costs, problem.options?.solutions ?? 1)
      : leastFractionalCost(formulation, columns, costs);
    const best = least.map((cost) => multiply(cost, [BigInt(sign), denominator]));
    const appraise = ({ groups }) => appraiseGroups(formulation, columns, scores, whole, groups);
    yield { sign, scores: doubles, plain, best, appraise };
  }
}

/** Tries every order of two or more places. */
export function tourOracle({ distances, sense = "min" }) {
  const n = distances.length;
  const sign = sense === "min" ? 1 : -1;
  const legs = distances.flatMap((row, from) => row.map((distance, to) => (from === to ? null : distance)));
  const { numerators, denominator } = overOneDenominator(legs.map((leg) => spelt(leg ?? 0)));
  let best = null;
  const walk = (from, visited, length) => {
    const last = visited === 2 ** n - 1;
    for (let to = 0; to < (last ? 1 : n); to++) {
      if (legs[from * n + to] === null) continue;
      if (last) {
        const total = length + numerators[from * n];
        if (best === null || (sign > 0 ? total < best : total > best)) best = total;
      } else if (!(visited & (1 << to))) walk(to, visited | (1 << to), length + numerators[from * n + to]);
    }
  };
  walk(0, 1, 0n);

  const appraise = ({ tour }) => {
    const taken = tour.map((from, i) => from * n + tour[(i + 1) % n]);
    const everyPlace = tour.length === n && distances.every((_, place) => tour.includes(place));
    if (!everyPlace || taken.some((leg) => legs[leg] === null)) return { flaw: `${tour} is no tour` };
    return totalsOf(
      taken.map((leg) => [
        [1n, 1n],
        [numerators[leg], denominator],
      ]),
    );
  };
  const scores = legs.filter((leg) => leg !== null);
  return { sign, scores, plain: scores.every(isPlain), best: best === null ? [] : [[best, denominator]], appraise };
}

import assert from "node:assert/strict";
import { formulate } from "./formulation.ts";

const near = (a, b, scale = 0) => Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b), scale);

/** Relative. What a total may miss its limit by, where counts or weights are not whole. */
const SLACK = 1e-9;

/**
 * Throws unless `groups` meet every condition and add up to `total`. A partial assembly need not fill anything.
 * Returns the use of each member.
 */
export function checkAssembly(problem, { groups, total, warnings = [] }, options = {}) {
  const { partial = false, formulation = formulate(problem) } = options;
  const { sizes, rows, firstRows, divisible, cap, scoreAt, eachRow } = formulation;
  const used = rows.map(() => 0);
  const slack = divisible || problem.options?.relax ? SLACK : 0;
  let sum = 0;
  let magnitude = 0;
  assert.equal(new Set(groups.map(({ at }) => at.join())).size, groups.length, "a cell is listed twice");
  for (const { at, members, count, score, exact: fraction } of groups) {
    assert.ok(scoreAt(at) !== null && near(score, scoreAt(at), 1e-6), `cell ${at} has the score ${scoreAt(at)}`);
    assert.ok(count > 0 && count <= cap + slack, `cell ${at} has the count ${count}`);
    assert.ok(!members || at.every((i, d) => i >= 0 || members[d] === ""), `cell ${at} gives nobody a name`);
    if (!Number.isInteger(count)) {
      assert.ok(slack > 0, `cell ${at} has a fractional count`);
      // Only frequencies that had to be rounded may leave the counts without exact fractions.
      const spelt = fraction ?? (warnings.join().includes("rounded") ? `${count}/1` : "nothing");
      const [numerator, denominator] = spelt.split("/").map(Number);
      assert.ok(near(numerator / denominator, count), `${spelt} is not ${count}`);
    }
    eachRow(at, (row, amount) => {
      used[row] += amount * count;
    });
    sum += count * score;
    magnitude += Math.abs(count * score);
  }
  rows.forEach(({ origin, lower, upper, weighted }, row) => {
    const room = (weighted ? SLACK : slack) * Math.max(1, Math.abs(used[row]));
    // A limit below zero asks for groups to be formed, as a least use does.
    const most = partial && weighted ? Math.max(0, upper) : upper;
    if (used[row] <= most + room && (partial || used[row] >= lower - room)) return;
    assert.fail(`${origin} totals ${used[row]}`);
  });
  assert.ok(near(sum, total, magnitude), `the groups add up to ${sum}, not ${total}`);
  return sizes.map((size, d) => used.slice(firstRows[d], firstRows[d] + size));
}

/** Throws unless no allowed cell has a reduced score of the wrong sign. Returns the bound that the constants prove. */
export function checkConstants(problem, { constants, multipliers }, { formulation = formulate(problem) } = {}) {
  const { sizes, rows, sides, sign, cap, eachCell, eachRow } = formulation;
  assert.deepEqual(
    constants.map(({ length }) => length),
    sizes,
    "there is not one constant for each member",
  );
  const listed = new Map(multipliers?.sides.map(({ origin, value }) => [origin, value]));
  const charges = constants
    .flatMap((own) => Array.from(own))
    .concat(sides.map(({ origin }) => listed.get(origin) ?? 0));
  for (const { origin } of sides) listed.delete(origin);
  assert.deepEqual([...listed.keys()], [], "a multiplier belongs to no side");

  const held = new Map(multipliers?.cells.map(({ at, value }) => [at.join(), value]));
  let [reduced, scale] = [0, 0];
  const subtract = (row, amount) => {
    reduced -= amount * charges[row];
    scale += Math.abs(amount * charges[row]);
  };
  eachCell((at, score) => {
    reduced = score - (held.size > 0 ? (held.get(at.join()) ?? 0) : 0);
    scale = Math.abs(score);
    eachRow(at, subtract);
    if (!(sign * reduced >= -1e-12 * scale - 1e-14)) assert.fail(`cell ${at} has the reduced score ${reduced}`);
  });

  const term = (value, { origin, lower, upper }) => {
    const limit = value === 0 ? 0 : sign * value > 0 ? lower : upper;
    if (!Number.isFinite(limit)) assert.fail(`${origin} has the multiplier ${value}, but no limit on that side`);
    return value * limit;
  };
  let bound = rows.reduce((sum, row, r) => sum + term(charges[r], row), 0);
  for (const [at, value] of held) bound += term(value, { origin: `cell ${at}`, lower: 0, upper: cap });
  return bound;
}

/** All that can be checked of an answer without solving; with `optimum` (null for none), the rest too. */
export function checkAnswer(problem, answer, optimum = undefined) {
  const formulation = formulate(problem);
  const { sign, frequencies, unlimited } = formulation;
  if (answer.status === "infeasible") {
    assert.ok(optimum === null || optimum === undefined, `called infeasible, but ${optimum} can be had`);
    assert.ok(answer.reason.length > 0 && answer.groups.length === 0 && answer.total === null);
    if (answer.partial) checkAssembly(problem, { ...answer.partial, warnings: answer.warnings }, { partial: true });
    return;
  }
  const scale = 1e-3 + answer.groups.reduce((sum, { count, score }) => sum + Math.abs(count * score), 0);
  const atMost = (a, b, what, size = scale) =>
    assert.ok(sign * a <= sign * b || near(a, b, size), `${what}: ${a} against ${b}`);
  // Summing the constants here rounds too.
  const rounding = 1e-5 * answer.constants.flat().reduce((sum, constant) => sum + Math.abs(constant), 0);
  const proved = checkConstants(problem, answer, { formulation });
  atMost(proved, answer.bound, "the constants prove more than the bound", scale + rounding);
  if (typeof optimum === "number") atMost(answer.bound, optimum, "the bound passes the optimum");
  if (answer.status === "unknown") return assert.deepEqual([answer.total, answer.groups], [null, []]);

  assert.notEqual(optimum, null, "an assembly for a problem that has none");
  const used = checkAssembly(problem, answer, { formulation });
  const left = frequencies.flatMap((own, d) =>
    own.flatMap((f, i) => (!unlimited[d] && f - used[d][i] > 1e-10 * f ? [[d, i]] : [])),
  );
  assert.deepEqual(
    answer.unassigned.map(({ dimension, member }) => [dimension, member]),
    left,
  );
  atMost(answer.bound, answer.total, "the bound passes the total");
  assert.ok(answer.efficiency >= 0 && answer.efficiency <= 1 && answer.gap >= 0);
  if (answer.status !== "optimal") return;
  assert.deepEqual([answer.gap, answer.bound], [0, answer.total]);
  if (optimum !== undefined) assert.ok(near(answer.total, optimum, scale), `${answer.total} is not ${optimum}`);
}

import assert from "node:assert/strict";
import { formulate } from "./formulation.ts";

const near = (a, b, scale = 0) => Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b), scale);

/** Throws unless `groups` meet every condition and add up to `total`. A partial assembly need not fill anything. */
export function checkAssembly(problem, { groups, total, warnings = [] }, { partial = false } = {}) {
  const { frequencies, exact, divisible, sides, cap, scoreAt } = formulate(problem);
  const used = frequencies.map((own) => own.map(() => 0));
  const slack = divisible || problem.options?.relax ? 1e-9 : 0;
  let sum = 0;
  let magnitude = 0;
  assert.equal(new Set(groups.map(({ at }) => at.join())).size, groups.length, "a cell is listed twice");
  for (const { at, count, score, exact: fraction } of groups) {
    assert.ok(scoreAt(at) !== null && near(score, scoreAt(at), 1e-6), `cell ${at} has the score ${scoreAt(at)}`);
    assert.ok(count > 0 && count <= cap + slack, `cell ${at} has the count ${count}`);
    if (!Number.isInteger(count)) {
      assert.ok(slack > 0, `cell ${at} has a fractional count`);
      // Only frequencies that had to be rounded may leave the counts without exact fractions.
      const spelt = fraction ?? (warnings.join().includes("rounded") ? `${count}/1` : "nothing");
      const [numerator, denominator] = spelt.split("/").map(Number);
      assert.ok(near(numerator / denominator, count), `${spelt} is not ${count}`);
    }
    for (const [d, i] of at.entries()) used[d][i] += count;
    sum += count * score;
    magnitude += Math.abs(count * score);
  }
  const within = (value, lower, upper, what) => {
    const room = slack * Math.max(1, value);
    assert.ok(value <= upper + room && (partial || value >= lower - room), `${what} totals ${value}`);
  };
  frequencies.forEach((own, d) => {
    for (const [i, frequency] of own.entries()) within(used[d][i], exact[d] ? frequency : 0, frequency, `${d}:${i}`);
  });
  for (const { counts, lower, upper, origin } of sides) {
    within(
      groups.reduce((n, { at, count }) => n + (counts(at) ? count : 0), 0),
      lower,
      upper,
      origin,
    );
  }
  assert.ok(near(sum, total, magnitude), `the groups add up to ${sum}, not ${total}`);
  return used;
}

/** Throws unless no allowed cell has a reduced score of the wrong sign. Returns the bound that the constants prove. */
export function checkConstants(problem, { constants, multipliers }) {
  const { frequencies, exact, sides, sign, cap, eachCell } = formulate(problem);
  const charges = sides.map(({ origin }) => multipliers?.sides.find((side) => side.origin === origin)?.value ?? 0);
  const held = new Map(multipliers?.cells.map(({ at, value }) => [at.join(), value]));
  eachCell((at, score) => {
    let reduced = score - (held.size > 0 ? (held.get(at.join()) ?? 0) : 0);
    let scale = Math.abs(score);
    for (let d = 0; d < at.length; d++) {
      reduced -= constants[d][at[d]];
      scale += Math.abs(constants[d][at[d]]);
    }
    for (let s = 0; s < sides.length; s++) if (sides[s].counts(at)) reduced -= charges[s];
    if (!(sign * reduced >= -1e-12 * scale - 1e-14)) assert.fail(`cell ${at} has the reduced score ${reduced}`);
  });
  const term = (value, lower, upper) => (value === 0 ? 0 : value * (sign * value > 0 ? lower : upper));
  let bound = 0;
  frequencies.forEach((own, d) => {
    for (const [i, frequency] of own.entries()) bound += term(constants[d][i], exact[d] ? frequency : 0, frequency);
  });
  const most = 1 + Math.min(...frequencies.map((own) => own.reduce((a, b) => a + b, 0)));
  for (const [s, { lower, upper }] of sides.entries()) bound += term(charges[s], lower, Math.min(upper, most + lower));
  for (const value of held.values()) bound += term(value, 0, cap);
  return bound;
}

/** All that can be checked of an answer without solving; with `optimum` (null for none), the rest too. */
export function checkAnswer(problem, answer, optimum = undefined) {
  const { sign, frequencies } = formulate(problem);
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
  atMost(checkConstants(problem, answer), answer.bound, "the constants prove more than the bound", scale + rounding);
  if (typeof optimum === "number") atMost(answer.bound, optimum, "the bound passes the optimum");
  if (answer.status === "unknown") return assert.deepEqual([answer.total, answer.groups], [null, []]);

  assert.notEqual(optimum, null, "an assembly for a problem that has none");
  const used = checkAssembly(problem, answer);
  const left = frequencies.flatMap((own, d) => own.flatMap((f, i) => (f - used[d][i] > 1e-10 * f ? [[d, i]] : [])));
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

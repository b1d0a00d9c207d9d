// One contract for every form of basis, and the cuts that are read off it, against enumeration of small programs.
import { describe, expect, it } from "vitest";
import { generator } from "../../scripts/families.ts";
import { Budget } from "../../src/solver/budget.ts";
import { findCongruences } from "../../src/solver/linear/congruences.ts";
import { Simplex } from "../../src/solver/linear/simplex.ts";

const FORMS = { single: { denseRows: 100, single: true }, dense: { denseRows: 100 }, sparse: { denseRows: 0 } };
const [ROWS, COLUMNS] = [5, 8];
const SEEDS = Array.from({ length: 150 }, (_, seed) => seed + 1);
const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);

/** Limits lie around the totals of some whole counts, so there is always a solution. */
function randomProgram(seed) {
  const random = generator(seed);
  const upTo = (most) => Math.floor(random() * (most + 1));
  const ranges = Float64Array.from({ length: COLUMNS }, () => 1 + upTo(1));
  const matrix = Array.from({ length: ROWS }, () => Array.from(ranges, () => (random() < 0.5 ? 1 + upTo(2) : 0)));
  const hidden = Array.from(ranges, upTo);
  const entries = Array.from(ranges, (_, j) => [...matrix.keys()].filter((row) => matrix[row][j] > 0));
  const program = {
    lower: Float64Array.from(matrix, (row) => Math.max(0, dot(row, hidden) - upTo(2))),
    upper: Float64Array.from(matrix, (row) => dot(row, hidden) + upTo(1)),
    costs: ranges.map(() => upTo(40) - 20),
    ranges,
    starts: Int32Array.from({ length: COLUMNS + 1 }, (_, j) => entries.slice(0, j).flat().length),
    rows: Int32Array.from(entries.flat()),
    amounts: Float64Array.from(entries.flatMap((rows, j) => rows.map((row) => matrix[row][j]))),
    rowKeys: Int32Array.from(matrix.keys()),
    columnKeys: Float64Array.from(ranges.keys()),
  };
  return { program, matrix };
}

function meets({ program, matrix }, counts, slack = 0) {
  const within = (value, lower, upper) => value >= lower - slack && value <= upper + slack;
  return (
    matrix.every((row, i) => within(dot(row, counts), program.lower[i], program.upper[i])) &&
    counts.every((count, j) => within(count, 0, program.ranges[j]))
  );
}

function wholeSolutions(instance) {
  let all = [[]];
  for (const range of instance.program.ranges) {
    all = all.flatMap((counts) => Array.from({ length: range + 1 }, (_, count) => [...counts, count]));
  }
  return all.filter((counts) => meets(instance, counts));
}

/** What any constants prove, by the definition of the dual. */
function dualValue({ program, matrix }, constants) {
  const rows = constants.reduce((sum, y, i) => sum + y * (y > 0 ? program.lower[i] : program.upper[i]), 0);
  const reduced = program.costs.map((cost, j) => cost - constants.reduce((sum, y, i) => sum + y * matrix[i][j], 0));
  return reduced.reduce((sum, cost, j) => sum + Math.min(0, cost) * program.ranges[j], rows);
}

function solved({ program }, form) {
  const start = { perturbation: 1e-8, seed: 1, costTolerance: 1e-12, snapshots: 1, ...FORMS[form] };
  const simplex = new Simplex(program, start, new Budget({}));
  expect([simplex.form, simplex.optimise()]).toEqual([form, "optimal"]);
  return simplex;
}

describe.each(Object.keys(FORMS))("a %s basis", (form) => {
  it("ends with counts and constants that prove each other optimal", () => {
    for (const seed of SEEDS) {
      const instance = randomProgram(seed);
      const simplex = solved(instance, form);
      const counts = simplex.counts();
      const total = dot(counts, instance.program.costs);
      expect(meets(instance, counts, 1e-3), `seed ${seed}`).toBe(true);
      expect(dualValue(instance, simplex.constants()), `seed ${seed}`).toBeCloseTo(total, 2);
      expect(simplex.safeBound(), `seed ${seed}`).toBeCloseTo(total, 2);
    }
  });

  it("bounds the whole solutions of a branch, and comes back from it", () => {
    for (const seed of SEEDS.slice(0, 40)) {
      const instance = randomProgram(seed);
      const simplex = solved(instance, form);
      const [root, column] = [simplex.safeBound(), seed % COLUMNS];
      const inBranch = wholeSolutions(instance).filter((counts) => counts[column] === 1);
      const least = Math.min(...inBranch.map((counts) => dot(counts, instance.program.costs)));
      simplex.save(0);
      const isOpen = simplex.confine(column, 1, 1) && simplex.optimise() === "optimal";
      expect(isOpen ? simplex.safeBound() : Infinity, `seed ${seed}`).toBeLessThanOrEqual(least);
      simplex.restore(0);
      expect(simplex.safeBound(), `seed ${seed}`).toBeCloseTo(root, 2);
    }
  });
});

it.each(["dense", "sparse"])("cuts from a %s basis take off the fractions and no whole solution", (form) => {
  let found = 0;
  for (const seed of SEEDS.slice(0, 60)) {
    const instance = randomProgram(seed);
    const simplex = solved(instance, form);
    const fractions = simplex.counts();
    const solutions = wholeSolutions(instance);
    for (const { columns, amounts, lower, upper } of findCongruences(simplex, 5)) {
      const holds = (counts) => {
        const total = amounts.reduce((sum, amount, e) => sum + amount * counts[columns[e]], 0);
        return total >= lower && total <= upper;
      };
      expect([holds(fractions), solutions.every(holds)], `seed ${seed}`).toEqual([false, true]);
      found++;
    }
  }
  expect(found).toBeGreaterThan(30);
});

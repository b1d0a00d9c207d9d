import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compareCriteria, criteriaReportSchema } from "../../src/analysis/index.ts";
import { readCriteria } from "../../src/formats/index.ts";
import { checkAnswer, checkAssembly } from "../support/check-answer.ts";
import { enumerate } from "../support/enumerate.ts";
import { diceOf, forSeeds, randomProblem } from "../support/random-problems.ts";
import { expectRefusal, FROZEN, rescored, signOf, square, subscripts, sum } from "./support.ts";

/** A random problem under several criteria, with every assembly's totals. */
function contest(seed, count, shape = {}) {
  const { scores, ...outline } = rescored(randomProblem(seed, { ks: [2, 2, 3], kinds: ["ties", "signed"], ...shape }));
  const dice = diceOf(seed + 1);
  const draw = dice.oneOf([() => dice.below(3), () => dice.below(30), () => dice.below(900) / 100, dice.unit]);
  const tables = [scores, ...Array.from({ length: count - 1 }, () => scores.map((s) => (s === null ? null : draw())))];
  const cells = subscripts(outline.dimensions.map(({ size }) => size)).map(String);
  const totalsOf = (groups) =>
    tables.map((table) => sum(groups.map(({ at, count }) => count * table[cells.indexOf(String(at))])));
  const all = enumerate({ ...outline, scores }).map(({ groups }) => ({ groups, totals: totalsOf(groups) }));
  const best = (value) => signOf(outline) * Math.min(...all.map((one) => signOf(outline) * value(one.totals, one)));
  const request = { ...outline, criteria: tables.map((table) => ({ scores: table })) };
  return { request, problems: tables.map((table) => ({ ...outline, scores: table })), all, totalsOf, best, cells };
}

const expectClose = (found, wanted) => expect(found).toEqual(wanted.map((value) => expect.closeTo(value, 7)));

test("optima, the table, adequacy, the representatives and the composite agree with enumeration", () => {
  forSeeds(120, (seed) => {
    const { request, problems, all, totalsOf, best } = contest(seed, 3);
    const report = criteriaReportSchema.parse(compareCriteria({ ...request, preferred: 1 }));
    if (all.length === 0) return expect(report).toMatchObject({ status: "infeasible", table: null });
    const sign = signOf(request);
    const optima = problems.map((_, c) => best((totals) => totals[c]));
    const spreads = report.criteria.map(({ standardDeviation }) => standardDeviation || 1);
    report.criteria.forEach(({ answer }, c) => {
      checkAnswer(problems[c], answer, optima[c]);
      const { totals, errors, efficiencies } = report.table[c];
      expectClose(totals, totalsOf(answer.groups));
      expectClose(
        errors,
        totals.map((total, other) => sign * (total - optima[other])),
      );
      const others = (own) => sign * sum(own.map((total, other) => total / spreads[other]));
      const tied = all.filter((one) => Math.abs(one.totals[c] - optima[c]) < 1e-9);
      expect(others(totals)).toBeCloseTo(Math.min(...tied.map((one) => others(one.totals))), 4);
      efficiencies.forEach((efficiency, other) => {
        const { mean } = report.criteria[other].answer;
        if (efficiency !== null && errors[other] > 0)
          expect(efficiency).toBeCloseTo((totals[other] - mean) / (optima[other] - mean), 6);
      });
    });
    const sums = report.table.map(({ errors }) => sum(errors));
    expect(report.mostRepresentative.byErrorSum).toEqual(
      ["0", "1", "2"].filter((c) => sums[c] < Math.min(...sums) + 1e-9),
    );
    expect(report.preferred.adequate).toBe(
      all.some(({ totals }) => totals.every((t, c) => Math.abs(t - optima[c]) < 1e-9)),
    );
    const { weights, total, meanEfficiency } = report.composite;
    expect(total).toBeCloseTo(
      best((totals) => sum(totals.map((own, c) => own * weights[c]))),
      7,
    );
    const rivals = report.table.map((row) => row.meanEfficiency);
    if (!rivals.includes(null)) {
      expectClose(
        rivals,
        report.table.map(({ efficiencies }) => sum(efficiencies) / 3),
      );
      const leaders = ["0", "1", "2"].filter((c) => rivals[c] > Math.max(...rivals) - 1e-9);
      expect(report.mostRepresentative.byMeanEfficiency).toEqual(leaders);
    }
    const spans = report.criteria.map(({ answer }) => sign * (answer.mean - answer.total));
    if (spans.every((span) => span > 1e-6)) expect(meanEfficiency).toBeGreaterThanOrEqual(Math.max(...rivals) - 1e-7);
  });
});

test("the trade-off curve holds an optimum for every weighting, and each point is the optimum for its own", () => {
  let bent = 0;
  forSeeds(80, (seed) => {
    const { request, all, best } = contest(seed, 2, { size: seed % 2 ? 5 : 3, ks: [seed % 2 ? 2 : 3] });
    if (all.length === 0) return;
    const { points, complete } = compareCriteria(request).tradeOff;
    expect(complete).toBe(true);
    const shares = [...points.map(({ weights }) => weights[0]), ...Array.from({ length: 41 }, (_, i) => i / 40)];
    shares.forEach((share, p) => {
      const value = ([a, b]) => share * a + (1 - share) * b;
      const reaching = points.filter(({ totals }) => Math.abs(value(totals) - best(value)) < 1e-8);
      if (p < points.length) expect(reaching).toEqual([points[p]]);
      else expect(reaching.length).toBeGreaterThan(0);
    });
    for (const { totals, weights } of compareCriteria({ ...request, curvePoints: 3 }).tradeOff.points) {
      const value = ([a, b]) => weights[0] * a + weights[1] * b;
      expect(value(totals)).toBeCloseTo(best(value), 7);
    }
    bent += points.length > 2;
  });
  expect(bent).toBeGreaterThan(8);
});

test("joint use is the best way to share the groups of any assembly between the criteria", () => {
  forSeeds(100, (seed) => {
    const { request, problems, all, best, cells } = contest(seed, 2);
    if (all.length === 0 || (request.groups === undefined && request.dimensions.some(({ fill }) => fill))) return;
    const { joint } = compareCriteria({ ...request, joint: true, curvePoints: 0 });
    const sign = signOf(request);
    const shared = (totals, { groups }) => {
      const change = (at) =>
        sign * (problems[0].scores[cells.indexOf(String(at))] - problems[1].scores[cells.indexOf(String(at))]);
      const changes = groups.flatMap(({ at, count }) => new Array(count).fill(change(at))).sort((a, b) => a - b);
      return totals[1] + sign * sum(changes.slice(0, joint.frequencies[0]));
    };
    expect(joint.status).toBe("optimal");
    expect(joint.total).toBeCloseTo(best(shared), 7);
    expect([0, 1]).toContain(joint.frequencies[0] - joint.frequencies[1]);
  });
});

test.each([2, 3])("with k = %i, the reduced correlation ignores order, seed and what is added to members", (k) => {
  forSeeds(30, (seed) => {
    const dice = diceOf(seed);
    const sizes = Array.from({ length: k }, (_, d) => (k === 2 ? 7 : 4) + (d > 0 && dice.chance(0.3) ? 2 : 0));
    const cells = subscripts(sizes);
    const range = dice.oneOf([4, 100]);
    const tables = [0, 1].map(() => cells.map(() => dice.below(range)));
    const extra = dice.oneOf([{}, {}, { groups: 2 }]);
    const correlation = (criteria, options) => {
      const dimensions = sizes.map((size) => ({ size }));
      return compareCriteria({
        sense: "max",
        dimensions,
        ...extra,
        criteria: criteria.map((scores) => ({ scores })),
        options,
        curvePoints: 0,
      }).correlation;
    };
    const plain = correlation(tables);
    const bonus = cells.map(() => (extra.groups ? 0 : dice.below(1000)));
    const disguised = tables.map((table) => table.toReversed().map((score, cell) => score + bonus[cells[cell][0]]));
    const other = correlation(disguised, { seed: 9 });
    expect([plain.central, other.central]).toEqual([true, true]);
    expect(other.reduced[0][1]).toBeCloseTo(plain.reduced[0][1], 6);
    if (!extra.groups) expect(other.raw[0][1]).toBeGreaterThan(plain.raw[0][1]);
    expect(
      correlation([tables[0], tables[0].map((score, cell) => 3 * score + bonus[cells[cell][0]])]).reduced[0][1],
    ).toBeCloseTo(1, 7);
  });
});

test("the raw correlation is Pearson's, and a constant criterion has none", () => {
  const criteria = [
    [1, 2, 3, 4],
    [2, 1, 4, 3],
    [5, 5, 5, 5],
  ].map((scores) => ({ scores }));
  const { correlation } = compareCriteria({ sense: "min", dimensions: [{ size: 2 }, { size: 2 }], criteria });
  expect(correlation.raw[0]).toEqual([1, expect.closeTo(0.6, 12), null]);
});

test("warns of unlike scales; standardising, or an opposite sense, makes the scale irrelevant", () => {
  const dice = diceOf(4);
  const [a, b] = [0, 1].map(() => square(6, () => dice.below(100)));
  const compare = (factor, more) => {
    const second = {
      scores: b.map((row) => row.map((score) => factor * score)),
      weight: 2,
      ...(factor < 0 && { sense: "min" }),
    };
    return compareCriteria({ sense: "max", criteria: [{ scores: a }, second], joint: true, ...more });
  };
  expect(compare(1).warnings).toEqual([]);
  expect(compare(1000).warnings[0]).toMatch(/not on a common scale.*standardise/);
  const figures = ({ composite, joint, table, correlation }) => [
    composite.total,
    joint.total,
    table[0].errorSum,
    correlation.reduced[0][1],
  ];
  for (const factor of [1000, -3])
    expectClose(figures(compare(factor, { standardise: true })), figures(compare(1, { standardise: true })));
  expect(compare(1)).toMatchObject({ composite: { weights: [1, 2], derived: false }, joint: { frequencies: [2, 4] } });
  expect(compare(1, { curvePoints: 2 }).tradeOff).toMatchObject({ points: { length: 2 }, complete: false });
});

test("one limit covers all the solves, and nothing unproved is claimed", () => {
  const dice = diceOf(6);
  const criteria = [0, 1].map(() => ({ scores: Array.from({ length: 27_000 }, () => dice.below(1e6)) }));
  const outline = { sense: "min", dimensions: new Array(3).fill({ size: 30 }) };
  const report = compareCriteria({ ...outline, criteria, preferred: 0, options: { timeLimitMs: 30 } }, FROZEN);
  expect(report).toMatchObject({ status: "feasible", preferred: { adequate: false }, tradeOff: { complete: false } });
  expect(report.stats.limit).toBe("time");
  expect(report.stats.work).toBeLessThan(6e7);
  checkAssembly({ ...outline, ...criteria[0] }, report.criteria[0].answer);
});

test("takes a file as it is read", () => {
  const bytes = readFileSync(new URL("../../examples/criteria.csv", import.meta.url));
  const { request } = readCriteria({ bytes }, { sense: "max", preferred: "speed", weights: "speed:2", joint: true });
  expect(compareCriteria(request)).toMatchObject({
    status: "optimal",
    preferred: { name: "speed" },
    composite: { weights: [1, 2, 1] },
  });
});

const one = { scores: square(2, (i, j) => i * j) };

test.each([
  [{ criteria: [one] }, "criteria"],
  [{ criteria: [one, { scores: [[1, 2]] }] }, "criteria[1].scores"],
  [{ criteria: [{ scores: [[]] }, one] }, "criteria[0].scores[0]"],
  [{ criteria: [one, one].map((c) => ({ ...c, name: "a" })) }, "criteria[1].name"],
  [{ criteria: [one, one].map((c) => ({ ...c, weight: 0 })) }, "criteria"],
  [{ preferred: "speed" }, "preferred"],
  [{ joint: { frequencies: [2, 1] } }, "joint.frequencies"],
  [{ joint: true, dimensions: [{ fill: "atMost" }, { fill: "atMost" }] }, "joint"],
  [{ criteria: [one, one, one], curvePoints: 5 }, "curvePoints"],
  [{ options: { relax: true } }, "options.relax"],
  [{ dimensions: [{ size: 1e5 }, { size: 1e5 }], criteria: [{ scores: [1] }, { scores: [1] }] }, "dimensions"],
])("refuses a malformed request (%#)", (fields, field) => {
  expectRefusal(() => compareCriteria({ sense: "min", criteria: [one, one], ...fields }), field);
});

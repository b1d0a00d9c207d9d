import { expect, test } from "vitest";
import { solveTour, tourAnswerSchema } from "../../src/analysis/index.ts";
import { Legs } from "../../src/analysis/tour/legs.ts";
import { LocalSearch } from "../../src/analysis/tour/local-search.ts";
import { TourSearch } from "../../src/analysis/tour/search.ts";
import { readTour } from "../../src/formats/index.ts";
import { atOnce } from "../../src/problem/paced.ts";
import { Budget } from "../../src/solver/budget.ts";
import { seededRandom } from "../../src/solver/random.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";
import { expectRefusal, FROZEN, square, sum } from "./support.ts";

/** Held and Karp's recursion over subsets: the least cost of any tour, or Infinity. */
function shortest(costs) {
  const n = costs.length;
  const best = new Float64Array(n << n).fill(Infinity);
  best[n] = 0;
  for (let set = 1; set < 1 << n; set += 2) {
    for (let last = 0; last < n; last++) {
      for (let next = 1; next < n && best[set * n + last] < Infinity; next++) {
        const state = (set | (1 << next)) * n + next;
        if (!(set & (1 << next))) best[state] = Math.min(best[state], best[set * n + last] + costs[last][next]);
      }
    }
  }
  return Math.min(...costs.map((row, last) => (last ? best[((1 << n) - 1) * n + last] + row[0] : Infinity)));
}

function checkTour(distances, { tour, total }) {
  expect(tour.toSorted((a, b) => a - b)).toEqual([...distances.keys()]);
  const legs = tour.map((from, i) => distances[from][tour[(i + 1) % tour.length]]);
  expect(legs).not.toContain(null);
  expect(sum(legs)).toBeCloseTo(total, 7);
}

function plane(n, seed) {
  const dice = diceOf(seed);
  const points = Array.from({ length: n }, () => [1e4 * dice.unit(), 1e4 * dice.unit()]);
  return square(n, (i, j) => Math.round(Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1])));
}

const mirrored = (rows) => square(rows.length, (i, j) => rows[Math.min(i, j)][Math.max(i, j)]);

test("agrees with dynamic programming: either symmetry and sense, ties, negatives, decimals, forbidden legs", () => {
  const seen = { infeasible: 0, cut: 0, branched: 0 };
  forSeeds(400, (seed) => {
    const dice = diceOf(seed);
    const n = dice.chance(0.7) ? 9 + dice.below(4) : 2 + dice.below(7);
    const draw = dice.oneOf([() => dice.below(3), () => dice.below(200) - 50, () => dice.below(999) / 100, dice.unit]);
    const forbidden = dice.oneOf([0, 0, 0.3, 0.6]);
    const drawn = square(n, () => (dice.chance(forbidden) ? null : draw()));
    const distances = dice.chance(0.5) ? mirrored(drawn) : drawn;
    const sign = dice.oneOf([1, -1]);
    const optimum = sign * shortest(distances.map((row) => row.map((d) => (d === null ? Infinity : sign * d))));
    const answer = tourAnswerSchema.parse(solveTour({ distances, sense: sign > 0 ? "min" : "max" }));
    expect(answer.status).toBe(Number.isFinite(optimum) ? "optimal" : "infeasible");
    seen.infeasible += answer.status === "infeasible";
    seen.cut += answer.stats.cuts > 0;
    seen.branched += answer.stats.nodes > 1;
    if (answer.status === "infeasible") return;
    expect(answer.total).toBeCloseTo(optimum, 7);
    checkTour(distances, answer);
    const [rows, columns] = answer.reduction.constants;
    const reduced = distances.flatMap((row, i) =>
      row.map((d, j) => (d === null || i === j ? 0 : d - rows[i] - columns[j])),
    );
    expect(Math.min(...reduced.map((value) => sign * value))).toBeGreaterThan(-1e-9);
    expect(sum([...rows, ...columns])).toBeCloseTo(answer.reduction.bound, 7);
    if (answer.symmetric) expect(rows).toEqual(columns);
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});

// Local search finds nearly every small optimum by itself, which would hide a search that cuts off too much.
test("the search alone, from a poor tour, reaches the same optimum", () => {
  let nodes = 0;
  forSeeds(30, (seed) => {
    const dice = diceOf(seed);
    const n = dice.oneOf([12, 30, 40]);
    const symmetric = dice.chance(0.5);
    const noise = square(n, () => dice.below(symmetric ? 1 : 3000));
    const distances = plane(n, seed).map((row, i) => row.map((d, j) => d + noise[i][j]));
    const costs = Float64Array.from(distances.flat(), (d, leg) => (leg % (n + 1) === 0 ? NaN : d));
    const grain = { whole: true, exactUpTo: 2 ** 53, leastMagnitude: 1 };
    const legs = new Legs(costs, new Float64Array(2 * n), { symmetric, grain });
    const budget = new Budget({ workLimit: 1e10 });
    const local = Object.assign(new LocalSearch(legs, budget, seededRandom(1)), { descend() {}, *iterate() {} });
    local.start();
    const search = new TourSearch({ legs, local, budget, seed, maxBytes: 2 ** 30, isCloseEnough: () => false });
    expect(atOnce(search.run())).toBeNull();
    expect(legs.length).toBe(n === 12 ? shortest(distances) : solveTour({ distances }).total);
    nodes += search.counts.nodes;
  });
  expect(nodes).toBeGreaterThan(50);
});

test("the Petersen graph has no tour, although every subtour condition can be met", () => {
  const joined = (i, j) => (j < 5 ? [1, 4].includes(j - i) : i < 5 ? j === i + 5 : [2, 3].includes(j - i));
  const graph = (otherwise) => mirrored(square(10, (i, j) => (joined(i, j) ? 1 : otherwise)));
  expect(solveTour({ distances: graph(null) })).toMatchObject({ status: "infeasible", tour: [] });
  expect(solveTour({ distances: graph(2) })).toMatchObject({ status: "optimal", total: 11 });
});

test("a hundred places are proved, and shifting the legs of each place makes an asymmetric twin", () => {
  const distances = plane(100, 7);
  const answer = solveTour({ distances });
  expect(answer).toMatchObject({ status: "optimal", symmetric: true, stats: { proof: "exact" } });
  checkTour(distances, answer);
  const small = plane(45, 8);
  const twin = solveTour({ distances: small.map((row, i) => row.map((d) => d + i)) });
  const total = solveTour({ distances: small }).total + sum([...small.keys()]);
  expect(twin).toMatchObject({ status: "optimal", symmetric: false, total });
});

test("any limit leaves a tour and a valid bound, the same each time", () => {
  const distances = plane(80, 3);
  const { total: optimum } = solveTour({ distances });
  for (const options of [
    { workLimit: 1 },
    { workLimit: 5e6 },
    { workLimit: 2e7 },
    { timeLimitMs: 10 },
    { gap: 0.05 },
  ]) {
    const answer = solveTour({ distances, options }, FROZEN);
    checkTour(distances, answer);
    expect(answer.bound).toBeLessThanOrEqual(optimum);
    expect(answer.total).toBeLessThan(1.1 * optimum);
    expect(answer.status).toBe(answer.stats.limit ? "feasible" : "optimal");
    expect(solveTour({ distances, options }, FROZEN)).toEqual(answer);
  }
  expect(solveTour({ distances }, { cancelled: () => true }).stats.limit).toBe("cancelled");
});

test("neither 1e32 for never nor a large offset blurs small differences", () => {
  forSeeds(20, (seed) => {
    const dice = diceOf(seed);
    const distances = square(10, (i, j) => (j !== (i + 1) % 10 && dice.chance(0.4) ? 1e32 : dice.below(50)));
    expect(solveTour({ distances })).toMatchObject({ status: "optimal", total: shortest(distances) });
    const far = square(10, () => 1e13 + dice.below(9));
    expect(solveTour({ distances: far })).toMatchObject({ total: shortest(far), stats: { proof: "exact" } });
  });
});

test("one and two places, and names", () => {
  expect(solveTour({ distances: [[7]] })).toMatchObject({ status: "optimal", total: 0, tour: [0] });
  const answer = solveTour({
    distances: [
      [0, 0.1],
      [0.2, 0],
    ],
    names: ["A", "B"],
  });
  expect(answer).toMatchObject({ status: "optimal", total: 0.3, names: ["A", "B"] });
  const stranded = solveTour({ distances: square(3, (i) => (i === 1 ? null : 1)), names: ["A", "B", "C"] });
  expect(stranded.reason).toMatch(/\bB\b/);
});

test("takes a TSPLIB file as it is read", () => {
  const text =
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\nEOF\n";
  const { read, ...request } = readTour({ bytes: new TextEncoder().encode(text) });
  expect(solveTour(request)).toMatchObject({ status: "optimal", total: 14, tour: [0, 2, 1, 3] });
});

test.each([
  [{ distances: [] }, "distances"],
  [{ distances: [1, 2, 3, 4] }, "distances"],
  [{ distances: [[0, 1], [1]] }, "distances[1]"],
  [
    {
      distances: [
        [0, "far"],
        [1, 0],
      ],
    },
    "distances[0][1]",
  ],
  [{ distances: new Array(1001).fill([]) }, "distances"],
  [{ distances: square(2, () => 1), names: ["A"] }, "names"],
  [{ distances: square(2, () => 1), names: ["A", "A"] }, "names[1]"],
])("refuses a malformed request (%#)", (request, field) => expectRefusal(() => solveTour(request), field));

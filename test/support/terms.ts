// Random terms and points over a problem, and the full table that they stand for, worked out from the contract alone.
import { diceOf, SCORES } from "./random-problems.ts";
import { sum, tuplesOf } from "./tables.ts";

const radians = (degrees) => (degrees * Math.PI) / 180;
const unitVector = ([latitude, longitude]) => [
  Math.cos(radians(latitude)) * Math.cos(radians(longitude)),
  Math.cos(radians(latitude)) * Math.sin(radians(longitude)),
  Math.sin(radians(latitude)),
];

/** Of points in the plane. `all` are those of the whole term. */
const DISTANCES = {
  euclidean: ([x, y]) => Math.sqrt(x * x + y * y),
  squared: ([x, y]) => x * x + y * y,
  manhattan: ([x, y]) => Math.abs(x) + Math.abs(y),
  haversine(_, a, b) {
    const [u, v] = [unitVector(a), unitVector(b)];
    return 2 * 6371 * Math.asin(Math.hypot(...u.map((own, i) => own - v[i])) / 2);
  },
  mahalanobis([x, y], _, __, all) {
    const means = [0, 1].map((i) => sum(all.map((point) => point[i])) / all.length);
    const covariance = (i, j) =>
      sum(all.map((point) => (point[i] - means[i]) * (point[j] - means[j]))) / (all.length - 1);
    const [xx, xy, yy] = [covariance(0, 0), covariance(0, 1), covariance(1, 1)];
    return Math.sqrt((yy * x * x - 2 * xy * x * y + xx * y * y) / (xx * yy - xy * xy));
  },
};

/** The same problem with a table for every two dimensions of a distance. */
export function withTables(problem) {
  const terms = problem.terms.flatMap((term) => {
    const { over, distance, within = Infinity, round, weight } = term;
    if (!distance) return term;
    const pointsOf = (d) => problem.dimensions[d].points;
    const all = over.flatMap(pointsOf);
    const between = (a, b) => {
      const apart = DISTANCES[distance]([a[0] - b[0], a[1] - b[1]], a, b, all);
      return apart > within ? null : round ? Math.round(apart) : apart;
    };
    return over.flatMap((second, i) =>
      over.slice(0, i).map((first) => ({
        over: [first, second],
        weight,
        scores: pointsOf(first).map((a) => pointsOf(second).map((b) => between(a, b))),
      })),
    );
  });
  return {
    ...problem,
    terms,
    dimensions: problem.dimensions.map(({ points, ...own }) => ({ size: points?.length, ...own })),
  };
}

/** `outline` has dimensions with sizes. Its scores give way to tables over one, two or three dimensions, or distances. */
export function withRandomTerms(outline, seed) {
  const dice = diceOf(seed + 31);
  const { scores: _, cells: __, ...problem } = outline;
  const sizes = problem.dimensions.map(({ size }) => size);
  const all = [...sizes.keys()];
  const draw = SCORES[dice.oneOf(["ties", "signed", "decimal", "float"])];
  const coordinate = dice.oneOf([() => dice.below(9), () => 80 * dice.unit()]);
  const table = (over) => ({
    over: dice.chance(0.3) ? over.toReversed() : over,
    scores: tuplesOf(over.map((d) => sizes[d])).map(() => (dice.chance(0.05) ? null : draw(dice))),
    weight: dice.oneOf([1, 1, -2, 0.5]),
  });
  const distance = (over) => {
    const name = dice.oneOf(
      Object.keys(DISTANCES).filter((own) => own !== "mahalanobis" || sum(over.map((d) => sizes[d])) > 6),
    );
    const far = { squared: 900.5, haversine: 3000, mahalanobis: 2.1 }[name] ?? 40.5;
    return {
      over,
      distance: name,
      round: dice.chance(0.5),
      weight: dice.oneOf([1, 1, -1, 0.1]),
      ...(dice.chance(0.3) && { within: far }),
    };
  };
  const layouts = [
    () => [distance(dice.chance(0.5) ? all : all.toReversed())],
    () => all.slice(1).map((d) => dice.oneOf([table, distance])([d - 1, d])),
    () => all.flatMap((b) => all.slice(0, b).flatMap((a) => (b === 1 || dice.chance(0.7) ? table([a, b]) : []))),
    () => [table(all.slice(-3)), table([0, 1])],
  ];
  const terms = [
    ...(sizes.length === 2 ? layouts[0] : dice.oneOf(layouts))(),
    ...(dice.chance(0.3) ? [table([dice.oneOf(all)])] : []),
  ];
  const dimensions = problem.dimensions.map((own) => ({
    ...own,
    points: Array.from({ length: own.size }, () => [coordinate(), coordinate()]),
  }));
  return { ...problem, dimensions, terms };
}

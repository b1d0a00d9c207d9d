/** Seeded generators of the benchmark families that have structure. docs/performance.md defines them. */
import type { ListedCell, Problem } from "../src/index.ts";
import { generator, uniform } from "./families.ts";

/** Two reports may share a cell if they are no further apart than this. */
const GATE = 5;
const DETECTION_CHANCE = 0.9;

interface Report {
  readonly sensor: number;
  readonly member: number;
  readonly x: number;
  readonly y: number;
}

export interface TrackOptions {
  /** The square's side over the root of the number of targets: 10 is easy, and 5 crowded. */
  readonly spacing?: number;
  /** States nobody as a last member of each dimension, not as null. */
  readonly dummies?: boolean;
}

/** Each sensor's reports, shuffled so that their order says nothing of the targets. */
function drawReports(targets: number, sensors: number, side: number, random: () => number): Report[][] {
  const noise = (): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const anywhere = (): number[] => [side * random(), side * random()];
  const places = Array.from({ length: targets }, anywhere);
  return Array.from({ length: sensors }, (_, sensor) => {
    const seen = places.filter(() => random() < DETECTION_CHANCE).map(([x, y]) => [x + noise(), y + noise()]);
    const points = seen.concat(Array.from({ length: Math.round(targets / 10) }, anywhere));
    for (let i = points.length - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [points[i], points[j]] = [points[j], points[i]];
    }
    return points.map(([x, y], member) => ({ sensor, member, x, y }));
  });
}

/** Files the reports in squares as wide as the gate, and gives a look-up of the nine squares around a report. */
function gridOf(reports: readonly Report[]): (report: Report) => Report[] {
  const stride = 2 ** 14;
  const squareOf = ({ x, y }: Report): number => Math.floor(x / GATE) * stride + Math.floor(y / GATE);
  const around = [-stride, 0, stride].flatMap((step) => [step - 1, step, step + 1]);
  const squares = Map.groupBy(reports, squareOf);
  return (report) => around.flatMap((step) => squares.get(squareOf(report) + step) ?? []);
}

function trackScore(group: readonly Report[]): number {
  const meanX = group.reduce((sum, { x }) => sum + x, 0) / group.length;
  const meanY = group.reduce((sum, { y }) => sum + y, 0) / group.length;
  const scatter = group.reduce((sum, { x, y }) => sum + (x - meanX) ** 2 + (y - meanY) ** 2, 0);
  // Adding zero turns -0 into 0.
  return Math.round(100 * (scatter / 2 - 4 * (group.length - 1))) + 0;
}

/** Reports of `targets` targets from `sensors` sensors, each to be used once. Both forms of a seed have one optimum. */
export function track(targets: number, sensors: number, seed: number, options: TrackOptions = {}): Problem {
  const { spacing = 10, dummies = false } = options;
  const bySensor = drawReports(targets, sensors, spacing * Math.sqrt(targets), generator(seed));
  const reports = bySensor.flat();
  const near = gridOf(reports);
  const nobody = bySensor.map((own) => (dummies ? own.length : null));
  const cells: ListedCell[] = [];

  /** Lists `group` with `last` added, and all that it grows into by reports of later sensors among `others`. */
  const extend = (group: readonly Report[], last: Report, others: readonly Report[]): void => {
    const grown = [...group, last];
    const at = [...nobody];
    for (const { sensor, member } of grown) at[sensor] = member;
    cells.push({ at, score: trackScore(grown) });
    const fitting = others.filter(
      ({ sensor, x, y }) => sensor > last.sensor && (x - last.x) ** 2 + (y - last.y) ** 2 <= GATE ** 2,
    );
    for (const next of fitting) extend(grown, next, fitting);
  };
  for (const report of reports) extend([], report, near(report));

  if (!dummies) return { sense: "min", dimensions: bySensor.map(({ length }) => ({ size: length })), cells };
  cells.push({ at: nobody, score: 0 });
  const dimensions = bySensor.map(({ length }) => ({
    size: length + 1,
    frequencies: Array.from({ length: length + 1 }, (_, i) => (i < length ? 1 : reports.length - length)),
  }));
  return { sense: "min", dimensions, cells };
}

const DAYS = 28;
/** For each kind of shift: the share of the nurses that it needs, and the most of it that one nurse works. */
const SHIFT_SHARES = [0.3, 0.22, 0.15];
const SHIFT_LIMITS = [10, 8, 5];

/** Four weeks of three shifts. With few nurses, some seeds have no assembly. */
export function roster(nurses: number, seed: number): Problem {
  const random = generator(seed);
  const shifts = SHIFT_SHARES.length;
  const preference = (): number | null => (random() < 0.1 ? null : Math.floor(10 * random()));
  const scores = Array.from({ length: nurses * DAYS * shifts }, preference);
  const needs = Array.from({ length: DAYS }, () =>
    SHIFT_SHARES.map((share) => Math.round(nurses * share * (0.9 + 0.2 * random()))),
  );
  return {
    sense: "max",
    dimensions: [
      { name: "nurse", size: nurses, minimums: 17, frequencies: 20 },
      { name: "day", size: DAYS, fill: "any" },
      { name: "shift", size: shifts, fill: "any" },
    ],
    scores,
    constraints: [
      { each: ["nurse", "day"], op: "<=", value: 1 },
      { each: ["nurse", "shift"], op: "<=", value: Array.from({ length: nurses }, () => [...SHIFT_LIMITS]) },
      { each: ["day", "shift"], op: "=", value: needs },
    ],
  };
}

/** The cheapest Latin square of order `size`. */
export function latin(size: number, seed: number): Problem {
  return {
    sense: "min",
    dimensions: [0, 1, 2].map(() => ({ size, frequencies: size })),
    scores: uniform([size, size, size], seed, 99).scores,
    constraints: [0, 1, 2].map((left) => ({ each: [0, 1, 2].filter((d) => d !== left), op: "=", value: 1 })),
  };
}

/** Scores from 1 to 100, so that in a large problem very many cells share the best. */
export function ties(size: number, k: number, seed: number): Problem {
  const random = generator(seed);
  const scores = new Uint8Array(size ** k);
  for (let cell = 0; cell < scores.length; cell++) scores[cell] = 1 + Math.floor(100 * random());
  return { sense: "min", dimensions: Array.from({ length: k }, () => ({ size })), scores };
}

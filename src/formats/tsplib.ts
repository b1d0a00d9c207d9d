/** TSPLIB95 files of type TSP and ATSP: "KEYWORD: value" lines, then sections of numbers. Nodes count from 1. */
import { InputError, quote } from "../problem/errors.ts";
import type { Distance } from "../problem/metrics.ts";
import { finiteScore } from "./numerals.ts";
import { decimalNumber } from "./options.ts";
import { type Axis, checkCells, checkFields, type Dataset, type Reading } from "./reading.ts";
import { METRICS, type Metric, type Point } from "./tsplib-metrics.ts";

interface Entry {
  readonly line: number;
  readonly value: string;
  readonly numbers: number[];
}
type Entries = Map<string, Entry>;

/** The columns that row i of n lists, from and up to. A triangle by columns is the opposite one by rows. */
type Span = (i: number, n: number) => [from: number, to: number];
const SPANS = new Map<string, Span>([
  ["FULL_MATRIX", (_, n) => [0, n]],
  ["UPPER_ROW", (i, n) => [i + 1, n]],
  ["LOWER_COL", (i, n) => [i + 1, n]],
  ["UPPER_DIAG_ROW", (i, n) => [i, n]],
  ["LOWER_DIAG_COL", (i, n) => [i, n]],
  ["LOWER_ROW", (i) => [0, i]],
  ["UPPER_COL", (i) => [0, i]],
  ["LOWER_DIAG_ROW", (i) => [0, i + 1]],
  ["UPPER_DIAG_COL", (i) => [0, i + 1]],
]);

/** The types that are one of our distances, rounded. */
const ROUNDED_DISTANCES = new Map<string, Distance>([
  ["EUC_2D", "euclidean"],
  ["EUC_3D", "euclidean"],
  ["MAN_2D", "manhattan"],
  ["MAN_3D", "manhattan"],
]);

/** Sections that restrict the tour. To skip one would be to solve another problem. */
const RESTRICTIONS = ["FIXED_EDGES_SECTION", "FIXED_EDGES", "EDGE_DATA_SECTION", "DEMAND_SECTION", "DEPOT_SECTION"];

export function readTsplib(text: string, reading: Reading): Dataset {
  const entries = scan(text, reading);
  if (entries.has("TYPE")) keyword(entries, "TYPE", ["TSP", "ATSP"]);
  for (const section of RESTRICTIONS) {
    const entry = entries.get(section);
    if (entry) throw refuse(entry, `${section} is not supported; remove it to find the best unrestricted tour`);
  }
  const dimension = required(entries, "DIMENSION");
  const n = decimalNumber(dimension.value) ?? NaN;
  if (!Number.isInteger(n) || n < 1)
    throw refuse(dimension, `expected a number of nodes, found ${quote(dimension.value)}`);

  const type = keyword(entries, "EDGE_WEIGHT_TYPE", ["EXPLICIT", ...METRICS.keys()]);
  const metric = METRICS.get(type);
  const axis = (name: string): Axis => ({ name, size: n, members: Array.from({ length: n }, (_, i) => String(i + 1)) });
  reading.findings.notes.push(`Distances are ${type}, and nodes are named by their numbers from 1.`);
  const distance = reading.keepsPoints && ROUNDED_DISTANCES.get(type);
  if (metric && distance) {
    const points = pointsOf(entries, n, metric);
    return { axes: [axis("node")], layers: [], places: { points, distance, round: true } };
  }
  checkCells(n * n, reading.limits);
  const values = metric ? measured(pointsOf(entries, n, metric), metric) : explicit(entries, n);
  const place = (): string => (metric ? "NODE_COORD_SECTION" : "EDGE_WEIGHT_SECTION");
  for (let cell = 0; cell < values.length; cell++) {
    values[cell] = cell % (n + 1) === 0 ? NaN : finiteScore(values[cell], reading, place);
  }
  return { axes: ["from", "to"].map(axis), layers: [{ values }] };
}

const refuse = ({ line }: { line: number }, cause: string): InputError =>
  new InputError("invalid_file", `line ${line}`, cause);

function scan(text: string, { limits }: Reading): Entries {
  const entries: Entries = new Map();
  let section: Entry | undefined;
  for (const [index, content] of text.split("\n").entries()) {
    const line = index + 1;
    const [, word = "", colon, rest] = /^\s*(?:([a-z]\w*)\s*(:?))?(.*)/is.exec(content) as RegExpExecArray;
    const key = word.toUpperCase();
    if (key === "EOF") break;
    if (key) {
      const opens = key.endsWith("_SECTION") || RESTRICTIONS.includes(key);
      if (section && !opens && !colon) throw refuse({ line }, `expected a number, found ${quote(word)}`);
      if (entries.has(key) && key !== "COMMENT") throw refuse({ line }, `${key} is given twice; keep one`);
      entries.set(key, { line, value: rest.trim(), numbers: [] });
      section = opens ? entries.get(key) : undefined;
      if (!opens) continue;
    }
    for (const [token] of rest.matchAll(/\S+/g)) {
      const value = decimalNumber(token);
      if (!section) throw refuse({ line }, `expected a keyword, such as NODE_COORD_SECTION, found ${quote(token)}`);
      if (value === undefined) throw refuse({ line }, `expected a number, found ${quote(token)}`);
      checkFields(section.numbers.push(value), limits);
    }
  }
  return entries;
}

function required(entries: Entries, key: string): Entry {
  const entry = entries.get(key);
  if (!entry) throw new InputError("invalid_file", "file", `this TSPLIB file has no ${key}; add it`);
  return entry;
}

function keyword(entries: Entries, key: string, known: string[]): string {
  const entry = required(entries, key);
  const value = entry.value.split(/\s/)[0].toUpperCase();
  if (known.includes(value)) return value;
  throw refuse(entry, `${key} ${quote(entry.value)} is not supported; use one of ${known.join(", ")}`);
}

function numbersOf(entries: Entries, key: string, count: number, things: string): Entry {
  const section = required(entries, key);
  if (section.numbers.length === count) return section;
  const cause = `${key} holds ${section.numbers.length} numbers, but ${things} take ${count}; check DIMENSION`;
  throw new InputError("shape_mismatch", `line ${section.line}`, cause);
}

function explicit(entries: Entries, n: number): Float64Array {
  const format = keyword(entries, "EDGE_WEIGHT_FORMAT", [...SPANS.keys()]);
  const spans = Array.from({ length: n }, (_, i) => (SPANS.get(format) as Span)(i, n));
  const count = spans.reduce((sum, [from, to]) => sum + to - from, 0);
  const { numbers } = numbersOf(entries, "EDGE_WEIGHT_SECTION", count, `${n} nodes as ${format}`);
  if (format === "FULL_MATRIX") return Float64Array.from(numbers);
  const values = new Float64Array(n * n);
  let next = 0;
  spans.forEach(([from, to], i) => {
    for (let j = from; j < to; j++) values[i * n + j] = values[j * n + i] = numbers[next++];
  });
  return values;
}

function pointsOf(entries: Entries, n: number, { coordinates }: Metric): Point[] {
  const stride = 1 + coordinates;
  const section = numbersOf(entries, "NODE_COORD_SECTION", n * stride, `${n} nodes with ${coordinates} coordinates`);
  const points: Point[] = [];
  for (let at = 0; at < n * stride; at += stride) {
    const [node, ...point] = section.numbers.slice(at, at + stride);
    if (!Number.isInteger(node) || node < 1 || node > n || points[node - 1]) {
      throw refuse(section, `node ${node} is out of place; number the nodes from 1 to ${n}, each once`);
    }
    points[node - 1] = point;
  }
  return points;
}

function measured(points: readonly Point[], { distance }: Metric): Float64Array {
  const n = points.length;
  const values = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) values[i * n + j] = values[j * n + i] = distance(points[i], points[j]);
  }
  return values;
}

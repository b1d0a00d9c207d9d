/** The published formats of sparse problems: Matrix Market, and DIMACS `asn` and `min`. What is not listed is forbidden. */
import { InputError, quote } from "../problem/errors.ts";
import { type CellLimit, cellRules } from "./cell-limits.ts";
import { finiteScore } from "./numerals.ts";
import { decimalNumber } from "./options.ts";
import { type Axis, checkCells, type Dataset, type Reading } from "./reading.ts";
import { checkMembers } from "./request.ts";

interface Line {
  readonly place: string;
  readonly words: string[];
}

function* linesOf(text: string, comment: RegExp): Generator<Line> {
  let line = 0;
  for (const [content] of text.matchAll(/^.*$/gm)) {
    line++;
    const trimmed = content.trim();
    if (trimmed !== "" && !comment.test(trimmed)) yield { place: `line ${line}`, words: trimmed.split(/\s+/) };
  }
}

/** The numbers of a line from word `from` on, which must be those that `expected` names. */
function numbersOn({ place, words }: Line, from: number, expected: readonly string[]): number[] {
  const numbers = words.slice(from).flatMap((word) => decimalNumber(word) ?? []);
  if (numbers.length === expected.length && words.length === from + numbers.length) return numbers;
  throw new InputError("invalid_file", place, `expected ${expected.join(", ")}, found ${quote(words.join(" "))}`);
}

function checkIndex(index: number, size: number, what: string, { place }: Line): void {
  if (Number.isInteger(index) && index >= 1 && index <= size) return;
  throw new InputError("invalid_file", place, `expected a ${what} from 1 to ${size}, found ${index}`);
}

function checkCount(found: number, declared: number, things: string): void {
  if (found !== declared)
    throw new InputError("shape_mismatch", "file", `it declares ${declared} ${things}, but holds ${found}`);
}

const numbered = (numbers: readonly number[]): Axis => ({ size: numbers.length, members: numbers.map(String) });

class Entries {
  private readonly scores = new Map<number, number>();
  private readonly axes: Axis[];
  private readonly reading: Reading;

  constructor(axes: Axis[], reading: Reading) {
    this.axes = axes;
    this.reading = reading;
  }

  add(row: number, column: number, score: number, { place }: Line): void {
    const cell = row * this.axes[1].size + column;
    if (this.scores.has(cell)) throw new InputError("duplicate", place, "this pair is listed twice; keep one");
    checkCells(
      this.scores.set(
        cell,
        finiteScore(score, this.reading, () => place),
      ).size,
      this.reading.limits,
    );
  }

  dataset(): Dataset {
    const [{ axes }, width] = [this, this.axes[1].size];
    const listed = [(cell: number) => Math.floor(cell / width), (cell: number) => cell % width].map((at) =>
      Int32Array.from(this.scores.keys(), at),
    );
    return { axes, listed, layers: [{ values: Float64Array.from(this.scores.values()) }] };
  }
}

export const isMatrixMarket = (start: string): boolean => /^%%MatrixMarket\b/i.test(start);

export function readMatrixMarket(text: string, reading: Reading): Dataset {
  const banner =
    /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)/i;
  const [, storage, field, symmetry] = banner.exec(text)?.map((word) => word.toLowerCase()) ?? [];
  const lines = linesOf(text, /^%/);
  const sizes: Line | undefined = lines.next().value;
  if (!storage || !sizes) {
    throw new InputError(
      "invalid_file",
      "line 1",
      "expected the banner of a real, integer or pattern matrix, and then its sizes",
    );
  }
  const isDense = storage === "array";
  const [height, width, count] = numbersOn(sizes, 0, ["rows", "columns", ...(isDense ? [] : ["entries"])]);
  for (const size of [height, width])
    checkIndex(size, symmetry === "general" ? 2 ** 31 : Math.min(height, width), "size", sizes);
  checkMembers([height, width]);
  checkCells(height + width, reading.limits);
  const entries = new Entries(
    [height, width].map((size) => numbered(Array.from({ length: size }, (_, i) => i + 1))),
    reading,
  );
  // An array runs down its columns, from the diagonal if only a triangle is stored.
  const topOf = (column: number): number => (symmetry === "general" ? 1 : column + Number(symmetry !== "symmetric"));
  let [row, column, found] = [topOf(1) - 1, 1, 0];
  for (const line of lines) {
    const numbers = numbersOn(line, 0, [
      ...(isDense ? [] : ["row", "column"]),
      ...(field === "pattern" ? [] : ["score"]),
    ]);
    [row, column] = !isDense ? numbers : row < height ? [row + 1, column] : [topOf(column + 1), column + 1];
    checkIndex(row, height, "row", line);
    checkIndex(column, width, "column", line);
    const score = field === "pattern" ? 1 : numbers[numbers.length - 1];
    entries.add(row - 1, column - 1, score, line);
    if (symmetry !== "general" && row !== column)
      entries.add(column - 1, row - 1, symmetry === "symmetric" ? score : -score, line);
    found++;
  }
  const stored = symmetry === "general" ? height * width : (height * (height + 3 - 2 * topOf(1))) / 2;
  checkCount(found, isDense ? stored : count, "entries");
  return entries.dataset();
}

export const isDimacs = (text: string): boolean =>
  /^p[ \t]+(asn|min)[ \t]+\d+[ \t]+\d+[ \t]*$/m.test(text.slice(0, 65_536));

/** In `asn` the nodes with an `n` line are the rows. In `min` those that supply are, and every arc must lead from one to a demand. */
export function readDimacs(text: string, reading: Reading): Dataset {
  const [problem, ...lines] = linesOf(text, /^c/);
  const kind = problem?.words[0] === "p" ? problem.words[1] : undefined;
  if (kind !== "asn" && kind !== "min")
    throw new InputError(
      "invalid_file",
      problem?.place ?? "file",
      'expected "p asn" or "p min", with the numbers of nodes and arcs',
    );
  const [nodeCount, arcCount] = numbersOn(problem, 2, ["nodes", "arcs"]);
  checkIndex(nodeCount, 2 ** 31, "number of nodes", problem);
  checkMembers([nodeCount]);
  checkCells(nodeCount, reading.limits);
  const supplies = new Float64Array(nodeCount + 1).fill(kind === "asn" ? -1 : 0, 1);
  const arcs = lines.filter(({ words }) => words[0] === "a");
  for (const line of lines.filter(({ words }) => words[0] !== "a")) {
    if (line.words[0] !== "n")
      throw new InputError("invalid_file", line.place, `expected c, n or a, found ${quote(line.words[0])}`);
    const [node, supply = 1] = numbersOn(line, 1, kind === "asn" ? ["node"] : ["node", "supply"]);
    checkIndex(node, nodeCount, "node", line);
    supplies[node] = supply;
  }
  checkCount(arcs.length, arcCount, "arcs");
  const sides = [1, -1].map((sign) => [...supplies.keys()].filter((node) => sign * supplies[node] > 0));
  if (sides.some(({ length }) => length === 0))
    throw new InputError("invalid_file", "file", "its n lines leave no node on one of the two sides");
  const places = new Map(sides.flatMap((nodes) => nodes.map((node, i): [number, number] => [node, i])));
  const axes = sides.map((nodes) => ({
    ...numbered(nodes),
    ...(kind === "min" && { frequencies: nodes.map((node) => Math.abs(supplies[node])) }),
  }));
  const entries = new Entries(axes, reading);
  const limits: CellLimit[] = [];
  for (const line of arcs) {
    const [tail, head, ...rest] = numbersOn(line, 1, [
      "tail",
      "head",
      ...(kind === "min" ? ["lower limit", "capacity"] : []),
      "cost",
    ]);
    for (const node of [tail, head]) checkIndex(node, nodeCount, "node", line);
    if (!(supplies[tail] > 0 && supplies[head] < 0)) {
      const cause = `flow would pass through node ${supplies[tail] > 0 ? head : tail}, so the network is not bipartite`;
      throw new InputError("invalid_file", line.place, `${cause}; every arc must lead from a supply to a demand`);
    }
    const at = [tail, head].map((node) => Number(places.get(node)));
    entries.add(at[0], at[1], rest[rest.length - 1], line);
    if (kind === "min")
      limits.push({
        at,
        least: rest[0],
        most: rest[1] < 0 ? Infinity : rest[1],
        reach: Math.min(supplies[tail], -supplies[head]),
      });
  }
  return { ...entries.dataset(), stated: cellRules(limits) };
}

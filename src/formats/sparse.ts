/** The published formats of sparse problems: Matrix Market, and DIMACS `asn` and `min`. What is not listed is forbidden. */
import { InputError, quote } from "../problem/errors.ts";
import { type CellLimit, cellRules } from "./cell-limits.ts";
import { finiteScore } from "./numerals.ts";
import { decimalNumber } from "./options.ts";
import { type Axis, checkCells, type Dataset, type Reading } from "./reading.ts";
import { findRepeat } from "./repeats.ts";
import { checkMembers } from "./request.ts";

interface Line {
  readonly number: number;
  readonly words: string[];
}

const placeOf = ({ number }: Pick<Line, "number">): string => `line ${number}`;

/** The lines that are neither blank nor begin with `comment`. */
function* linesOf(text: string, comment: string): Generator<Line> {
  for (let [start, number] = [0, 1]; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const content = text.slice(start, end).trim();
    start = end;
    if (content !== "" && content[0] !== comment) yield { number, words: content.split(/\s+/) };
  }
}

/** The numbers of a line from word `from` on, which must be those that `expected` names. */
function numbersOn(line: Line, from: number, expected: readonly string[]): number[] {
  const { words } = line;
  const numbers = expected.map((_, i) => decimalNumber(words[from + i] ?? "") ?? NaN);
  if (words.length === from + numbers.length && !numbers.includes(NaN)) return numbers;
  throw new InputError(
    "invalid_file",
    placeOf(line),
    `expected ${expected.join(", ")}, found ${quote(words.join(" "))}`,
  );
}

function checkIndex(index: number, size: number, what: string, line: Line): void {
  if (Number.isInteger(index) && index >= 1 && index <= size) return;
  throw new InputError("invalid_file", placeOf(line), `expected a ${what} from 1 to ${size}, found ${index}`);
}

function checkCount(found: number, declared: number, things: string): void {
  if (found !== declared)
    throw new InputError("shape_mismatch", "file", `it declares ${declared} ${things}, but holds ${found}`);
}

const numbered = (numbers: readonly number[]): Axis => ({ size: numbers.length, members: numbers.map(String) });

/** Cells in columns, with no object for each. */
class Entries {
  private readonly columns: Record<"rows" | "columns" | "scores" | "lines", number[]> = {
    rows: [],
    columns: [],
    scores: [],
    lines: [],
  };
  private readonly axes: Axis[];
  private readonly reading: Reading;

  constructor(axes: Axis[], reading: Reading) {
    this.axes = axes;
    this.reading = reading;
  }

  add(row: number, column: number, score: number, line: Line): void {
    const { rows, columns, scores, lines } = this.columns;
    rows.push(row);
    columns.push(column);
    scores.push(finiteScore(score, this.reading, () => placeOf(line)));
    checkCells(lines.push(line.number), this.reading.limits);
  }

  dataset(): Dataset {
    const { rows, columns, scores, lines } = this.columns;
    const listed = [new Int32Array(rows), new Int32Array(columns)];
    const [, later] = findRepeat(listed, this.axes) ?? [];
    if (later === undefined) return { axes: this.axes, listed, layers: [{ values: new Float64Array(scores) }] };
    throw new InputError("duplicate", placeOf({ number: lines[later] }), "this pair is listed twice; keep one");
  }
}

export const isMatrixMarket = (start: string): boolean => /^%%MatrixMarket\b/i.test(start);

export function readMatrixMarket(text: string, reading: Reading): Dataset {
  const banner =
    /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)/i;
  const [, storage, field, symmetry] = banner.exec(text)?.map((word) => word.toLowerCase()) ?? [];
  const lines = linesOf(text, "%");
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
  checkMembers([height, width], reading);
  checkCells(height + width, reading.limits);
  const entries = new Entries(
    [height, width].map((size) => numbered(Array.from({ length: size }, (_, i) => i + 1))),
    reading,
  );
  // An array runs down its columns, from the diagonal if only a triangle is stored.
  const topOf = (column: number): number => (symmetry === "general" ? 1 : column + Number(symmetry !== "symmetric"));
  let [row, column, found] = [topOf(1) - 1, 1, 0];
  const expected = [...(isDense ? [] : ["row", "column"]), ...(field === "pattern" ? [] : ["score"])];
  for (const line of lines) {
    const numbers = numbersOn(line, 0, expected);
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
  const lines = linesOf(text, "c");
  const problem: Line | undefined = lines.next().value;
  const kind = problem?.words[0] === "p" ? problem.words[1] : undefined;
  if (!problem || (kind !== "asn" && kind !== "min"))
    throw new InputError(
      "invalid_file",
      problem ? placeOf(problem) : "file",
      'expected "p asn" or "p min", with the numbers of nodes and arcs',
    );
  const [nodeCount, arcCount] = numbersOn(problem, 2, ["nodes", "arcs"]);
  checkIndex(nodeCount, 2 ** 31, "number of nodes", problem);
  checkMembers([nodeCount], reading);
  checkCells(nodeCount, reading.limits);
  const supplies = new Float64Array(nodeCount + 1).fill(kind === "asn" ? -1 : 0, 1);
  let arcs = 0;
  for (const line of lines) {
    if (line.words[0] === "a") {
      arcs++;
      continue;
    }
    if (line.words[0] !== "n")
      throw new InputError("invalid_file", placeOf(line), `expected c, n or a, found ${quote(line.words[0])}`);
    const [node, supply = 1] = numbersOn(line, 1, kind === "asn" ? ["node"] : ["node", "supply"]);
    checkIndex(node, nodeCount, "node", line);
    supplies[node] = supply;
  }
  checkCount(arcs, arcCount, "arcs");
  const sides = [1, -1].map((sign) => [...supplies.keys()].filter((node) => sign * supplies[node] > 0));
  if (sides.some(({ length }) => length === 0))
    throw new InputError("invalid_file", "file", "its n lines leave no node on one of the two sides");
  const places = new Int32Array(nodeCount + 1);
  for (const nodes of sides) for (const [i, node] of nodes.entries()) places[node] = i;
  const axes = sides.map((nodes) => ({
    ...numbered(nodes),
    ...(kind === "min" && { frequencies: nodes.map((node) => Math.abs(supplies[node])) }),
  }));
  const entries = new Entries(axes, reading);
  const limits: CellLimit[] = [];
  const expected = ["tail", "head", ...(kind === "min" ? ["lower limit", "capacity"] : []), "cost"];
  for (const line of linesOf(text, "c")) {
    if (line.words[0] !== "a") continue;
    const [tail, head, ...rest] = numbersOn(line, 1, expected);
    for (const node of [tail, head]) checkIndex(node, nodeCount, "node", line);
    if (!(supplies[tail] > 0 && supplies[head] < 0)) {
      const cause = `flow would pass through node ${supplies[tail] > 0 ? head : tail}, so the network is not bipartite`;
      throw new InputError("invalid_file", placeOf(line), `${cause}; every arc must lead from a supply to a demand`);
    }
    const at = [tail, head].map((node) => places[node]);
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

/** The short way for two lists with listed cells, whose members are each used once at most. */
import type { Answer } from "../../problem/answer.ts";
import { countListed } from "../../problem/cells.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { ListedPair } from "../../problem/plain.ts";
import { type CellColumns, isList, type ListedCell } from "../../problem/schema.ts";
import type { Budget } from "../budget.ts";
import { doublesOf, figureOf, giveBack, type MatchingKernel, takeKernel, wholesOf } from "../kernels/matching.ts";
import { type Matching, match, rematch } from "../network/matching.ts";
import { isWithinReach, provedAnswer, type Solved } from "./answer.ts";

/** In the kernel, for a cell that has to be sorted and for a member. Its addresses end at `most`. */
const BYTES = { cell: 28, member: 80, most: 2 ** 31 };

/** Where the kernel takes the members of the first dimension and of the second, and the scores. */
type Inlets = readonly [Int32Array, Int32Array, Float64Array];

/** `maxBytes` is the memory that the solve may use. */
export function* solveList(pair: ListedPair, budget: Budget, maxBytes: number): Paced<Answer | null> {
  const count = countListed(pair.cells);
  const bytes = BYTES.cell * count + BYTES.member * (pair.rows + pair.columns);
  if (bytes > Math.min(maxBytes, BYTES.most)) return null;
  const kernel = takeKernel();
  try {
    const [rows, columns] = [Math.min(pair.rows, pair.columns), Math.max(pair.rows, pair.columns)];
    const sign = pair.sense === "min" ? 1 : -1;
    kernel.begin(rows, columns, count);
    budget.spend(1000 + 12 * count);
    if (!load(kernel, pair, count) || !kernel.arrange(sign)) return null;
    const places = decimalPlaces(
      doublesOf(kernel, "costs", figureOf(kernel, "fractional") * figureOf(kernel, "count")),
    );
    const whole = places < Infinity;
    const scale = whole ? 10 ** places : 1;
    if (scale > 1) kernel.scaleCosts(scale);
    const matching = { kernel, rows, columns, whole };
    if (!isWithinReach(pair, figureOf(kernel, "largest") * scale, whole)) return null;
    const proved = (): Answer | null => {
      budget.spend(2 * count + 100 * (rows + columns));
      return provedAnswer(pair, solvedBy(pair, matching, sign * scale), sign * scale, whole, budget.work);
    };
    const resumed =
      pair.start && rows === columns && (yield* rematch(matching, pair.start, sign * scale, budget)) && proved();
    return resumed || ((yield* match(matching, budget)) ? proved() : null);
  } finally {
    giveBack(kernel);
  }
}

/** False for anything but indexes and scores. The kernel checks that the members exist. */
function load(kernel: MatchingKernel, { cells, rows, columns }: ListedPair, count: number): boolean {
  const [own, other] = [wholesOf(kernel, "rowOf", count), wholesOf(kernel, "columnOf", count)];
  const costs = doublesOf(kernel, "costs", count);
  const inlets: Inlets = rows > columns ? [other, own, costs] : [own, other, costs];
  return Array.isArray(cells) ? loadObjects(cells, inlets) : loadColumns(cells as CellColumns, inlets);
}

const isIndex = (value: unknown): value is number => typeof value === "number" && (value | 0) === value;

function loadObjects(cells: readonly ListedCell[], [first, second, scores]: Inlets): boolean {
  for (let j = 0; j < cells.length; j++) {
    const at = cells[j]?.at;
    if (!Array.isArray(at) || at.length !== 2) return false;
    const row = at[0];
    const column = at[1];
    const { score } = cells[j];
    if (!isIndex(row) || !isIndex(column)) return false;
    first[j] = row;
    second[j] = column;
    if (typeof score === "number" && !Number.isNaN(score)) scores[j] = score;
    else if (score === null) scores[j] = NaN;
    else return false;
  }
  return true;
}

function loadColumns({ at, scores, ...others }: CellColumns, inlets: Inlets): boolean {
  if (!Array.isArray(at) || at.length !== 2 || Object.keys(others).length > 0) return false;
  return [...at, scores].every((given: unknown, i) => {
    const into = inlets[i];
    if (!isList(given) || given.length !== into.length) return false;
    if (given instanceof Int32Array || (i === 2 && given instanceof Float64Array)) into.set(given);
    else {
      for (let j = 0; j < into.length; j++) {
        const value = given[j];
        if (i < 2 ? !isIndex(value) : value !== null && (typeof value !== "number" || Number.isNaN(value)))
          return false;
        into[j] = (value as number | null) ?? NaN;
      }
    }
    return true;
  });
}

/** A cost is its score times `factor`, and gives that score back exactly. */
function solvedBy(pair: ListedPair, { kernel, rows, columns }: Matching, factor: number): Solved {
  const [turned, count] = [pair.rows > pair.columns, figureOf(kernel, "count")];
  const [held, columnOf] = [wholesOf(kernel, "held", rows), wholesOf(kernel, "columnOf", count)];
  const costs = doublesOf(kernel, "costs", count);
  const cells = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    cells[row] = turned ? columnOf[held[row]] * rows + row : row * columns + columnOf[held[row]];
  return {
    turned,
    cells: turned ? cells.sort() : cells,
    counts: null,
    scoreAt: (i, j) => costs[held[turned ? j : i]] / factor + 0,
    meanCost: (figureOf(kernel, "sum") * Math.abs(factor)) / count,
    doubles: new Float64Array(kernel.memory.buffer),
    rowConstants: figureOf(kernel, "rowConstants") / 8,
    columnConstants: figureOf(kernel, "columnConstants") / 8,
    priceRows: kernel.priceRows,
  };
}

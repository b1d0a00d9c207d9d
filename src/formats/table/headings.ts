/**
 * Tells names from scores in the first row and the first column. Words are names. Numbers are names only on evidence
 * (the corner, a run 1, 2, 3, the shape that is left), and where the evidence points both ways, the user is asked.
 */
import { InputError } from "../../problem/errors.ts";
import { quoteSome } from "../reading.ts";
import {
  areDistinct,
  type Cell,
  cellIn,
  cellsDown,
  heading,
  isNumber,
  isRemarks,
  isText,
  isTextColumn,
  isWhole,
  type Row,
  roughValue,
  SAMPLE_ROWS,
  type Table,
} from "./grid.ts";
import { cornerNames, isMarginWord, isMemberWord, isScoreWord, isTotalWord, resembles } from "./words.ts";

/** Undefined: it could be either. */
type Verdict = boolean | undefined;

const values = (cells: readonly Cell[]): number[] => cells.map((cell) => roughValue(cell) ?? NaN);
const areIds = (cells: readonly Cell[]): boolean => cells.length > 1 && cells.every(isWhole) && areDistinct(cells);
const ascend = (cells: readonly Cell[]): boolean => values(cells).every((v, i, all) => i === 0 || v > all[i - 1]);
const isRun = (cells: readonly Cell[]): boolean =>
  areIds(cells) && values(cells).every((v, i, [first]) => first <= 1 && v === first + i);
const isSummary = (cell: Cell): boolean => isMarginWord(cell) || isTotalWord(cell);
const isCornerWord = (cell: Cell): boolean => isMemberWord(cell) || isScoreWord(cell) || !!cornerNames(cell);

/** The first row and column, around the rest. */
interface Edges {
  readonly corner: Cell;
  /** The first row after the corner, over the columns that hold numbers. */
  readonly top: Cell[];
  /** The first column below the corner, without margins and totals. */
  readonly side: Cell[];
  /** A sample of the other cells, by rows. */
  readonly inner: Cell[][];
}

export function hasHeader({ grid, body: [first, ...rest], columns }: Table): boolean {
  if (rest.length === 0) return !first.cells.some(isNumber);
  const worded = new Set(columns.filter((column) => isTextColumn(rest, column)));
  const numeric = columns.slice(1).filter((column) => !worded.has(column));
  const across = (row: Row): Cell[] => numeric.map((column) => cellIn(row, column));
  const edges: Edges = {
    corner: cellIn(first, columns[0]),
    top: across(first),
    side: cellsDown(rest, columns[0]).filter((cell) => !isSummary(cell)),
    inner: rest.slice(0, SAMPLE_ROWS).map(across),
  };
  const verdict = judgeHeader(edges, worded.has(columns[0]), worded.size);
  if (verdict !== undefined) return verdict;
  const cause = `${quoteSome(columns.map((column) => cellIn(first, column)))} could be names or scores`;
  const remedy = "set the option header to true if they name the columns, or to false";
  throw new InputError("ambiguous_file", grid.place(first.line), `${cause}; ${remedy}`);
}

function judgeHeader(edges: Edges, wordedSide: boolean, wordedColumns: number): Verdict {
  const { corner, top, side } = edges;
  if (top.some(isSummary)) return true;
  if (!top.some(isNumber)) {
    if (top.some(isText)) return isNumber(corner) && !wordedSide ? undefined : true;
    if (!wordedSide) return isText(corner) || (corner === "" && wordedColumns > 0);
    if (corner === "" || isCornerWord(corner) || top.length === 0) return true;
    // "x" may head the scores of a long table, or forbid its first cell.
    return wordedColumns > 1 && !top.includes("") && !side.includes(corner) && !resembles(corner, side);
  }
  if (cornerNames(corner) && !side.some(cornerNames)) return true;
  const marked = corner === "" || (isCornerWord(corner) && !side.includes(corner) && !side.some(isCornerWord));
  if (top.some(isText)) return marked && (wordedSide || areIds(side)) ? true : undefined;
  if (wordedSide) return marked || (wordedColumns === 1 && overNamedRows(edges));
  if (corner === "") return underBlankCorner(edges);
  if (!isText(corner)) return amongNumbersOnly(edges);
  return marked || (isRun(top) && areIds(side) && !/[\d#=]/.test(String(corner))) ? true : undefined;
}

/** "Nurse, 1, 2, 3" is a header and "P1, 5, 3, 8" is not. */
function overNamedRows({ corner, top, side, inner }: Edges): Verdict {
  if (!areIds(top) || side.includes(corner)) return false;
  const [squareWith, squareWithout] = [side.length === top.length, side.length + 1 === top.length];
  if (resembles(corner, side)) return isRun(top) && squareWith && top.length > 2 ? undefined : false;
  if (isRun(top)) return squareWith || (!squareWithout && top.length > 2) ? true : undefined;
  const greatest = inner.flat().reduce<number>((most, cell) => Math.max(most, roughValue(cell) ?? 0), 0);
  const standsOut = values(top).every((value) => value > 2 * greatest);
  return standsOut || squareWith || (!squareWithout && ascend(top)) ? undefined : false;
}

/** A blank corner is where a header meets numbered rows, or else a forbidden cell. */
function underBlankCorner({ top, side, inner }: Edges): Verdict {
  if (!areIds(top) || !areIds(side)) return false;
  const blankDiagonal = top.length === side.length && inner.every((row, i) => !isNumber(row[i]));
  if (isRun(top) && isRun(side)) return blankDiagonal && top.length < 3 ? undefined : true;
  if (top.length > 2 && (isRun(top) || isRun(side) || (ascend(top) && ascend(side)))) return undefined;
  return blankDiagonal || inner.flat().includes("") ? false : undefined;
}

/** Programs write the header 0, 1, 2 over unnamed columns, and people write 0 in the corner. */
function amongNumbersOnly({ corner, top, side, inner }: Edges): Verdict {
  if (!isRun([corner, ...top]) || top.length < 2) return false;
  const square = side.length === top.length;
  if (roughValue(corner) !== 0)
    return side.length === top.length + 1 || (!square && top.length > 4) ? undefined : false;
  const zeroDiagonal = square && inner.every((row, i) => roughValue(row[i]) === 0);
  return zeroDiagonal ? false : undefined;
}

/** The column that names the rows of a matrix, if there is one. */
export function labelColumn(table: Table): number | undefined {
  const { grid, body, columns } = table;
  const [first, ...others] = columns;
  const side = cellsDown(body, first);
  if (isTextColumn(body, first) || side.some(isSummary)) return first;
  const corner = heading(table, first);
  const top = others.map((column) => heading(table, column));
  if (table.header && (corner === "" || isMemberWord(corner) || cornerNames(corner))) return first;
  if (table.header && areIds(side) && side.some((cell) => /^0\d+$/.test(String(cell)))) return first;
  if (isText(corner) && top.length > 0 && top.every(isNumber)) return first;

  const worded = others.filter((column) => isTextColumn(body, column) && isRemarks(body, column));
  if (worded[0] === others[0] && worded.length > 0 && areIds(side)) return first;
  const elsewhere = worded.find((c) => areDistinct(cellsDown(body, c)) && !cellsDown(body, c).includes(""));
  if (elsewhere !== undefined && !isRun(side)) return elsewhere;

  const width = columns.length - worded.length - top.filter(isSummary).length;
  const verdict = areIds(side) && !isMarginWord(corner) && judgeLabels(side, width, table.header && [corner, ...top]);
  if (verdict !== undefined) return verdict ? first : elsewhere;
  const remedy = "set the option labels to true if they name the rows, or to false";
  throw new InputError(
    "ambiguous_file",
    grid.place(body[0].line, first),
    `${quoteSome(side)} could be names or scores; ${remedy}`,
  );
}

function judgeLabels(side: Cell[], width: number, header: Cell[] | undefined): Verdict {
  const [square, squareWith] = [side.length === width, side.length === width - 1];
  if (!header || resembles(header[0], header.slice(1))) {
    return isRun(side) && (squareWith ? side.length > 2 : !square && side.length > 5) ? undefined : false;
  }
  // "Nurse, Shift 1, Shift 2": the corner is the odd one out.
  if (header.length > 2 && header.slice(2).every((name) => resembles(name, [header[1]]))) return true;
  if (isRun(side)) return square ? undefined : true;
  return !square && (squareWith || ascend(side)) ? undefined : false;
}

/**
 * Finds the dimensions of a linear program. A dimension is a partition of the variables, and its members are the
 * classes. The sheet suggests some (rows, columns, the names beside a list) and the constraints suggest others; those
 * are taken whose classes the constraints sum, until no two variables are left with the same members.
 */
import { MAX_DIMENSIONS } from "../../problem/schema.ts";
import { type Cell, isText } from "../table/grid.ts";
import { relationIn } from "../table/relations.ts";
import { nameKey } from "../table/words.ts";
import { addressAt, type Book, refuse, type Spot } from "./book.ts";
import type { Sum } from "./program.ts";

/** How far from a changing cell its names are looked for. */
const REACH = 12;
const LEFT = [0, -1] as const;
const UP = [-1, 0] as const;
type Way = readonly [down: number, right: number];

export interface Partition {
  readonly name?: string;
  /** By variable. */
  readonly memberOf: number[];
  /** By member: its variables, ascending. */
  readonly classes: number[][];
  /** By member: the constraint on it, if there is one. */
  readonly sums: (Sum | undefined)[];
  readonly members: string[];
}

interface Candidate {
  /** By variable. */
  readonly keys: readonly (string | number)[];
  readonly name?: string;
  label(classes: number[][], sums: Partition["sums"]): Cell[] | undefined;
}

const moved = (spot: Spot, [down, right]: Way, far: number): Spot => ({
  ...spot,
  line: spot.line + far * down,
  column: spot.column + far * right,
});
const isName = (cell: Cell): boolean =>
  typeof cell === "string" && (isText(cell) || /^x$/i.test(cell)) && !relationIn(cell) && !cell.startsWith("=");
const areNames = (cells: readonly Cell[]): boolean =>
  !cells.includes("") && new Set(cells.map(String)).size === cells.length;

/** The nearest cells in one direction that name `spots`: words, or numbers that count up right beside them. */
function namesBeside(book: Book, spots: Spot[], way: Way): Cell[] | undefined {
  const limit = way === LEFT ? spots[0].column : spots[0].line;
  for (let far = 1; far <= Math.min(limit, 20 * REACH); far++) {
    const cells = spots.map((spot) => book.shown(moved(spot, way, far)));
    const counts =
      far <= 2 &&
      (cells[0] !== 0 || cells.length > 2) &&
      cells.every(
        (cell, i) => Number.isInteger(Number(cell)) && (i === 0 || Number(cell) === Number(cells[i - 1]) + 1),
      );
    if (areNames(cells) && (counts || cells.every(isName))) return cells;
  }
  return undefined;
}

function bySheet(book: Book, changing: readonly Spot[]): Candidate[] {
  const lines = [LEFT, UP].map(
    (way): Candidate => ({
      keys: changing.map((spot) => `${spot.sheet.name} ${way === LEFT ? spot.line : spot.column}`),
      label: (classes) =>
        namesBeside(
          book,
          classes.map(([first]) => changing[first]),
          way,
        ),
    }),
  );
  const isList = (key: "line" | "column"): boolean => changing.every((spot) => spot[key] === changing[0][key]);
  const way = isList("column") ? LEFT : isList("line") ? UP : undefined;
  if (!way) return lines;
  const offsets = Array.from({ length: REACH }, (_, i) => [REACH - i, -1 - i])
    .flat()
    .sort((a, b) => b - a);
  const beside = offsets.map((far): Candidate & { worded: boolean; mayName: boolean } => {
    const spots = changing.map((spot) => moved(spot, way, far));
    // A name may be written only where it changes.
    const cells: Cell[] = [];
    for (const spot of spots) cells.push(book.shown(spot) === "" ? (cells.at(-1) ?? "") : book.shown(spot));
    const title = book.shown(moved(spots[0], way === LEFT ? UP : LEFT, 1));
    return {
      keys: cells.map(nameKey),
      worded: cells.every(isName),
      // Numbers name members only before the list. After it, and as zeros and ones, they are coefficients.
      mayName:
        !cells.includes("") && (cells.every(isName) || (far > 0 && cells.some((cell) => cell !== 0 && cell !== 1))),
      name: isName(title) ? String(title) : undefined,
      label: (classes) => classes.map(([first]) => cells[first]),
    };
  });
  return beside.filter(({ mayName }) => mayName).sort((a, b) => Number(b.worded) - Number(a.worded));
}

/** Sums that overlap go to different dimensions. Taken breadth first, two dimensions are found whenever two will do. */
function byConstraints(book: Book, changing: readonly Spot[], sums: Sum[]): Candidate[] {
  const holding = changing.map((): Sum[] => []);
  const proper = sums.filter(({ variables }) => variables.length > 1 && variables.length < changing.length);
  for (const sum of proper) for (const variable of sum.variables) holding[variable].push(sum);
  const families: (number | undefined)[][] = [];
  const seen = new Set<Sum>();
  for (const root of proper) {
    const queue = seen.has(root) ? [] : [root];
    seen.add(root);
    for (const sum of queue) {
      const family =
        families.find((taken) => sum.variables.every((variable) => taken[variable] === undefined)) ??
        families[families.push([]) - 1];
      if (families.length > MAX_DIMENSIONS) return [];
      for (const variable of sum.variables) {
        family[variable] = sum.variables[0];
        for (const other of holding[variable].splice(0)) if (!seen.has(other) && seen.add(other)) queue.push(other);
      }
    }
  }
  return families.map((family) => ({
    keys: changing.map((_, variable) => family[variable] ?? variable),
    label(classes, own) {
      const spots = classes.map(([first], member) => own[member]?.spot ?? changing[first]);
      return namesBeside(book, spots, LEFT) ?? namesBeside(book, spots, UP);
    },
  }));
}

export function findPartitions(book: Book, changing: readonly Spot[], sums: Sum[]): Partition[] {
  const plain = sums.filter(({ weights }) => !weights);
  const unexplained = new Map(plain.map((sum) => [String(sum.variables), sum]));
  const candidates = [...bySheet(book, changing), ...byConstraints(book, changing, plain)]
    .map((candidate) => {
      const members = new Map([...new Set(candidate.keys)].map((key, member) => [key, member]));
      const memberOf = candidate.keys.map((key) => Number(members.get(key)));
      const classes = Array.from(members, (): number[] => []);
      for (const [variable, member] of memberOf.entries()) classes[member].push(variable);
      return { ...candidate, memberOf, classes };
    })
    .filter(({ classes }) => classes.length > 1 && classes.length < changing.length);

  const chosen: (Partition & { order: number })[] = [];
  let cells = changing.map(() => "");
  const refined = (memberOf: number[]): string[] => cells.map((cell, variable) => `${cell} ${memberOf[variable]}`);
  while (chosen.length < MAX_DIMENSIONS) {
    const told = new Set(cells).size;
    const merits = candidates.map((candidate, order) => ({
      ...candidate,
      order,
      covered: candidate.classes.reduce(
        (count, own) => count + (own.length > 1 && unexplained.has(String(own)) ? own.length : 0),
        0,
      ),
      tells: new Set(refined(candidate.memberOf)).size,
    }));
    // A dimension that nothing limits is taken only to tell the variables apart.
    const useful = merits.filter(({ covered, tells }) =>
      told < changing.length ? tells > told && (covered > 0 || chosen.length > 0) : covered === changing.length,
    );
    const [best] = useful.sort(
      (a, b) => b.covered - a.covered || Number(b.tells === changing.length) - Number(a.tells === changing.length),
    );
    if (!best) break;
    const own = best.classes.map((variables) => unexplained.get(String(variables)));
    for (const variables of best.classes) unexplained.delete(String(variables));
    const addresses = best.classes.map(([first]) => addressAt(changing[first]));
    const labels = best.label(best.classes, own) ?? addresses;
    chosen.push({
      ...best,
      sums: own,
      members: (areNames(labels) ? labels : best.classes.map((_, member) => member + 1)).map(String),
    });
    cells = refined(best.memberOf);
  }
  if (chosen.length < 2 || new Set(cells).size < changing.length) {
    const spot = sums.find(({ weights }) => weights)?.spot ?? changing[0];
    throw refuse(
      spot,
      "the constraints do not sum the changing cells by rows and columns, so the model is no assignment or transportation problem",
    );
  }
  return chosen.sort((a, b) => a.order - b.order);
}

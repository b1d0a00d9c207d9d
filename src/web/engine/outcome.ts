/** An answer with what the page needs to explain it: who is left out and why, and where the points lie. */
import type { Read } from "../../formats/account.ts";
import { memberFinder } from "../../formats/members.ts";
import { choiceName, choicesLine, explainAnswer } from "../../formats/outcome.ts";
import { coordinatesIn, withPairsApart } from "../../formats/points/columns.ts";
import { cellIn, type Grid, roughValue } from "../../formats/table/grid.ts";
import type { Answer, LeftOver } from "../../problem/answer.ts";
import { quote } from "../../problem/errors.ts";
import type { Problem } from "../../problem/schema.ts";
import { listed, range } from "../format.ts";
import type { List } from "../rules/rules.ts";
import { type Draft, tablesOf } from "../work/draft.ts";
import type { Ruled } from "./apply-rules.ts";
import { type Parsed, scoresIn } from "./read.ts";
import { inRuleWords } from "./reasons.ts";
import { openGrid } from "./sheet.ts";

/** Each reason looks at a whole row or column of scores. */
const MAX_EXPLAINED = 500;

export type Point = readonly [x: number, y: number];

export interface Chart {
  readonly axes: readonly [string, string];
  /** Whether a step along either axis is the same distance, as on a map. */
  readonly isMap: boolean;
  readonly points: readonly (readonly (Point | undefined)[])[];
}

/** A problem with its rules applied. The lists have their limits as ruled, and 0 for the absent. */
export interface Posed extends Parsed, Ruled {
  readonly chart?: Chart;
}

export interface Outcome extends Posed {
  readonly answer: Answer;
  /** For ranked choices: how many got each, from the first on; and the same in a line. */
  readonly tally?: { readonly counts: readonly (readonly [choice: string, count: number])[]; readonly line: string };
  /** The members that got less than their most. */
  readonly left: readonly (LeftOver & { readonly why?: string })[];
}

export function outcomeOf(posed: Posed, plain: Answer): Outcome {
  const { problem, read, lists } = posed;
  const { groups, unassigned, total } = plain.partial ?? plain;
  const { choices, warnings } = explainAnswer({ ...plain, groups, total }, read);
  // The page shows who is left over, which is all that this warning comes to.
  const answer = {
    ...plain,
    reason: plain.reason && inRuleWords(plain.reason, posed),
    warnings: warnings.filter((text) => !text.startsWith("The frequency totals differ")),
  };
  const spare = lists.map((_, d) => new Set(unassigned.flatMap((own) => (own.dimension === d ? own.member : []))));
  const scoreAt = scoresIn(problem);
  const counts = lists.map(() => 0);

  const reasonFor = ({ dimension: d, member }: LeftOver): string | undefined => {
    const isPriced = problem.dimensions?.[d].unassignedScore !== undefined;
    const priced = "Leaving them out gives a better total, at the price you set.";
    const spent = lists.filter((_, other) => other !== d && spare[other].size === 0).map(({ name }) => name);
    if (lists.length > 2) {
      if (spent.length > 0) return `Nobody is left in ${listed(spent)}.`;
      return isPriced ? priced : "No group with those who are left is allowed.";
    }
    if (counts[d]++ >= MAX_EXPLAINED) return undefined;
    const { members, most } = lists[1 - d];
    const allowed = range(members.length).filter(
      (j) => most[j] > 0 && !Number.isNaN(scoreAt(d === 0 ? [member, j] : [j, member])),
    );
    const free = allowed.filter((j) => spare[1 - d].has(j));
    const names = (some: number[]): string => listed(some.map((j) => members[j]));
    const isChooser = read.layout === "choices" && d === 0;
    if (allowed.length === 0)
      return isChooser ? "They chose nothing that has places." : "The table allows no pair with anyone who is there.";
    if (free.length > 0) return isPriced ? priced : `The rules bar what still has room: ${names(free)}.`;
    if (isChooser) return `All that they chose is full: ${names(allowed)}.`;
    if (d === 1) return `All who could take it are used up: ${names(allowed)}.`;
    return allowed.length === members.length
      ? "Every place is taken."
      : `All that they may have is taken: ${names(allowed)}.`;
  };
  const tally = choices && {
    counts: choices.map((count, i) => [choiceName(i + 1), count] as const),
    line: choicesLine(choices),
  };
  return { ...posed, answer, tally, left: unassigned.map((own) => ({ ...own, why: reasonFor(own) })) };
}

/** For lists of places or measurements: each member by its coordinates, or by the first two measurements. */
export function chartOf(
  draft: Draft,
  read: Read,
  lists: readonly Pick<List, "members">[],
  { dimensions }: Pick<Problem, "dimensions">,
): Chart | undefined {
  if (read.layout !== "points") return undefined;
  const opened = tablesOf(draft).flatMap((file) => openGrid(file, {}, draft.flags.sheet) ?? []);
  const sheets = opened.length === 1 && !draft.flags.by ? opened[0].book?.sheets.map(({ grid }) => grid()) : undefined;
  const planes = (sheets ?? opened.map(({ grid }) => grid)).flatMap(
    (grid) => planeIn(withPairsApart(grid), read) ?? [],
  );
  if (planes.length !== lists.length && planes.length !== 1) return undefined;
  const points = lists.map(({ members }, d) => {
    const { rows } = planes[d] ?? planes[0];
    if (!dimensions?.[d].members) return planes.length > 1 ? rows.map(({ point }) => point) : [];
    const find = memberFinder(members);
    const width = Math.max(0, ...rows.slice(0, 1).map(({ cells }) => cells.length));
    const found = range(width).map((c) => new Map(rows.map(({ cells, point }) => [find(String(cells[c])), point])));
    const best = found.reduce((most, own) => (own.size > most.size ? own : most), new Map());
    return members.map((_, i) => best.get(i));
  });
  return points.every((own) => own.some(Boolean))
    ? { axes: planes[0].axes, isMap: planes[0].isMap, points }
    : undefined;
}

type Plane = Omit<Chart, "points"> & { rows: { cells: Grid["rows"][number]["cells"]; point: Point }[] };

function planeIn({ rows }: Grid, { notes }: Read): Plane | undefined {
  const measure = notes.find((note) => note.startsWith("Two members score")) ?? "";
  for (const header of rows.slice(0, 10)) {
    const found = coordinatesIn(header.cells);
    const columns =
      found?.columns ?? header.cells.flatMap((cell, c) => (measure.includes(quote(String(cell))) ? [c] : []));
    if (columns.length < 2) continue;
    const [x, y] = found?.onGlobe ? columns.toReversed() : columns;
    const placed = rows.flatMap((row) => {
      const [across, up] = [x, y].map((column) => roughValue(cellIn(row, column)));
      return across === undefined || up === undefined ? [] : [{ cells: row.cells, point: [across, up] as const }];
    });
    return { axes: [String(header.cells[x]), String(header.cells[y])], isMap: found !== undefined, rows: placed };
  }
  return undefined;
}

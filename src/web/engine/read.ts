/** Runs the service's own file readers on a draft, and describes what they made of it. */
import type { Read } from "../../formats/account.ts";
import {
  type CriteriaRequest,
  criteriaFileOptionsSchema,
  type FileOptions,
  parseFileOptions,
  parseFlatOptions,
  readCriteria,
  readProblem,
  readTeams,
  readTour,
  teamsFileOptionsSchema,
  tourFileOptionsSchema,
} from "../../formats/index.ts";
import { usedColumns } from "../../formats/table/grid.ts";
import { crop, parseArea } from "../../formats/table/range.ts";
import { InputError } from "../../problem/errors.ts";
import { parseProblem } from "../../problem/parse.ts";
import type { Dimension, Problem, Sense } from "../../problem/schema.ts";
import { cellAt } from "../../problem/shape.ts";
import { storeOf } from "../../solver/sources/stores.ts";
import { summandsOf } from "../../solver/terms/summands.ts";
import { range } from "../format.ts";
import type { List } from "../rules/rules.ts";
import type { Fault } from "../service.ts";
import { type Draft, type Goal, type HeldFile, tablesOf, withoutCriteriaOptions } from "../work/draft.ts";
import { type ColumnRole, type RowRole, rolesOf } from "./roles.ts";
import { openGrid } from "./sheet.ts";

/** Of a larger table the page gets the start and the end, where the margins are. */
const SHOWN = { rows: 2000, columns: 40, atEnd: 3 };

/** Roles are absent where the table could not be read. */
export interface SheetView {
  readonly columns: readonly { readonly column: number; readonly role?: ColumnRole }[];
  readonly rows: readonly { readonly line: number; readonly role?: RowRole; readonly cells: readonly string[] }[];
  readonly isCut: boolean;
  /** Writing a workbook again would lose its formulas and its times. */
  readonly isEditable: boolean;
}

/** How a draft reads, or why it does not. */
export interface Reading {
  readonly read?: Read;
  readonly fault?: Fault;
  readonly lists?: readonly List[];
  /** One for each file, or none unless all are tables. */
  readonly sheets?: readonly SheetView[];
  /** The sense that the file itself settles. */
  readonly sense?: Sense;
  /** For a table of several criteria: what it would take to solve for just one. */
  readonly criteria?: Fault;
  /** Ranked choices came with too few places for a guess of one each. */
  readonly lacksPlaces?: boolean;
}

export interface Parsed extends Pick<Reading, "lacksPlaces"> {
  readonly problem: Problem;
  readonly read: Read;
  readonly lists: readonly List[];
}

export function faultIn(error: unknown): Fault {
  if (error instanceof InputError) return { code: error.code, detail: error.message, field: error.field };
  return { detail: error instanceof Error ? error.message : String(error) };
}

export function listsOf({ dimensions }: Read, given: readonly Dimension[] = []): List[] {
  return dimensions.map(({ name, size }, d) => {
    const { members = range(size), frequencies = 1, minimums = 0, fill } = given[d] ?? {};
    const each = (counts: number | ArrayLike<number>): number[] =>
      typeof counts === "number" ? Array(size).fill(counts) : Array.from(counts);
    return {
      name,
      members: Array.from(members, String),
      least: each(minimums),
      most: each(fill === "any" ? Infinity : frequencies),
    };
  });
}

/** NaN for a forbidden cell. The scores are parsed when the first is wanted, and without rules that could be at fault. */
export function scoresIn({
  sense,
  dimensions,
  scores: table,
  cells,
  terms,
  otherwise,
}: Problem): (at: readonly number[]) => number {
  let lookup: ((at: readonly number[]) => number) | undefined;
  return (at) => {
    if (!lookup) {
      const bare = dimensions?.map(({ name, size, members, points, frequencies }) => ({
        name,
        size,
        members,
        points,
        frequencies,
      }));
      const { model, scores } = parseProblem({ sense, dimensions: bare, scores: table, cells, terms, otherwise });
      const store = storeOf(model.shape, scores);
      lookup = (own) =>
        model.terms ? summandsOf(model).scoreAt(own) : store.lookup(Float64Array.of(cellAt(model.shape, own)))[0];
    }
    return lookup(at);
  };
}

const optionsOf = ({ flags }: Draft): FileOptions => parseFileOptions(withoutCriteriaOptions(flags));

export function parseGroups(draft: Draft, sense: Sense | undefined): Parsed {
  const attempt = (more?: FileOptions): Parsed => {
    const { problem, read } = readProblem(tablesOf(draft), { ...optionsOf(draft), sense, ...more }, draft);
    // The page counts the places itself, since its rules can change them.
    const warnings = read.warnings?.filter((warning) => !/^\d+ of \d+ are left without a place/.test(warning));
    return { problem, read: { ...read, warnings }, lists: listsOf(read, problem.dimensions) };
  };
  try {
    return attempt();
  } catch (error) {
    if (!/does not say how many places/.test(faultIn(error).detail)) throw error;
    // A stated number of groups gets past that question, which the page then asks with the names in hand.
    const { problem, ...rest } = attempt({ groups: 0 });
    const { groups: _, ...open } = problem;
    return { ...rest, problem: open, lacksPlaces: true };
  }
}

export function parseCriteria(draft: Draft, sense: Sense | undefined): { request: CriteriaRequest; read: Read } {
  const { standardise, ...flags } = draft.flags;
  const options = { ...parseFlatOptions(criteriaFileOptionsSchema, flags), sense };
  const { request, read } = readCriteria(tablesOf(draft), options, draft);
  return { request: { ...request, ...(standardise && { standardise: standardise === "true" }) }, read };
}

function onlyTable(draft: Draft): HeldFile {
  const [file, second] = tablesOf(draft);
  if (second) throw new Error(`This takes one table; remove ${second.name}, or the other.`);
  return file;
}

export function parseTour(draft: Draft): ReturnType<typeof readTour> {
  return readTour(onlyTable(draft), parseFlatOptions(tourFileOptionsSchema, draft.flags));
}

export function parseTeams(
  draft: Draft,
  sense: Sense | undefined,
  size: number | undefined,
): ReturnType<typeof readTeams> {
  return readTeams(onlyTable(draft), { ...parseFlatOptions(teamsFileOptionsSchema, draft.flags), sense, size });
}

interface Found extends Omit<Reading, "sheets"> {
  readonly dimensions?: readonly Dimension[];
  readonly problem?: Problem;
}

/** Readers insist on a sense, which the user may not have chosen yet. The stand-in never leaves this function. */
function beforeSense(read: (sense?: Sense) => Found): Found {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error.field !== "sense") throw error;
    return { ...read("min"), sense: undefined };
  }
}

function readGroups(draft: Draft): Found {
  const isSeveral = draft.files.length > 1;
  try {
    return beforeSense((sense) => {
      const parsed = parseGroups(draft, sense);
      return { ...parsed, sense: parsed.problem.sense, dimensions: parsed.problem.dimensions };
    });
  } catch (error) {
    const fault = faultIn(error);
    const criteria = isSeveral ? { detail: "Each file is a criterion. To solve for one, choose it alone." } : fault;
    try {
      return beforeSense((sense) => {
        const { request, read } = parseCriteria(draft, sense);
        const { dimensions } = request;
        return { read, sense: request.sense, criteria, dimensions, lists: listsOf(read, dimensions) };
      });
    } catch (second) {
      // Several files are criteria, unless they are lists of places.
      return { fault: isSeveral && !/distance|coordinates|latitude/.test(fault.detail) ? faultIn(second) : fault };
    }
  }
}

function readOneList(read: Read, members: readonly (string | number)[] | undefined, sense?: Sense): Found {
  const dimensions = read.dimensions.map(() => ({ members }));
  return { read, sense, dimensions, lists: listsOf(read, dimensions) };
}

const READERS: Record<Goal, (draft: Draft) => Found> = {
  groups: readGroups,
  teams: (draft) =>
    beforeSense((given) => {
      // The size has no bearing on the reading.
      const { read, members, sense } = parseTeams(draft, given, 2);
      return readOneList(read, members, sense);
    }),
  tour(draft) {
    const { read, names, sense } = parseTour(draft);
    return readOneList(read, names, sense);
  },
};

function ends<T>(all: readonly T[], most: number): readonly T[] {
  return all.length <= most ? all : [...all.slice(0, most - SHOWN.atEnd), ...all.slice(-SHOWN.atEnd)];
}

function viewOf(draft: Draft, f: number, { read, lists, dimensions, problem }: Found): SheetView | undefined {
  const { sheet, format, encoding, delimiter, range: area = "", skipRows } = draft.flags;
  const file = tablesOf(draft)[f];
  if (read?.layout === "model") return undefined;
  // Of several files of places, each is one list.
  const own = <T>(all: readonly T[]): readonly T[] =>
    read?.layout === "points" && draft.files.length > 1 ? all.slice(f, f + 1) : all;
  const opened = openGrid(file, { format, encoding, delimiter } as FileOptions, read?.sheet ?? sheet);
  if (!opened || opened.grid.rows.length === 0) return undefined;
  const { grid } = opened;
  const all = usedColumns(grid.rows);
  const [rows, columns] = [ends(grid.rows, SHOWN.rows), ends(all, SHOWN.columns)];
  const within = area === "" ? undefined : parseArea(area);
  const table = (within ? crop({ ...grid, rows }, within).rows : rows).filter(
    ({ line }) => !(line <= Number(skipRows)),
  );
  const roles =
    read &&
    lists &&
    rolesOf({
      rows: table,
      columns: usedColumns(table).filter((column) => columns.includes(column)),
      read,
      lists: own(lists),
      coordinates: own(read.dimensions).flatMap(({ coordinates = [] }) => coordinates),
      named: own(lists.map((_, d) => dimensions?.[d].members !== undefined)),
      scoreAt: problem ? scoresIn(problem) : () => NaN,
    });
  return {
    columns: columns.map((column) => ({ column, role: roles && (roles.columns.get(column) ?? "unused") })),
    rows: rows.map(({ line, cells }) => ({
      line,
      role: roles && (roles.rows.get(line) ?? "unused"),
      cells: columns.map((column) => String(cells[column] ?? "")),
    })),
    isCut: rows.length < grid.rows.length || columns.length < all.length,
    isEditable: !grid.rows.some(({ days }) => days?.some((day) => day !== undefined)),
  };
}

export function readDraft({ draft, goal }: { draft: Draft; goal: Goal }): Reading {
  let found: Found;
  try {
    found = READERS[goal](draft);
  } catch (error) {
    found = { fault: faultIn(error) };
  }
  const { dimensions: _, problem: __, ...reading } = found;
  const sheets = tablesOf(draft).flatMap((_, f) => viewOf(draft, f, found) ?? []);
  return { ...reading, sheets: sheets.length === tablesOf(draft).length ? sheets : [] };
}

/**
 * The 19 runs in the four tables of Section III of Dwyer's report, and a reconstructed problem for each.
 *
 * The report gives shapes and times but no matrices. All reconstructions follow one rule, fixed before any was run:
 * the seed is the row's number through the four tables, scores are uniform from 0 to 99, and grouped frequencies are
 * random, at least 1, and total 20 times the largest size, except where the report gives N.
 */
import { InputError, quote } from "../problem/errors.ts";
import type { Problem, Sense } from "../problem/schema.ts";
import { shapeOf } from "../problem/shape.ts";
import { nextIndex, seededRandom } from "../solver/random.ts";
import type { MachineName } from "./installation.ts";
import { beyondThe650 } from "./keypunch.ts";
import type { ProgramName, ReplayCase, ReplayCases } from "./schema.ts";

export const RECONSTRUCTION_NOTICE =
  "The 1956 report prints no matrices, so every case is a seeded reconstruction of the reported shape. " +
  "Reported times and efficiencies are for other numbers and other programs.";
const MIDAC_NOTE =
  "The first table appears to be MIDAC's, since its 10 x 10 exceeds the 650's limit. MIDAC is not emulated: the row " +
  "runs on whichever machine it fits. The table gives no sense, so the total is minimized.";

const SCORE_RANGE = 100;
const GROUPS_PER_MEMBER = 20;

interface Row {
  readonly id: string;
  readonly sizes: readonly number[];
  readonly seconds: number;
  readonly sense?: Sense;
  readonly efficiency?: number;
  readonly ungrouped?: true;
  readonly groups?: number;
  readonly note?: string;
}

interface Table {
  readonly machine: ReplayCase["reportedMachine"];
  readonly program: ProgramName;
  readonly note?: string;
  readonly rows: readonly Row[];
}

const SEVEN_PAIRS = [2, 2, 2, 2, 2, 2, 2];

const TABLES: readonly Table[] = [
  {
    machine: "MIDAC",
    program: "reduced-matrices",
    note: MIDAC_NOTE,
    rows: [
      { id: "midac-3x4", sizes: [3, 4], seconds: 105 },
      { id: "midac-6x6", sizes: [6, 6], seconds: 125, ungrouped: true },
      { id: "midac-4x5", sizes: [4, 5], seconds: 150 },
      { id: "midac-3x5", sizes: [3, 5], seconds: 150 },
      { id: "midac-10x10", sizes: [10, 10], seconds: 623 },
    ],
  },
  {
    machine: "650",
    program: "reduced-matrices",
    note: "The 1956 program for the 650 was not fully automatic: partial results were punched and read in again.",
    rows: [
      { id: "650-3x4", sizes: [3, 4], seconds: 600, sense: "min" },
      { id: "650-6x6", sizes: [6, 6], seconds: 900, sense: "min" },
      { id: "650-k7", sizes: SEVEN_PAIRS, seconds: 2700, sense: "max" },
    ],
  },
  {
    machine: "704",
    program: "reduced-matrices",
    rows: [
      { id: "704-3x4", sizes: [3, 4], seconds: 45, sense: "min" },
      { id: "704-4x3x5", sizes: [4, 3, 5], seconds: 138, sense: "min" },
      { id: "704-k7", sizes: SEVEN_PAIRS, seconds: 144, sense: "max" },
      { id: "704-10x10", sizes: [10, 10], seconds: 288, sense: "max" },
      { id: "704-3x3x3x3", sizes: [3, 3, 3, 3], seconds: 72, sense: "max" },
    ],
  },
  {
    machine: "704",
    program: "deviates",
    rows: [
      { id: "deviates-3x4", sizes: [3, 4], seconds: 12, sense: "max", efficiency: 1 },
      { id: "deviates-10x10-a", sizes: [10, 10], seconds: 25, sense: "min", efficiency: 0.935 },
      { id: "deviates-10x10-b", sizes: [10, 10], seconds: 25, sense: "min", efficiency: 0.993 },
      { id: "deviates-3x3x3x3", sizes: [3, 3, 3, 3], seconds: 30, sense: "max", efficiency: 0.893 },
      { id: "deviates-k7", sizes: SEVEN_PAIRS, seconds: 30, sense: "max", efficiency: 0.893 },
      {
        id: "deviates-15x186",
        sizes: [15, 186],
        seconds: 1170,
        sense: "min",
        efficiency: 0.978,
        groups: 3077,
        note: "The reported time is for computing alone; Section VI adds four minutes for input and five for output.",
      },
    ],
  },
];

function machinesFor({ machine }: Table, { sizes }: Row): MachineName[] {
  if (beyondThe650(sizes)) return ["704"];
  return machine === "704" ? ["704", "650"] : ["650", "704"];
}

export function listCases(): ReplayCases {
  const rows = TABLES.flatMap((table, t) =>
    table.rows.map((row, r) => ({ table, row, place: { table: t + 1, row: r + 1 } })),
  );
  const cases = rows.map(
    ({ table, row, place }, i): ReplayCase => ({
      id: row.id,
      ...place,
      program: table.program,
      sizes: [...row.sizes],
      grouped: !row.ungrouped,
      groups: row.groups ?? Math.max(...row.sizes) * (row.ungrouped ? 1 : GROUPS_PER_MEMBER),
      sense: row.sense ?? "min",
      seed: i + 1,
      reportedMachine: table.machine,
      reportedSense: row.sense ?? null,
      reportedSeconds: row.seconds,
      reportedEfficiency: row.efficiency ?? null,
      machines: machinesFor(table, row),
      reconstructed: true,
      notes: [table.note, row.note].filter((note) => note !== undefined),
    }),
  );
  return { notice: RECONSTRUCTION_NOTICE, cases };
}

export function findCase(id: string): ReplayCase {
  const { cases } = listCases();
  const found = cases.find((listed) => listed.id === id);
  if (found) return found;
  const ids = cases.map((listed) => listed.id).join(", ");
  throw new InputError("invalid_field", "case", `there is no case ${quote(id)}; give one of ${ids}`);
}

export function reconstruct({ sizes, groups, sense, seed }: ReplayCase): Problem {
  const random = seededRandom(seed);
  const dimensions = sizes.map((size) => {
    const frequencies = new Array<number>(size).fill(1);
    for (let placed = size; placed < groups; placed++) frequencies[nextIndex(random, size)]++;
    return { frequencies };
  });
  const scores = Array.from({ length: shapeOf(sizes).cellCount }, () => nextIndex(random, SCORE_RANGE));
  return { sense, dimensions, scores };
}

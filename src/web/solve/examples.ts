/** The examples on offer. The build copies them from examples/, and generates the hard one. */
import type { Sense } from "../../problem/schema.ts";

export interface Example {
  readonly label: string;
  readonly about: string;
  readonly file: string;
  /** Absent when the file carries it. */
  readonly sense?: Sense;
}

export const HARD_EXAMPLE = "hard-crews.json";

export const EXAMPLES: readonly Example[] = [
  { label: "Shifts", about: "A nurse for each shift, by preference.", file: "shifts.csv", sense: "max" },
  { label: "Transport", about: "Flour from mills to bakeries, at least cost.", file: "transport.csv", sense: "min" },
  { label: "Crews of three", about: "A pilot, a navigator and a gunner each.", file: "crews.csv", sense: "max" },
  { label: "Placements", about: "A workbook of students' wishes and places.", file: "placements.xlsx", sense: "max" },
  { label: "Three criteria", about: "The same pairs, scored in three ways.", file: "criteria.csv", sense: "max" },
  { label: "A hard one", about: "Crews of four, with generated scores. It runs as a job.", file: HARD_EXAMPLE },
];

/** The jobs that the opening screen offers. The build copies their examples from examples/, and makes their templates. */
import type { Sense } from "../../problem/schema.ts";
import type { Rules } from "../rules/rules.ts";
import type { Goal } from "../work/draft.ts";

export interface Example {
  readonly label: string;
  readonly files: readonly string[];
  readonly capacities?: string;
  /** Absent when the file carries it. */
  readonly sense?: Sense;
  readonly rules?: Partial<Rules>;
}

export interface Recipe {
  /** Its address on the page, its picture and its template. */
  readonly id: string;
  readonly title: string;
  readonly about: string;
  /** What the table should hold. */
  readonly bring: string;
  /** The first is also the template. */
  readonly examples: readonly Example[];
  readonly goal?: Goal;
  /** Its table may be several files. */
  readonly takesLists?: boolean;
  /** The list whose needs are to be met, when it is not the first. */
  readonly served?: number;
  /** What holds for any table that is brought to it. */
  readonly sense?: Sense;
  readonly rules?: Partial<Rules>;
}

export const HARD_EXAMPLE = "hard-crews.json";
const TRY = "Try the example";

export const MAIN_RECIPES: readonly Recipe[] = [
  {
    id: "choices",
    title: "Place people by their choices",
    about: "Pupils in clubs, students on projects. As many as possible get what they asked for.",
    bring:
      "A row for each person: the name, then the first choice, the second, and so on. A form's export works as it is.",
    examples: [{ label: TRY, files: ["clubs.csv"], capacities: "club-places.csv" }],
  },
  {
    id: "reviewers",
    title: "Assign reviewers",
    about: "Every paper gets its reviews, nobody gets too many, and conflicts are kept out.",
    bring:
      "A row for each reviewer and a column for each paper, with a score for how well they suit. Leave a conflict blank.",
    examples: [{ label: TRY, files: ["reviews.csv"], sense: "max" }],
    served: 1,
    rules: { once: true },
  },
  {
    id: "crews",
    title: "Form crews from several lists",
    about: "One from each list, such as a pilot, a navigator and a gunner.",
    bring: "A row for each crew that could be formed: a column for each role, then the crew's score.",
    examples: [{ label: TRY, files: ["crews.csv"], sense: "max" }],
  },
  {
    id: "teams",
    title: "Split a class into teams",
    about: "Teams of equal size out of one list, by who works well with whom.",
    bring: "The same names down the side and across the top, with a score for each pair. One triangle is enough.",
    examples: [{ label: TRY, files: ["class.csv"], sense: "max", rules: { teamSize: 3 } }],
    goal: "teams",
  },
  {
    id: "shipments",
    title: "Plan shipments",
    about: "How much to send from where to where, at the least cost.",
    bring:
      "A row for each source and a column for each destination, with the cost of one unit. Supplies go in the last column, and demands in the last row.",
    examples: [{ label: TRY, files: ["transport.csv"] }],
    served: 1,
    sense: "min",
  },
  {
    id: "roster",
    title: "Fill a roster",
    about: "Every shift covered, by people who want it, within their limits.",
    bring:
      "A row for each person and a column for each shift, such as “Mon early”, with a score for how much they want it. Leave it blank if they cannot come.",
    examples: [{ label: TRY, files: ["roster.csv"], sense: "max", rules: { oneADay: true } }],
    served: 1,
    rules: { once: true },
  },
];

export const ANY_TABLE: Recipe = {
  id: "table",
  title: "Solve any table",
  about: "A matrix, a Solver workbook, NumPy or JSON.",
  bring:
    "A score for every pair or group that could be formed, as a matrix or with a row for each. A blank forbids its pair. Several columns of scores are compared as criteria.",
  examples: [
    { label: "Shifts", files: ["shifts.csv"], sense: "max" },
    { label: "Placements", files: ["placements.xlsx"], sense: "max" },
    { label: "Three criteria", files: ["criteria.csv"], sense: "max" },
    { label: "A hard one", files: [HARD_EXAMPLE] },
  ],
};

export const MORE_RECIPES: readonly Recipe[] = [
  {
    id: "places",
    title: "Match by distance",
    about: "Customers to depots, or treated units to controls.",
    bring:
      "Two lists, as two files or two sheets, with a name and a latitude and longitude, or x and y, in each row. A column of capacities may go with them.",
    examples: [{ label: TRY, files: ["customers.csv", "depots.csv"] }],
    takesLists: true,
    sense: "min",
  },
  {
    id: "tour",
    title: "Plan a round trip",
    about: "The shortest way through every stop and back.",
    bring: "The stops down the side and across the top, with the distance between each two. One triangle is enough.",
    examples: [{ label: TRY, files: ["stops.csv"] }],
    goal: "tour",
    sense: "min",
  },
  ANY_TABLE,
];

export const RECIPES: readonly Recipe[] = [...MAIN_RECIPES, ...MORE_RECIPES];

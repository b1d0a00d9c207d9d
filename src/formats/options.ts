/** The options that go with a file. All are flat, so that a URL query and command flags can be generated from them. */
import { z } from "zod";
import { InputError, quote } from "../problem/errors.ts";
import { DISTANCES } from "../problem/metrics.ts";
import { check, optionsSchema, problemSchema, senseSchema } from "../problem/schema.ts";

export const FORMATS = [
  "csv",
  "xlsx",
  "npy",
  "json",
  "tsplib",
  "mtx",
  "dimacs",
  "cube",
  "sized",
  "square",
  "margins",
] as const;
export const DELIMITERS = ["tab", "semicolon", "pipe", "comma", "space"] as const;
export const DECIMAL_MARKS = ["point", "comma"] as const;
export const LAYOUTS = ["matrix", "long", "choices", "ticks", "points"] as const;

export type Format = (typeof FORMATS)[number];
export type Delimiter = (typeof DELIMITERS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const text = (description: string): z.ZodOptional<z.ZodString> => z.string().min(1).optional().describe(description);
const COLUMNS = "by name or by number from 1, separated by commas";

/** How to read a file. Whatever is absent is detected. */
export const readingOptionsSchema = z.strictObject({
  format: z.enum(FORMATS).optional().describe("The kind of file. csv stands for any delimited text."),
  sheet: text("The worksheet that holds the scores, by name or by number from 1."),
  encoding: text("The text encoding, such as utf-8, windows-1251 or shift_jis."),
  delimiter: z.enum(DELIMITERS).optional().describe("What separates the fields of a line."),
  decimal: z.enum(DECIMAL_MARKS).optional().describe("The decimal mark. The other mark separates thousands."),
  skipRows: z.int().min(0).optional().describe("The number of lines or rows above the table."),
  range: text("Where the table lies: cells such as B3:F9, or a name that the workbook defines."),
  layout: z
    .enum(LAYOUTS)
    .optional()
    .describe(
      "matrix: rows against columns. long: a row for each cell. choices: each person's, in order. ticks: the same, in no order. points: lists of places.",
    ),
  header: z.boolean().optional().describe("Whether the first row holds names."),
  labels: z.boolean().optional().describe("Whether the first column of a matrix holds names."),
  margins: z
    .enum(["none", "row", "column", "both"])
    .optional()
    .describe("Which of a matrix's last row and last column hold supplies, demands or capacities."),
  positions: text(`The columns that name members, ${COLUMNS}.`),
  score: text(`The columns that hold the scores, the criteria, the choices or the measurements, ${COLUMNS}.`),
  ignore: text(`The columns to leave out, ${COLUMNS}; or rows, by name.`),
  words: text(
    "The scores of words, such as eager:3,willing:2,conflict:never. The word blank stands for an empty cell.",
  ),
});

const capacityShape = {
  capacitySheet: text("The worksheet that holds capacities, by name or by number from 1."),
  capacityColumns: text("The column that holds the capacities, or those of the least and the greatest: Min,Max."),
  capacityOf: text("The list that the capacities belong to, by name or by index from 0."),
};

const pointsShape = {
  by: text("The column that splits one list of places or measurements into several."),
  distance: z.enum(DISTANCES).optional().describe("How far apart two places or measurements are."),
  within: z.number().min(0).optional().describe("Forbids two places that are further apart than this."),
};

const dimensionShape = {
  sense: senseSchema.optional().describe("Whether the best total is the least or the greatest. Never guessed."),
  frequency: text("The capacity of everyone in a list: one for each list (4,3), or by its name (column:3)."),
  minimum: text("The least use of everyone in a list, written like frequency, which is then the most."),
  fill: text("exact, atMost or any, for each list (atMost,exact) or by name (row:atMost)."),
  unassignedScore: text("What each one left over adds to the total, written like frequency: row:10."),
  even: text(
    "The lists whose capacities are to be used as evenly as can be: by name (column), or written like frequency (false,true).",
  ),
};

/** Everything that can go with the file of a problem: how to read it, what it cannot say, and the solver's options. */
export const fileOptionsSchema = readingOptionsSchema.extend({
  ...capacityShape,
  ...dimensionShape,
  ...pointsShape,
  maxPerCell: z.number().positive().optional().describe("The upper limit on each count."),
  groups: z.number().min(0).optional().describe("Form exactly this many groups, the best ones."),
  objective: problemSchema.shape.objective.describe(
    "worst makes the worst score as good as can be, and then the total.",
  ),
  otherwise: z
    .number()
    .optional()
    .describe("The score of what is blank, not listed or not chosen, which is else forbidden."),
  ...optionsSchema.shape,
});

export const criteriaFileOptionsSchema = fileOptionsSchema.extend({
  weights: text("The weight of each criterion in the composite: one each (2,1) or by name (cost:2,time:1)."),
  senses: text("min or max for each criterion: one each (min,max) or by name (cost:min). The others follow sense."),
  preferred: text("The name of the criterion whose adequacy is in question."),
  joint: z.boolean().optional().describe("Also solve with the criterion as one more dimension."),
});

const SEARCH = optionsSchema.pick({ timeLimitMs: true, workLimit: true, gap: true, seed: true }).shape;

export const tourFileOptionsSchema = readingOptionsSchema.extend({
  symmetric: z.boolean().optional().describe("Whether a distance given one way holds for the way back too."),
  ...SEARCH,
});

export const teamsFileOptionsSchema = readingOptionsSchema.extend({
  sense: dimensionShape.sense,
  size: z.int().min(2).optional().describe("The most in a team. Their sizes differ by at most 1."),
  together: text("Who must share a team: names separated by commas, and lists by semicolons, as in A,B;C,D."),
  apart: text("Who must be in different teams, written like together."),
  otherwise: fileOptionsSchema.shape.otherwise.describe(
    "The score of two for whom none is given. Else they are kept apart.",
  ),
  distance: pointsShape.distance,
  round: z.boolean().optional().describe("Round each distance to a whole number."),
  ...SEARCH,
});

export type ReadingOptions = z.infer<typeof readingOptionsSchema>;
export type FileOptions = z.infer<typeof fileOptionsSchema>;
export type CriteriaFileOptions = z.infer<typeof criteriaFileOptionsSchema>;
export type TeamsFileOptions = z.infer<typeof teamsFileOptionsSchema>;
export type TourFileOptions = z.infer<typeof tourFileOptionsSchema>;

type FlatRecord = Readonly<Record<string, string | boolean | undefined>>;

/** Turns a URL query or command flags into the options of `readProblem`. */
export function parseFileOptions(record: FlatRecord): FileOptions {
  return parseFlatOptions(fileOptionsSchema, record);
}

/** As `parseFileOptions`, for any flat schema. Names and keywords may come in any case, and with hyphens. */
export function parseFlatOptions<S extends z.ZodObject>(schema: S, record: FlatRecord): z.infer<S> {
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(record)) {
    if (value === undefined) continue;
    const name = findKeyword(Object.keys(schema.shape), key);
    if (!name) {
      const cause = `no such option; the options are ${Object.keys(schema.shape).join(", ")}`;
      throw new InputError("invalid_field", key.slice(0, 40), cause);
    }
    if (name in options) throw new InputError("duplicate", name, "the option is given twice; keep one");
    options[name] = convert(name, schema.shape[name], String(value));
  }
  return check(schema, options, "options") as z.infer<S>;
}

export function findKeyword<K extends string>(keywords: readonly K[], word: string): K | undefined {
  const bare = (spelling: string): string => spelling.replace(/[-_\s]/g, "").toLowerCase();
  return keywords.find((keyword) => bare(keyword) === bare(word));
}

const SYNONYMS = new Map(
  Object.entries({ ",": "comma", ".": "point", dot: "point", ";": "semicolon", "|": "pipe", "\t": "tab", tsv: "csv" }),
);

function convert(name: string, schema: z.ZodType, value: string): unknown {
  const type = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  const refuse = (expected: string): never => {
    throw new InputError("invalid_field", name, `expected ${expected}, found ${quote(value)}`);
  };
  if (type instanceof z.ZodNumber) return decimalNumber(value) ?? refuse("a number");
  if (type instanceof z.ZodBoolean) return truthOf(value) ?? refuse("true or false");
  if (!(type instanceof z.ZodEnum)) return value.trim();
  const keywords = type.options.map(String);
  return findKeyword(keywords, SYNONYMS.get(value) ?? value) ?? refuse(`one of ${keywords.join(", ")}`);
}

export function truthOf(word: string): boolean | undefined {
  if (findKeyword(["", "true", "yes", "1"], word) !== undefined) return true;
  return findKeyword(["false", "no", "0"], word) ? false : undefined;
}

/** A number as programs write it. Unlike `Number`, this refuses blanks, hexadecimal and infinities. */
export function decimalNumber(spelling: string): number | undefined {
  return /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(spelling) ? Number(spelling) : undefined;
}

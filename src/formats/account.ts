/** The account of how a file was read, which goes with every answer so that a misreading can be seen. */
import { z } from "zod";
import { DISTANCES } from "../problem/metrics.ts";
import { shapeOf, subscriptsOf } from "../problem/shape.ts";
import { DECIMAL_MARKS, DELIMITERS, FORMATS, LAYOUTS } from "./options.ts";
import { type Axis, axisName, cellCount, type Dataset } from "./reading.ts";

const PREVIEW_SIZE = 8;

const findingsSchema = z.object({
  format: z.enum(FORMATS),
  gzip: z.literal(true).optional(),
  encoding: z.string().optional(),
  delimiter: z.enum(DELIMITERS).optional(),
  decimal: z.enum(DECIMAL_MARKS).optional().describe("Present when a number depends on it."),
  sheet: z.string().optional(),
  layout: z
    .enum([...LAYOUTS, "model"])
    .optional()
    .describe("model: the formulas of a workbook."),
  distance: z.enum(DISTANCES).optional().describe("How lists of points are measured."),
  header: z.boolean().optional().describe("Whether the first row was read as names."),
  labels: z.boolean().optional().describe("Whether a column of a matrix was read as names."),
  notes: z.array(z.string()).describe("What was assumed or left out, and where the frequencies came from."),
  warnings: z.array(z.string()).optional().describe("What bears on the meaning of the answer, which repeats it."),
  otherwise: z.number().optional().describe("The score that was given to what is blank or not listed."),
  savedTotal: z.number().optional().describe("The total of the plan that a workbook holds."),
});

const previewSchema = z.object({
  header: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))).describe("Names, then scores; null forbids."),
});

export const readSchema = findingsSchema.extend({
  summary: z.string().describe("How the file was read, in words, with the notes."),
  dimensions: z.array(
    z.object({
      name: z.string(),
      size: z.int(),
      firstMembers: z.array(z.string()).optional(),
      coordinates: z.array(z.string()).optional().describe("The headings of the columns that give its points."),
      total: z.number().describe("The sum of the frequencies."),
    }),
  ),
  criteria: z.array(z.string()).optional(),
  forbidden: z.number().optional().describe("How many cells are forbidden."),
  preview: previewSchema.optional().describe("The top left of a matrix, or the first cells of a longer table."),
});

export type Findings = z.infer<typeof findingsSchema>;
export type Read = z.infer<typeof readSchema>;
type Preview = z.infer<typeof previewSchema>;

export function account(findings: Findings, dataset: Dataset): Read {
  const { axes, layers } = dataset;
  const dimensions = axes.map(({ size, members, coordinates, frequencies }, d) => ({
    name: axisName(axes, d),
    size,
    ...(members && { firstMembers: members.slice(0, PREVIEW_SIZE) }),
    ...(coordinates && { coordinates }),
    total: frequencies ? Number(frequencies.reduce((sum, f) => sum + f, 0).toPrecision(15)) : size,
  }));
  const read = {
    ...findings,
    dimensions,
    ...(layers.length > 1 && { criteria: layers.map(({ name = "" }) => name) }),
    ...(layers.length > 0 && { forbidden: countForbidden(dataset, findings), preview: preview(dataset) }),
  };
  return { summary: summarise(read), ...read };
}

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;

function countForbidden({ axes, layers }: Dataset, { otherwise }: Findings): number {
  let allowed = 0;
  for (let j = 0; j < layers[0].values.length; j++) if (isAllowed(layers, j)) allowed++;
  return (otherwise === undefined ? cellCount(axes) : layers[0].values.length) - allowed;
}

function isAllowed(layers: Dataset["layers"], j: number): boolean {
  for (const { values } of layers) if (Number.isNaN(values[j])) return false;
  return true;
}

const LAYOUT_NAMES = {
  matrix: "a matrix",
  long: "a long table",
  choices: "ranked choices",
  ticks: "lists of what suits",
  points: "lists of points",
  model: "a model in formulas",
};

function summarise(read: Omit<Read, "summary">): string {
  const { format, layout, header, labels, dimensions, criteria, forbidden } = read;
  const kind = {
    csv: "text",
    xlsx: "XLSX",
    npy: "NPY",
    json: "JSON",
    tsplib: "TSPLIB",
    mtx: "Matrix Market",
    dimacs: "DIMACS",
  }[format as string];
  const details = [
    read.gzip && "gzip",
    read.sheet && `sheet "${read.sheet}"`,
    read.encoding !== "utf-8" && read.encoding,
    read.decimal && `decimal ${read.decimal}`,
  ].filter(Boolean);
  const names = [header && "column", labels && "row"].filter(Boolean).join(" and ");
  const source = [
    `Read ${read.delimiter ? `${read.delimiter}-separated ` : ""}${kind ?? `text in the ${format} format`}`,
    details.length > 0 && `(${details.join(", ")})`,
    layout && `as ${LAYOUT_NAMES[layout]}`,
    (layout === "matrix" || layout === "long") && `${names ? `with ${names}` : "without"} names`,
  ];
  const contents = [
    `${dimensions.map(({ size }) => size).join(" x ")} (${dimensions.map(({ name }) => name).join(", ")})`,
    criteria && `criteria ${criteria.join(", ")}`,
    forbidden && `${counted(forbidden, "cell")} forbidden`,
  ];
  return [`${source.filter(Boolean).join(" ")}: ${contents.filter(Boolean).join("; ")}.`, ...read.notes].join(" ");
}

const memberName = ({ members }: Axis, i: number): string => members?.[i] ?? String(i);
const firstFew = (count: number): number[] => Array.from({ length: Math.min(count, PREVIEW_SIZE) }, (_, i) => i);
const orNull = (score: number): number | null => (Number.isNaN(score) ? null : score);

function preview({ axes, layers, listed }: Dataset): Preview {
  if (axes.length === 2 && layers.length === 1 && !listed) {
    const [rows, columns] = axes;
    const shown = firstFew(columns.size);
    const scores = (i: number): (number | null)[] => shown.map((j) => orNull(layers[0].values[i * columns.size + j]));
    return {
      header: [rows.name ?? "", ...shown.map((j) => memberName(columns, j))],
      rows: firstFew(rows.size).map((i) => [memberName(rows, i), ...scores(i)]),
    };
  }
  const shape = shapeOf(axes.map(({ size }) => size));
  return {
    header: [...axes.map((_, d) => axisName(axes, d)), ...layers.map(({ name = "score" }) => name)],
    rows: firstFew(layers[0].values.length).map((j) => [
      ...(listed?.map((members) => members[j]) ?? subscriptsOf(shape, j)).map((i, d) => memberName(axes[d], i)),
      ...layers.map(({ values }) => orNull(values[j])),
    ]),
  };
}

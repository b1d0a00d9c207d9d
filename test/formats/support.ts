import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { type Extras, type FileOptions, type InputFile, readProblem } from "../../src/formats/index.ts";
import { InputError } from "../../src/problem/errors.ts";
import { parseProblem } from "../../src/problem/parse.ts";

type Content = string | Uint8Array;

export const file = (content: Content, name?: string): InputFile => ({
  bytes: typeof content === "string" ? strToU8(content) : content,
  name,
});

export const example = (name: string) =>
  new Uint8Array(readFileSync(new URL(`../../examples/${name}`, import.meta.url)));

export const withNulls = (values) => Array.from(values, (value) => (Number.isNaN(value) ? null : value));

/** Reads a file, passes the problem through the solver's own validation, and gives its parts as plain lists. */
export function read(content: Content, options: FileOptions = {}, extras: Extras = {}) {
  const { problem, read } = readProblem(file(content), { sense: "min", ...options }, extras);
  const { model, scores } = parseProblem(problem);
  return {
    problem,
    read,
    sizes: model.shape.sizes,
    names: model.dimensionNames,
    members: model.memberNames,
    frequencies: problem.dimensions?.map(({ frequencies }) => frequencies ?? null),
    scores: scores.kind === "dense" ? withNulls(scores.values) : undefined,
  };
}

/** The refusal that `action` ends in, as "code message". */
export function refusal(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return `${error.code} ${error.message}`;
    throw error;
  }
  throw new Error("The input was accepted.");
}

function cellXml(cell) {
  if (cell === null) return "<c/>";
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  return cell.startsWith("<") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** A workbook from rows of numbers, texts and raw cell XML. Styles 1 to 4 show a date, kilograms, a duration and five digits. */
export function workbook(
  sheets: Record<string, unknown[][]>,
  { after = "", strings = "", hidden = "", defined = {} } = {},
) {
  const names = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="relationships/${type}" Target="${target}"/>`;
  const entry = (name, s) => `<x:sheet name="${name}" r:id="s${s}"${name === hidden ? ' state="hidden"' : ""}/>`;
  const definitions = Object.entries(defined).map(
    ([name, text]) => `<definedName name="${name}" localSheetId="0">${text}</definedName>`,
  );
  const parts = {
    "xl/workbook.xml": `<x:workbook><x:sheets>${names.map(entry).join("")}</x:sheets>${definitions.join("")}</x:workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${[
      ...names.map((_, s) => link(`s${s}`, "worksheet", `/xl/sheet${s}.xml`)),
      link("a", "styles", "styles.xml"),
      link("b", "sharedStrings", "strings.xml"),
    ].join("")}</Relationships>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml":
      '<styleSheet><numFmt numFmtId="164" formatCode="0.0 &quot;kg mass&quot;"/><numFmt numFmtId="165" formatCode="00000"/>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="47"/><xf numFmtId="165"/></cellXfs></styleSheet>',
  };
  names.forEach((name, s) => {
    const rows = sheets[name].map((row) => `<row>${row.map(cellXml).join("")}</row>`).join("");
    parts[`xl/sheet${s}.xml`] = `<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

/** Rows for `workbook`, written as lines of comma-separated cells. */
export const rows = (text: string) =>
  text
    .split("\n")
    .map((line) => line.split(",").map((cell) => (cell === "" ? null : /^[\d.]+$/.test(cell) ? Number(cell) : cell)));

/** A problem of two dimensions in a few short lines: names with "|" between them, and scores by rows with "-" to forbid. */
export function outline(problem) {
  const { dimensions, cells } = problem;
  const scores = problem.terms ? parseProblem(problem).scores.values : problem.scores;
  const [height, width] = dimensions.map(({ size, members }) => size ?? members.length);
  const values = scores ? Array.from(scores) : Array(height * width).fill(NaN);
  for (const { at, score } of cells ?? []) values[at[0] * width + at[1]] = score;
  const shown = values.map((score) => (Number.isNaN(score) ? "-" : Number(score.toFixed(2))));
  const each = (field) =>
    dimensions
      .map((dimension) => dimension[field]?.join(" ") ?? "")
      .join(" / ")
      .trim();
  return {
    rows: dimensions[0].members?.join("|"),
    columns: dimensions[1].members?.join("|"),
    scores: Array.from({ length: height }, (_, i) => shown.slice(i * width, (i + 1) * width).join(" ")).join(" / "),
    most: each("frequencies"),
    least: each("minimums"),
  };
}

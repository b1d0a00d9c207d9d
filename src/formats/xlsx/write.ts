/**
 * Plain tables as an XLSX workbook. Text is stored as text and formatted as text, so that no name becomes a number, a
 * date or a formula, even when its cell is edited. It zips in one synchronous call, as a Worker must.
 */
import { strToU8, zipSync } from "fflate";
import type { Cell } from "../table/grid.ts";
import { addressOf } from "../table/range.ts";

export interface Page {
  readonly name: string;
  /** The first is shown as a header. */
  readonly rows: readonly (readonly Cell[])[];
}

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const MAX_NAME_LENGTH = 31;
const MAX_TEXT_LENGTH = 32_767;
const MAX_COLUMN_WIDTH = 60;

/** Styles 1 and 2 are text, and bold text. */
const STYLES =
  `<styleSheet ${MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="3"><xf xfId="0"/>' +
  '<xf numFmtId="49" xfId="0" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs></styleSheet>';

/** What XML cannot hold is written as _x001B_, and so is the underscore of text that looks like that. */
function escaped(text: string): string {
  const code = (character: string): number => character.charCodeAt(0);
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}|[\p{Cs}\ufffe\uffff]/giu,
      (character) => `_x${code(character).toString(16).padStart(4, "0")}_`,
    )
    .replace(/[<>&"]/g, (character) => `&#${code(character)};`);
}

function sheetXml({ rows }: Page): string {
  const widths: number[] = [];
  const lines = rows.map((row, r) => {
    const cells = row.map((cell, c) => {
      widths[c] = Math.min(MAX_COLUMN_WIDTH, Math.max(widths[c] ?? 8, String(cell).length + 2));
      const address = addressOf(r + 1, c);
      if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
      const text = `<is><t xml:space="preserve">${escaped(cell.slice(0, MAX_TEXT_LENGTH))}</t></is>`;
      return cell === "" ? "" : `<c r="${address}" s="${r === 0 ? 2 : 1}" t="inlineStr">${text}</c>`;
    });
    return `<row r="${r + 1}">${cells.join("")}</row>`;
  });
  const columns = widths.map((width, c) => `<col min="${c + 1}" max="${c + 1}" width="${width}" customWidth="1"/>`);
  return `<worksheet ${MAIN}><cols>${columns.join("")}</cols><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

/** Excel wants them short, distinct in any case, and without some signs. */
function sheetNames(pages: readonly Page[]): string[] {
  const bare = pages.map(({ name }) =>
    name
      .slice(0, MAX_NAME_LENGTH - 4)
      .replace(/[\\/?*[\]:'\p{C}]/gu, " ")
      .trim(),
  );
  const isShared = (name: string): boolean =>
    bare.filter((other) => other.toLowerCase() === name.toLowerCase()).length > 1;
  return bare.map((name, s) => (isShared(name) ? `${name} ${s}` : name));
}

export function writeWorkbook(pages: readonly Page[]): Uint8Array<ArrayBuffer> {
  const paths = pages.map((_, s) => `worksheets/sheet${s + 1}.xml`);
  const links = (targets: string[][]): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets.map(([type, path], i) => `<Relationship Id="rId${i + 1}" Type="${LINKS}/${type}" Target="${path}"/>`).join("")}</Relationships>`;
  const contents = [...paths.map((path) => ["worksheet", path]), ["styles", "styles.xml"]];
  const types = [...contents, ["sheet.main", "workbook.xml"]].map(
    ([type, path]) => `<Override PartName="/xl/${path}" ContentType="${TYPES}.${type}+xml"/>`,
  );
  const sheets = sheetNames(pages).map(
    (name, s) => `<sheet name="${escaped(name)}" sheetId="${s + 1}" r:id="rId${s + 1}"/>`,
  );
  const parts = [
    [
      "[Content_Types].xml",
      `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join("")}</Types>`,
    ],
    ["_rels/.rels", links([["officeDocument", "xl/workbook.xml"]])],
    ["xl/workbook.xml", `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets>${sheets.join("")}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", links(contents)],
    ["xl/styles.xml", STYLES],
    ...pages.map((page, s) => [`xl/${paths[s]}`, sheetXml(page)]),
  ];
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
  return new Uint8Array(zipSync(Object.fromEntries(parts.map(([path, xml]) => [path, strToU8(declaration + xml)]))));
}

/** An XLSX workbook: a ZIP archive of XML parts. A part is unpacked only when needed, and within the size limit. */
import { strFromU8, unzipSync } from "fflate";
import { InputError } from "../../problem/errors.ts";
import { checkBytes, type FileLimits, type Reading } from "../reading.ts";
import type { Grid } from "../table/grid.ts";
import { addressOf } from "../table/range.ts";
import { type Contents, readContents, readStrings, readStyles, type Shared } from "./worksheet.ts";
import { damagedWorkbook, walkXml } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  grid(): Grid & Contents;
  /** What a defined name stands for, as a formula: the sheet's own name, or else the workbook's. */
  definition(name: string): string | undefined;
}

/** The text of a part of the archive, if it is there. */
type Archive = (path: string) => string | undefined;

interface Link {
  readonly id?: string;
  readonly type: string;
  readonly path: string;
}

export function openWorkbook(bytes: Uint8Array, { limits }: Reading): Sheet[] {
  const archive = openArchive(bytes, limits);
  const main = linksOf(archive, "").find(({ type }) => type === "officeDocument")?.path ?? "xl/workbook.xml";
  const index = main.endsWith("workbook.xml") ? archive(main) : undefined;
  if (index === undefined) {
    const cause = "this ZIP archive is not an XLSX workbook; unpack it, or save the table as XLSX, CSV or NPY";
    throw new InputError("invalid_file", "file", cause);
  }
  const links = linksOf(archive, main);
  const part = (link: Link | undefined): string => {
    const xml = link && archive(link.path);
    if (!xml) throw damagedWorkbook("a part is missing");
    return xml;
  };
  const [strings, styles] = ["sharedStrings", "styles"].map((kind) => links.find(({ type }) => type === kind));
  const shared: Shared = {
    strings: strings ? readStrings(archive(strings.path) ?? "<sst/>") : [],
    styles: styles ? readStyles(part(styles)) : [],
    from1904: /\bdate1904=["'](1|true)/.test(index),
  };
  const sheets: Sheet[] = [];
  const definitions = new Map<string, string>();
  const keyOf = (scope: string | number | undefined, name: string): string => `${scope ?? ""} ${name.toLowerCase()}`;
  let defining = "";
  walkXml(index, {
    close(tag, text) {
      if (tag === "definedName") definitions.set(defining, text.trim());
    },
    open(tag, attribute) {
      if (tag === "definedName") defining = keyOf(attribute("localSheetId"), attribute("name") ?? "");
      if (tag !== "sheet") return;
      const [name = "", id, state = "visible"] = ["name", "id", "state"].map(attribute);
      const xml = (): string => part(links.find((link) => link.id === id));
      const scope = sheets.length;
      let grid: (Grid & Contents) | undefined;
      sheets.push({
        name,
        hidden: state !== "visible",
        grid: () => (grid ??= { ...readContents(xml(), shared, limits), place: placeIn(name) }),
        definition: (defined) => definitions.get(keyOf(scope, defined)) ?? definitions.get(keyOf(undefined, defined)),
      });
    },
  });
  return sheets;
}

function placeIn(sheet: string): Grid["place"] {
  return (line, column) =>
    `sheet "${sheet}", ${column === undefined ? `row ${line}` : `cell ${addressOf(line, column)}`}`;
}

/** The library unpacks a part into a buffer of its declared size, so a false size cannot get past the limit. */
function openArchive(bytes: Uint8Array, limits: FileLimits): Archive {
  let unpacked = 0;
  return (path) => {
    try {
      const [contents] = Object.values(
        unzipSync(bytes, {
          filter({ name, size, originalSize }) {
            if (name.replaceAll("\\", "/").toLowerCase() !== path.toLowerCase()) return false;
            unpacked += Math.max(size, originalSize);
            checkBytes(unpacked, limits);
            return true;
          },
        }),
      );
      return contents && strFromU8(contents);
    } catch (error) {
      throw error instanceof InputError ? error : damagedWorkbook("the ZIP archive cannot be unpacked");
    }
  };
}

/** The parts that the part at `path` refers to. */
function linksOf(archive: Archive, path: string): Link[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const links: Link[] = [];
  walkXml(archive(`${folder}_rels/${path.slice(folder.length)}.rels`) ?? "<Relationships/>", {
    open(tag, attribute) {
      if (tag !== "Relationship") return;
      const [id, type = "", target = ""] = ["Id", "Type", "Target"].map(attribute);
      const resolved = target.startsWith("/") ? target.slice(1) : folder + target;
      links.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path: resolved });
    },
  });
  return links;
}

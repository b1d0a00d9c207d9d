/** Opens a file and tells its kind from its contents. Names and content types are too often wrong to decide it. */

import { InputError } from "../problem/errors.ts";
import { atOnce, type Paced } from "../problem/paced.ts";
import { readCsv } from "./csv.ts";
import { gunzip } from "./gzip.ts";
import { readJson } from "./json.ts";
import { NPY_SIGNATURE, readNpy } from "./npy.ts";
import type { Format } from "./options.ts";
import { isPlainFormat, readPlain } from "./plain.ts";
import { checkBytes, type Dataset, type InputFile, type Reading } from "./reading.ts";
import { isDimacs, isMatrixMarket, readDimacs, readMatrixMarket } from "./sparse.ts";
import type { Grid } from "./table/grid.ts";
import { decodeText, startsWith } from "./text.ts";
import { readTsplib } from "./tsplib.ts";
import { openWorkbook, type Sheet } from "./xlsx/workbook.ts";

export type Source =
  | { readonly kind: "json"; readonly value: Record<string, unknown> }
  | { readonly kind: "dataset"; readonly dataset: Dataset }
  | { readonly kind: "grid"; readonly grid: Grid }
  | { readonly kind: "workbook"; readonly sheets: readonly Sheet[] };

/** `textFormat` is what text is taken for when it is not to be detected. */
export function openSource(file: InputFile, reading: Reading, textFormat?: Format): Source {
  const { options, findings } = reading;
  const bytes = atOnce(contentsOf(file, reading));
  const format = options.format ?? binaryFormat(bytes) ?? textFormat;
  if (format) findings.format = format;
  if (format === "npy") return { kind: "dataset", dataset: readNpy(bytes, reading) };
  if (format === "xlsx") return { kind: "workbook", sheets: openWorkbook(bytes, reading) };
  return openText(decodeText(bytes, file.contentType, reading), format, reading);
}

/** The bytes of a file, unpacked if it is gzipped. */
export function* contentsOf({ bytes }: InputFile, { limits, findings }: Reading): Paced<Uint8Array> {
  checkBytes(bytes.length, limits);
  if (!startsWith(bytes, "\x1f\x8b")) return bytes;
  findings.gzip = true;
  return yield* gunzip(bytes, limits);
}

function binaryFormat(bytes: Uint8Array): Format | undefined {
  if (startsWith(bytes, NPY_SIGNATURE)) return "npy";
  if (startsWith(bytes, "PK\x03\x04")) return "xlsx";
  if (!startsWith(bytes, "\xd0\xcf\x11\xe0")) return undefined;
  const cause = "this is an XLS workbook, or one with a password; save it as XLSX or CSV, without a password";
  throw new InputError("invalid_file", "file", cause);
}

function openText(text: string, stated: Format | undefined, reading: Reading): Source {
  if (!/\S/.test(text)) throw new InputError("invalid_file", "file", "it is empty; export or send it again");
  const format = stated ?? markedFormat(text, reading);
  reading.findings.format = format ?? "csv";
  if (format === "json") return { kind: "json", value: readJson(text, reading) };
  if (format === "tsplib") return { kind: "dataset", dataset: readTsplib(text, reading) };
  if (format === "mtx") return { kind: "dataset", dataset: readMatrixMarket(text, reading) };
  if (format === "dimacs") return { kind: "dataset", dataset: readDimacs(text, reading) };
  const dataset = format === undefined || isPlainFormat(format) ? readPlain(text, format, reading) : undefined;
  return dataset ? { kind: "dataset", dataset } : { kind: "grid", grid: readCsv(text, reading) };
}

function markedFormat(text: string, { options }: Reading): Format | undefined {
  const start = text.trimStart().slice(0, 4096);
  const uncommented = start.replace(/^(\/\/.*\s*|\/\*[\s\S]*?\*\/\s*)+/, "");
  if (/^(\{|\[\s*([[\]{"]|[-\d.]+\s*,))/.test(uncommented)) return "json";
  if (/^[ \t]*(EDGE_WEIGHT_(TYPE|SECTION)|NODE_COORD_SECTION)\b/im.test(start)) return "tsplib";
  if (isMatrixMarket(start)) return "mtx";
  if (isDimacs(text)) return "dimacs";
  if (/^(<\?xml|<!doctype|<html|<table|%PDF)/i.test(start)) {
    throw new InputError("invalid_file", "file", "this is a web page or a document; save the table as CSV or XLSX");
  }
  const { delimiter, layout, header, labels, margins, skipRows, range, by, distance } = options;
  return [delimiter, layout, header, labels, margins, skipRows, range, by, distance].some((set) => set !== undefined)
    ? "csv"
    : undefined;
}

/** A pass over one XML part of a workbook. Namespace prefixes differ between writers, so they are dropped. */
/// <reference path="../vendor.d.ts" />
import { Parser } from "saxen";
import { InputError } from "../../problem/errors.ts";

export type Attribute = (name: string) => string | undefined;

export interface Visitor {
  open?(tag: string, attribute: Attribute): void;
  /** `text` is what came since the last tag opened: the content of an element without children. */
  close?(tag: string, text: string): void;
}

export function damagedWorkbook(detail: string): InputError {
  return new InputError("invalid_file", "file", `the workbook is damaged (${detail}); save it again as XLSX or CSV`);
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export function walkXml(xml: string, { open, close }: Visitor): void {
  let text = "";
  let depth = 0;
  const parser = new Parser();
  parser.on("openTag", (tag, attributes, decode) => {
    text = "";
    depth++;
    open?.(localName(tag), (name) => {
      const all = attributes();
      const value = all[name] ?? Object.entries(all).find(([key]) => localName(key) === name)?.[1];
      return value === undefined ? undefined : decodeEntities(value, decode);
    });
  });
  parser.on("text", (content, decode) => {
    text += decodeEntities(content, decode);
  });
  parser.on("cdata", (content) => {
    text += content;
  });
  parser.on("closeTag", (tag) => {
    depth--;
    close?.(localName(tag), text);
  });
  parser.on("error", (error) => {
    throw damagedWorkbook(error.message);
  });
  parser.parse(xml);
  if (depth !== 0) throw damagedWorkbook("a part is cut short");
}

/** The library cuts numeric references down to 16 bits, which would garble emoji and rare ideographs. */
function decodeEntities(text: string, decode: (entity: string) => string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|\w+);/gi, (entity, code?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : decode(entity),
  );
}

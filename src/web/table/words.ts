/** The readers' messages in the page's words. They always quote a user's text, and what is quoted stays as it is. */
import { capitalised } from "../format.ts";
import { labelOf } from "./options.tsx";

export const QUOTED = /"(?:\\.|[^"\\])*"/g;

/** As in the glossary. */
const EVERYDAY = new Map([
  ["frequency", "capacity"],
  ["frequencies", "capacities"],
  ["dimension", "list"],
  ["dimensions", "lists"],
  ["Two members score", "Each pair scores"],
  ["Every member of", "Every"],
]);
const TERMS = new RegExp(
  `${QUOTED.source}|\\boption (\\w+)|(?<![\\w./-])(?:${[...EVERYDAY.keys()].join("|")})(?![\\w[-]|\\.\\w)`,
  "g",
);

export function inPlainWords(message: string): string {
  const plain = message.replace(/^file: /, "").replace(TERMS, (term, option?: string) => {
    if (option) return labelOf(option) === option ? term : `option “${labelOf(option)}”`;
    return EVERYDAY.get(term) ?? term;
  });
  return /^(file:|line|sheet) /.test(message) ? capitalised(plain) : plain;
}

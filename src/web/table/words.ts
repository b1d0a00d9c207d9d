/** The readers' messages in the page's words. They always quote a user's text, and what is quoted stays as it is. */
import { inEverydayWords, QUOTED } from "../../wording/everyday.ts";
import { capitalised } from "../format.ts";
import { labelOf } from "./options.tsx";

const OPTION = new RegExp(`${QUOTED.source}|\\boption (\\w+)`, "g");

export function inPlainWords(message: string): string {
  const labelled = message
    .replace(/^file: /, "")
    .replace(OPTION, (term, option?: string) =>
      option && labelOf(option) !== option ? `option “${labelOf(option)}”` : term,
    );
  const plain = inEverydayWords(labelled);
  return /^(file:|line|sheet) /.test(message) ? capitalised(plain) : plain;
}

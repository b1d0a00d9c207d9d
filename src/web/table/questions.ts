/**
 * A reader's refusal as a question with its likely answers. A message has the form "place: cause; remedy", and its
 * remedy names options and the values that they could take.
 */
import { QUOTED } from "../../wording/everyday.ts";
import type { SheetView } from "../engine/read.ts";
import type { Fault } from "../service.ts";
import type { Flags } from "../work/draft.ts";
import { optionsNamedBy } from "./options.tsx";
import { referenceTo, withEntry } from "./recast.ts";
import { inPlainWords } from "./words.ts";

export interface Reply {
  readonly label: string;
  readonly flags: Flags;
}

export interface Question {
  readonly title: string;
  readonly cause: string;
  readonly replies: readonly Reply[];
  /** Words that each need a score. */
  readonly words: readonly string[];
  /** The options that can settle it. */
  readonly options: readonly string[];
}

const TITLES: Record<string, string> = {
  layout: "What kind of table is this?",
  margins: "Are these numbers scores, or capacities?",
  header: "Does the first row hold headings?",
  labels: "Does the first column hold names?",
  decimal: "Which is the decimal mark?",
  range: "Which table has the scores?",
  sheet: "Which sheet has the table?",
  capacitySheet: "Which sheet has the capacities?",
  capacityOf: "Whose capacities are these?",
  capacityColumns: "Which column has the capacities?",
  score: "Which column has the scores?",
  positions: "Which columns have the names?",
  ignore: "Is this column part of the problem?",
  words: "What should these words count for?",
  distance: "How is distance to be measured?",
  otherwise: "What should the missing scores count for?",
  by: "Where is the second list?",
  symmetric: "Is the way back as long as the way there?",
  format: "What kind of file is this?",
  encoding: "Which alphabet is the file in?",
};

/** The values that a remedy may spell out, in plain words. */
const VALUES: Record<string, Record<string, string>> = {
  layout: {
    choices: "It lists people's choices, the best first",
    ticks: "It lists what suits each person, in no order",
    matrix: "It is a grid of scores",
    long: "Each row is one pair or group",
  },
  margins: {
    row: "The last row holds capacities",
    column: "The last column holds capacities",
    both: "The last row and the last column both do",
    none: "They are all scores",
  },
  header: { true: "Yes, headings", false: "No, it is data" },
  labels: { true: "Yes, names", false: "No, scores" },
  decimal: { point: "The point: 1.5", comma: "The comma: 1,5" },
  distance: {
    euclidean: "In a straight line",
    squared: "A straight line, squared",
    manhattan: "Along the axes",
    mahalanobis: "Allowing for different scales (Mahalanobis)",
    haversine: "On the globe",
  },
  symmetric: { true: "Yes, the same both ways", false: "No, one way only" },
  format: {
    cube: "A cube",
    sized: "Sizes, then scores",
    square: "A square",
    margins: "Supplies and demands",
    csv: "A plain table",
  },
  encoding: { "windows-1250": "Central European", "windows-1251": "Cyrillic", gbk: "Chinese", shift_jis: "Japanese" },
};

const quotedIn = (text: string): string[] => Array.from(text.matchAll(QUOTED), ([quoted]) => JSON.parse(quoted));
/** Of the same length, with nothing inside quotation marks that could pass for the message's own words. */
const masked = (text: string): string => text.replace(QUOTED, (quoted) => `"${"_".repeat(quoted.length - 2)}"`);

export function questionOf(fault: Fault, sheet: SheetView | undefined, flags: Flags): Question | undefined {
  const options = optionsNamedBy(fault);
  const { detail, field = "" } = fault;
  const [bare, end] = [masked(detail), masked(detail).search(/; [^;]*\boptions? /)];
  if (fault.code !== "ambiguous_file" || end < 0) return undefined;
  const cause = detail.slice(field.length + 2, end);
  const start = (option: string): number => bare.indexOf(`option ${option}`, end);
  const asked = options.filter((option) => start(option) >= 0).sort((a, b) => start(a) - start(b));
  // A name that was cut short for the message cannot be given back as an option.
  const names = quotedIn(cause).filter((name) => !name.endsWith("…"));

  const repliesFor = (option: string, o: number): Reply[] => {
    const span = [start(option), o + 1 < asked.length ? start(asked[o + 1]) : undefined] as const;
    const reply = (label: string, value: string): Reply => ({ label, flags: { [option]: value } });
    const spelt = bare
      .slice(...span)
      .replace(/ if .*?(,|;|$)/g, " ")
      .split(/[^\w-]+/)
      .slice(2);
    if (option in VALUES)
      return spelt
        .filter((word) => Object.hasOwn(VALUES[option], word))
        .map((value) => reply(VALUES[option][value], value));
    if (option === "range")
      return Array.from(cause.matchAll(/\b[A-Z]+\d+:[A-Z]+\d+/g), ([area]) => reply(`The one at ${area}`, area));
    const [, allows, forbids] = /words to (\S+) if it allows, or to (\S+) if it forbids$/.exec(detail) ?? [];
    if (option === "words" && allows) return [reply("A mark means yes", allows), reply("A mark means no", forbids)];
    if (option === "words")
      return /to 0:never/.test(bare)
        ? [reply("0 means not chosen", "0:never"), reply("0 is the best rank", "0:0")]
        : [];
    if (option === "otherwise") return [reply("Count them as 0", "0")];
    if (option === "by") return splitters(sheet).map((name) => reply(`Split this list by “${name}”`, name));
    if (option === "ignore") {
      const [stated] = quotedIn(detail.slice(...span));
      const column = /column (\d+)$/.exec(field)?.[1];
      const meant = stated ?? (sheet && column ? referenceTo(sheet, Number(column) - 1) : names[0]);
      if (!meant) return [];
      const splits = splitters(sheet).includes(meant)
        ? [{ label: "It splits the rows into two lists", flags: { by: meant } }]
        : [];
      return [reply(`Leave out “${meant}”`, withEntry(flags.ignore, meant)), ...splits];
    }
    const picksOne =
      ["sheet", "capacitySheet", "capacityOf", "capacityColumns"].includes(option) ||
      /option score to one\b/.test(bare.slice(...span));
    return picksOne ? names.map((name) => reply(name, name)) : [];
  };
  const needsWords = /should score$/.test(cause);
  return {
    title: TITLES[asked[0]] ?? "How is this to be read?",
    cause: `${inPlainWords(detail.slice(0, end))}.`,
    replies: asked.flatMap(repliesFor),
    words: needsWords ? names : [],
    options,
  };
}

/** The headings of the columns with just two values, which could tell two lists apart. */
function splitters(sheet: SheetView | undefined): string[] {
  const [header, ...body] = sheet?.rows ?? [];
  return header?.cells.filter((name, c) => name !== "" && new Set(body.map(({ cells }) => cells[c])).size === 2) ?? [];
}

/**
 * The library's messages in the everyday words of docs/guide/glossary.md, for the command and the page. The solver leaves
 * names unquoted, and a task may well be called "assembly", so the entries are phrases.
 */

/** A user's text, as `quote` writes it. */
export const QUOTED = /"(?:\\.|[^"\\])*"/g;

const PHRASES = new Map([
  ["There is no full assembly: ", ""],
  ["The allowed cells cannot meet all of:", "These cannot all hold:"],
  ["The allowed cells cannot meet all the frequencies and conditions", "The capacities and rules cannot all hold"],
  ["the allowed cells reach only", "the table allows only"],
  ["needs 1, but no allowed cell can give any", "asks for a pair that the table does not allow"],
  ["no allowed cell can give any", "the table allows nothing"],
  ["at maxPerCell", "at the most for one pair"],
  ["; maxPerCell", "; the most for one pair"],
  ["frequency totals", "total capacities"],
  ["frequencies", "capacities"],
  ['fill is "atMost" for', "some may be left over in"],
  ["cell forbidden", "combination not allowed"],
  ["cells forbidden", "combinations not allowed"],
  ["a forbidden cell", "a pair that is not allowed"],
  ["forbid the cell", "rule the pair out"],
  ["a row for each cell", "a row for each pair"],
  ["each row is one cell", "each row is one pair"],
  ["a member or a margin", "a name with scores, or hold capacities"],
  ["each be a margin", "each hold capacities"],
  ["Every member of", "Every"],
  ["has no member", "has no name"],
  ["leave the member out", "leave it out"],
  ["the same members", "the same names"],
  ["could be members", "could be names"],
  ["no dimension's members", "no list"],
  ["each dimension", "each list"],
  ["per dimension", "per list"],
  ["other dimensions", "other lists"],
  ["no dimension", "no list"],
  ["is no bound", "is not the best possible"],
  ["The bound is", "The best possible is"],
  ["an assembly", "a plan"],
  ...["the", "its", "a"].map((word) => [`${word} frequency`, `${word} capacity`] as const),
  ...["this", "no", "whole", "earlier", "best"].map((word) => [`${word} assembly`, `${word} plan`] as const),
  ["the assembly before", "the plan before"],
]);

const pattern = (phrase: string): string =>
  `${/^\w/.test(phrase) ? String.raw`(?<![\w./(-])` : ""}${phrase}${/\w$/.test(phrase) ? String.raw`(?![\w[/-]|\.\w)` : ""}`;

/** What is quoted, and a flag, a path or a field, stays as it is. The longest phrase wins. */
const OWN_WORDS = new RegExp(
  [QUOTED.source, ...[...PHRASES.keys()].sort((a, b) => b.length - a.length).map(pattern)].join("|"),
  "g",
);

export const inEverydayWords = (message: string): string =>
  message.replace(OWN_WORDS, (phrase) => PHRASES.get(phrase) ?? phrase);

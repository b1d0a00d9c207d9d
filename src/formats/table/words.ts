/** The words by which people mark the parts of a table. They only ever support a reading that options can overrule. */
import type { Cell } from "./grid.ts";

/** Equal for two spellings of one name: in another letter case, spacing or Unicode form, or 7 against 7.0. */
export function nameKey(name: Cell): string {
  const key = String(name).normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();
  return key.replace(/^(\d+)[.,]0+$/, "$1");
}

/** Longer text is no keyword, and is cut before any pattern is tried on it. */
const MAX_HEADING = 200;

/** A heading as plain words: "TotalSupply (t):" gives "total supply". */
function plainWords(cell: Cell): string {
  const spaced = String(cell)
    .slice(0, MAX_HEADING)
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const unaccented = spaced.normalize("NFKD").replace(/\p{M}/gu, "");
  return nameKey(unaccented.replace(/\(.*\)|\[.*\]|[:._*]/g, " "));
}

const anyOf = (words: string): string => `(${words.trim().split(/\s+/).join("|")})`;

const MARGIN_WORDS = anyOf(`
  suppl(y|ies) demands? capacit(y|ies) frequenc(y|ies) available availability required requirements? needs? needed
  quotas? seats slots places stock angebot nachfrage bedarf kapazitat(en)? offre demande capacites? oferta demanda
  capacidade? offerta domanda capacita aanbod vraag capaciteit`);
const QUALIFIERS = anyOf(`
  total max maximum units daily weekly monthly yearly annual production plant factory warehouse depot site market
  customer project cent(re|er) room row column`);
const MARGIN = new RegExp(`^(${QUALIFIERS} )?${MARGIN_WORDS}( (in|per) \\p{L}+)?$`, "u");

const TOTAL = new RegExp(
  `^((grand|row|column) )?${anyOf("totals? sum summe gesamt somme totale totaal suma average avg mean")}$`,
);

const SCORE = new RegExp(
  `\\b${anyOf(`
    score cost price value weight distance dist time duration minute hour km mile preference pref profit rating rank
    benefit utility affinity similarity fit penalty point kosten cout costo`)}s?\\b`,
);

const MEMBER = new RegExp(
  `^${anyOf(`
    name label index no nr number # row col column from to origin source destination worker person employee agent
    student project job task machine plant factory warehouse depot site city team reviewer paper driver pilot member
    shift slot day week room`)}s?$|\\b(id|ids|name|no|nr)$`,
);

/** "Supply", "demand:", "Max capacity (t)". */
export const isMarginWord = (cell: Cell): boolean => typeof cell === "string" && MARGIN.test(plainWords(cell));
/** "Flour demand" is a margin and "Water supply" a member, but only their authors can tell. */
export const mentionsMargin = (cell: Cell): boolean => /\b(supply|demand|capacity)\b/.test(plainWords(cell));
export const isTotalWord = (cell: Cell): boolean => typeof cell === "string" && TOTAL.test(plainWords(cell));
/** Heads a column of scores: "cost", "Travel time". "Time slot" and "Cost centre ID" do not. */
export const isScoreWord = (cell: Cell): boolean =>
  SCORE.test(plainWords(cell)) && !/\b(id|slot|period)$/.test(plainWords(cell));
/** Heads a column of members: "Worker", "StudentID". */
export const isMemberWord = (cell: Cell): boolean => MEMBER.test(plainWords(cell));

/** The names of both dimensions, from a corner such as "Student \ Project". */
export function cornerNames(corner: Cell): [string, string] | undefined {
  const [, rows, columns] =
    /^([^\\/]*\p{L}[^\\/]*)[\\/]+([^\\/]*\p{L}[^\\/]*)$/u.exec(String(corner).slice(0, MAX_HEADING)) ?? [];
  return rows && !/^#?n\/a$/i.test(String(corner)) ? [rows.trim(), columns.trim()] : undefined;
}

/** Whether `cell` is one of a series with any of `others`, as "P1" is with "P2" and "Plant A" with "Plant B". */
export function resembles(cell: Cell, others: readonly Cell[]): boolean {
  const pattern = (name: Cell): string => nameKey(name).replace(/\d+|(?<!\p{L})\p{L}$/gu, "#");
  return pattern(cell).includes("#") && others.slice(0, 20).some((other) => pattern(other) === pattern(cell));
}

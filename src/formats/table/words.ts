/** The words by which people mark the parts of a table. They only ever support a reading that options can overrule. */
import type { Cell } from "./grid.ts";

/** Equal for two spellings of one name: in another letter case, spacing or Unicode form, or 7 against 7.0. */
export function nameKey(name: Cell): string {
  const key = String(name).normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();
  return key.replace(/^(\d+)[.,]0+$/, "$1");
}

/** As `nameKey`, and also without accents and punctuation: for names that people typed from memory. */
export function looseKey(name: Cell): string {
  const key = nameKey(name);
  if (/^[-+]?[\d.,]+$/.test(key)) return key.replace(/^0+(?=\d+$)/, "");
  const bare = key
    .normalize("NFKD")
    .replace(/(?<=[a-z])\p{M}+/gu, "")
    .replaceAll("&", "and");
  // "C++" and "C#" differ from "C", and "1.12" from "11.2".
  return bare.replace(/(?<=\d)[\s.,:/_-]+(?=\d)/g, "+").replace(/(?!#)[\s\p{P}]/gu, "") || key;
}

/** Longer text is no keyword, and is cut before any pattern is tried on it. */
const MAX_HEADING = 200;

/** A heading as plain words: "TotalSupply (t):" gives "total supply". */
export function plainWords(cell: Cell): string {
  const spaced = String(cell)
    .slice(0, MAX_HEADING)
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const unaccented = spaced.normalize("NFKD").replace(/(?<=[a-z])\p{M}+/giu, "");
  return nameKey(unaccented.replace(/\(.*\)|\[.*\]|[:._*]/g, " "));
}

/** A pattern for any of `words`. An underscore stands for a space. */
export const anyOf = (words: string): string => `(${words.trim().split(/\s+/).join("|").replaceAll("_", " ")})`;

/** Tests whether a heading has any of `words` in it. */
export function mentioning(words: string): (cell: Cell) => boolean {
  // These scripts do not set their words apart.
  const edge = String.raw`[\p{L}&&\P{sc=Han}&&\P{sc=Hiragana}&&\P{sc=Katakana}]`;
  const pattern = new RegExp(`(?<!${edge})${anyOf(words)}(?!${edge})`, "v");
  return (cell) => typeof cell === "string" && pattern.test(plainWords(cell));
}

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
    shift slot day week room`)}s?$|\\b(id|ids|name|no|nr)$|^(n ?[°o]|nr|id) \\p{L}+$`,
  "u",
);

/** Quick, for every row of a long table: a keyword has digits only within brackets. */
const mayBeKeyword = (cell: Cell): boolean => typeof cell === "string" && !/^[^([\d]*\d/.test(cell);

/** "Supply", "demand:", "Max capacity (t)". */
export const isMarginWord = (cell: Cell): boolean => mayBeKeyword(cell) && MARGIN.test(plainWords(cell));
/** "Flour demand" is a margin and "Water supply" a member, but only their numbers or their authors can tell. */
export const mentionsMargin = mentioning(`
  supply demand capacity needed required maximum maximal[e]? maximo massimo quota spots vacancies openings headcount
  at_most (max|how_many|number_of|no_of)_\\p{L}+s \\p{L}*(kapazitat|platze|bedarf) capacite capacidade? capacita capaciteit`);
export const mentionsGreatest = mentioning(`
  max\\p{L}{0,6} most greatest largest upper limit hi(gh)? ub hochst\\p{L}* obergrenze 最大 上限 максимум макс`);
export const mentionsLeast = mentioning(`
  min mini minim\\p{L}{1,5} least fewest smallest lower low? lb mindest\\p{L}* untergrenze 最小 最少 下限 минимум мин`);
/** Could head a margin, but could as well name a member: "Orders", "Max". */
export const hintsAtMargin = (cell: Cell): boolean =>
  mentionsMargin(cell) || mentionsGreatest(cell) || mentionsAmount(cell);
const mentionsAmount = mentioning(`
  ${MARGIN_WORDS.replace("|needs?|", "|need|")} cap output orders production quantity qty amount size positions spaces load plazas cupos? vagas
  posti postes plaatsen plekken platser pladser plasser miejsca anzahl menge besoins? 定員 容量 名额`);
/** Heads what a poll adds up. */
export const mentionsTally = mentioning(
  "totals? sum count tally votes average mean summe anzahl gesamt somme totale totaal suma",
);
/** Heads a number that tells who someone is, and never how well they would do. */
export const describesMember = mentioning(`
  id ids age born birth\\p{L}* year phone telephone tel mobile zip postcode postal_code (student|employee|staff|roll|badge)_(number|no)
  alter jahrgang plz telefon[eo]? \\p{L}+(nummer|nr) matricul[ae] edad idade eta leeftijd wiek`);
export const isRemarkWord = (cell: Cell): boolean => mentionsRemarks(cell) || /\?\s*$/.test(String(cell));
const mentionsRemarks = mentioning(
  "notes? notiz\\p{L}* [ck]omm?ent\\p{L}* remar(k|que)s? (be|an|op)merk\\p{L}+ observa\\p{L}+ other",
);
export const isTotalWord = (cell: Cell): boolean => mayBeKeyword(cell) && TOTAL.test(plainWords(cell));
/** Heads a column of scores: "cost", "Travel time". "Time slot" and "Cost centre ID" do not. */
export const isScoreWord = (cell: Cell): boolean =>
  SCORE.test(plainWords(cell)) && !/\b(id|slot|period)$/.test(plainWords(cell));
/** Heads a column of members: "Worker", "StudentID". */
export const isMemberWord = (cell: Cell): boolean => MEMBER.test(plainWords(cell)) && !mentionsTally(cell);

/** The names of both dimensions, from a corner such as "Student \ Project". */
export function cornerNames(corner: Cell): [string, string] | undefined {
  const [, rows, columns] =
    /^([^\\/]*\p{L}[^\\/]*)[\\/]+([^\\/]*\p{L}[^\\/]*)$/u.exec(String(corner).slice(0, MAX_HEADING)) ?? [];
  return rows && !/^#?n\/a$/i.test(String(corner)) ? [rows.trim(), columns.trim()] : undefined;
}

const WEEKDAY = /^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b/;

/** What a name shares with the others of its series, if it could be in one: "plant #" for "Plant A". */
export function seriesOf(name: Cell): string | undefined {
  const pattern = nameKey(name)
    .slice(-MAX_HEADING)
    .replace(/\[[^[]+\]$/, "#")
    .replace(WEEKDAY, "#")
    .replace(/\d+|(?<!\p{L})\p{L}$/gu, "#");
  return pattern.includes("#") ? pattern : undefined;
}

/** Whether `cell` is one of a series with any of `others`, as "P1" is with "P2" and "Plant A" with "Plant B". */
export function resembles(cell: Cell, others: readonly Cell[]): boolean {
  const series = seriesOf(cell);
  return series !== undefined && others.slice(0, 20).some((other) => seriesOf(other) === series);
}

/** Heads a line of numbers that are no scores, or may be none: a margin, a total, an ID. */
export const isSideWord = (cell: Cell): boolean =>
  isMarginWord(cell) ||
  isTotalWord(cell) ||
  hintsAtMargin(cell) ||
  mentionsLeast(cell) ||
  describesMember(cell) ||
  isMemberWord(cell);

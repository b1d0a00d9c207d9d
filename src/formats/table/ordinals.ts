/** Ranks as people write them: "2nd", "Choice 2", "2. Wunsch", "segunda opción". */
import type { Cell } from "./grid.ts";
import { anyOf, mentioning } from "./words.ts";

const ORDINALS = [
  "first top erst(e[rs]?)? premiere? primer[ao]? primeir[ao] prim[ao] eerste forst[ae] første pierwsz[ay] перв\\p{L}+ 第一",
  "second[aeo]? zweit(e[rs]?)? deuxieme segund[ao] tweede andr[ae] anden drug[ai] втор\\p{L}+ 第二",
  "third dritt(e[rs]?)? troisieme tercer[ao]? terceir[ao] terz[ao] derde tredje trzecia? трет\\p{L}+ 第三",
  "fourth viert(e[rs]?)? quatrieme cuart[ao] quart[ao] vierde fjarde fjerde 第四",
  "fifth funft(e[rs]?)? cinquieme quint[ao] vijfde femte 第五",
  ..."sixth seventh eighth ninth tenth".split(" "),
].map((words) => new RegExp(`(?<!\\p{L})${anyOf(words)}(?=$|\\P{L}|wahl|wunsch|choice|h[a]nds|valg|志|希)`, "u"));
const SUFFIXED =
  /(?<![\d.:])(\d{1,2})(?:(?:st|nd|rd|th|e?re?|e|eme|de|ste|ra|da|er[ao]|:[ae])(?!\p{L})|\.?[ºª°]|\.(?= ?\p{L}))/u;
const COUNTED = /(?<![\d.:/-])\d{1,2}(?![\d:/-]|\.\d)/;

const CHOICE_WORDS = `
  choices? prefs? preferen\\p{L}+ wish(es)? picks? rank(s|ed|ing)? priorit\\p{L}+ prio favou?rites?
  \\p{L}*(wahl|wunsch|wunsche|valg|keuze|voorkeur) praferenz rang choix v(oe|œ)ux? souhaits? eleccion escolhas? scelt[ae]
  val onsk\\p{L}+ ønske wybor выбор приоритет 志望 希望 志愿`;
export const mentionsChoice = mentioning(CHOICE_WORDS);
/** "Option 1" could as well be one of the things that are scored. */
export const mentionsOption = mentioning("options? opcion(es)? opcao opzione optie alternative?");
const FILLER = new RegExp(`${anyOf(`${CHOICE_WORDS} option opcion opcao opzione place`)}|\\P{L}`, "gu");

const plain = (cell: Cell): string =>
  String(cell)
    .slice(0, 300)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .normalize("NFD")
    .replace(/(?<=[a-z])\p{M}+/gu, "")
    .replace(/[０-９]/g, (digit) => digit.normalize("NFKC"))
    .replaceAll("_", " ");

interface Numbered {
  readonly rank: number;
  /** "2nd" and "second" say more of an order than "2" does. */
  readonly ordinal: boolean;
  readonly rest: string;
}

/** The ordinal in a text, or else its number. */
export function numberIn(cell: Cell): Numbered | undefined {
  const text = plain(cell);
  const suffixed = SUFFIXED.exec(text);
  if (suffixed) return { rank: Number(suffixed[1]), ordinal: true, rest: text.replace(SUFFIXED, "") };
  const word = ORDINALS.findIndex((pattern) => pattern.test(text));
  if (word >= 0) return { rank: word + 1, ordinal: true, rest: text.replace(ORDINALS[word], "") };
  const counted = COUNTED.exec(text);
  return counted ? { rank: Number(counted[0]), ordinal: false, rest: text.replace(COUNTED, "") } : undefined;
}

/** The rank that a cell gives, if it says nothing else. */
export function rankIn(cell: Cell): number | undefined {
  const { rank = 0, ordinal, rest = "" } = numberIn(cell) ?? {};
  const says = ordinal || mentionsChoice(rest) || rest === "#";
  return rank > 0 && says && rest.replace(/\(.*\)/, "").replace(FILLER, "") === "" ? rank : undefined;
}

/**
 * The ranks that headings give, if they number a series: the same words around 1, 2, 3. Whatever they all begin or end
 * with is left out first, since "Pick your top 3 [2]" is a second choice.
 */
export function seriesRanks(headings: readonly Cell[]): Numbered[] | undefined {
  const words = headings.map((heading) => String(heading).split(/(?<=[\s[(])/));
  const differs = words[0].findIndex((word, i) => words.some((others) => others[i] !== word));
  const numbered = words.flatMap((own) => numberIn(own.slice(Math.max(0, differs)).join("")) ?? []);
  const ranks = numbered.map(({ rank }) => rank).sort((a, b) => a - b);
  return numbered.length === headings.length && ranks[0] <= 1 && ranks.every((rank, i) => rank === ranks[0] + i)
    ? numbered
    : undefined;
}

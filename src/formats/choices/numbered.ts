/** Tells three tables of small whole numbers apart: scores, ranks, and choices that go by number. */
import { InputError } from "../../problem/errors.ts";
import { type Dataset, quoteSome, type Reading } from "../reading.ts";
import {
  areDistinct,
  cellIn,
  cellsDown,
  heading,
  headOf,
  isFilled,
  isTextColumn,
  isWhole,
  listedColumns,
  roughValue,
  SAMPLE_ROWS,
  type Table,
} from "../table/grid.ts";
import { splitQuestion } from "../table/header.ts";
import { mentionsOption, numberIn, seriesRanks } from "../table/ordinals.ts";
import { statedWords } from "../table/scale.ts";
import { describesMember, isMarginWord, isMemberWord, looseKey, mentioning } from "../table/words.ts";
import { CHOICES_REMEDY, type Choices, shareWithoutRepeats } from "./find.ts";
import { asRanked } from "./read.ts";

/** Scores that avoid all ties in their rows by a smaller chance than this are likelier to be no scores. */
const TOO_UNLIKELY = 1e-4;
const mentionsRanking = mentioning("rank(ing)? in_order rangfolge reihenfolge classez ordena");

export function findNumberedChoices(table: Table, reading: Reading): Choices | undefined {
  const { layout, score, labels, positions } = reading.options;
  const isStated = layout === "choices";
  if (!isStated && (layout || score || positions)) return undefined;
  if (!isStated && table.columns.length > SAMPLE_ROWS) return undefined;
  const body = table.body.slice(0, SAMPLE_ROWS);
  const [first] = table.columns;
  const named = labels ?? (isTextColumn(body, first) || areDistinct(cellsDown(body, first)));
  const numeric = table.columns.filter(
    (c) => !(named && c === first) && !isTextColumn(body, c) && !describesMember(heading(table, c)),
  );
  // A mark or a class may stand beside "1. Tercih, 2. Tercih".
  const counted = numeric.filter((column) => numberIn(heading(table, column)));
  const isSeries = counted.length > 1 && seriesRanks(counted.map((column) => heading(table, column)));
  const columns = score ? listedColumns(table, "score", score) : isSeries ? counted : numeric;
  const headings = columns.map((column) => heading(table, column));
  const lists = body.map((row) => columns.map((column) => cellIn(row, column)));
  const entries = lists.flat().filter(isFilled);
  if (columns.length < 2 || !entries.every(isWhole) || (!isStated && headings.some((name) => isMarginWord(name))))
    return undefined;
  const options = new Set(entries.map((entry) => roughValue(entry) ?? 0));
  const hasGaps = lists.some((list) => list.slice(0, list.findLastIndex(isFilled)).includes(""));
  const ranks = table.header && seriesRanks(headings);
  // Ranks never pass the number of columns, and lists have no gaps.
  const isLonger = Math.max(...options) > columns.length;
  if (isStated) return isLonger || (!hasGaps && (ranks || !table.header)) || score ? { table, columns } : undefined;

  if (hasGaps || (table.header && !ranks && !headings.includes("")) || shareWithoutRepeats(body, columns) < 0.95)
    return undefined;
  const listed = reading.listedNames?.() ?? new Map();
  const namesHeadings = headings.some((name) => listed.has(looseKey(name)));
  const areListed =
    isLonger && listed.size > 0 && !namesHeadings && [...options].every((option) => listed.has(String(option)));
  if (areListed && table.header) return { table, columns };
  const says = ranks?.every(({ ordinal }, i) => ordinal || mentionsOption(headings[i]));
  const isTall = table.body.length > 2 * columns.length;
  const chance = lists.reduce(
    (product, list) => list.filter(isFilled).reduce<number>((p, _, i) => p * (1 - i / options.size), product),
    1,
  );
  const isSuspect = says
    ? isLonger && isTall
    : isLonger && isTall && options.size <= body.length && chance < TOO_UNLIKELY;
  if (namesHeadings || !isSuspect || (!named && headings.some(isMemberWord))) return undefined;
  if (says && chance < TOO_UNLIKELY) return { table, columns };
  const cause = `no row has a number twice, so ${quoteSome(lists[0])} could name what is chosen, or be scores`;
  throw new InputError("ambiguous_file", headOf(table), `${cause}; ${CHOICES_REMEDY}, or to matrix`);
}

/** A matrix as ranks, if the option layout or a form's question says that it holds them. */
export function asRanks(dataset: Dataset, reading: Reading): Dataset {
  const { layout, sense, words } = reading.options;
  const [{ size: height }, across] = dataset.axes;
  const { values } = dataset.layers[0];
  const rows = Array.from({ length: Math.min(height, SAMPLE_ROWS) }, (_, i) =>
    Array.from(values.subarray(i * across.size, (i + 1) * across.size)),
  );
  const countsUp = (row: number[]): boolean =>
    row
      .filter((rank) => rank > 0 || rank < 0)
      .sort((a, b) => a - b)
      .every((rank, i) => rank === i + 1);
  const areRanks =
    rows.filter(countsUp).length >= 0.9 * rows.length &&
    rows.filter((row) => row.includes(2)).length > Math.max(2, rows.length / 2);
  const unranked = rows.filter((row) => row.filter((rank) => rank === 0).length > 1).length > rows.length / 2;
  if (
    sense !== "max" &&
    !statedWords(words).has("0") &&
    ((areRanks && unranked) || (layout === "choices" && values.includes(0)))
  ) {
    const cause = "each row ranks from 1, so 0 may mean not chosen, and yet would count as the best";
    throw new InputError(
      "ambiguous_file",
      "file",
      `${cause}; set the option words to 0:never, or to 0:0 if it is the best`,
    );
  }
  const parts = across.members?.map(splitQuestion) ?? [undefined];
  const isAsked =
    areRanks &&
    sense !== "max" &&
    parts.every((part) => part && part.question === parts[0]?.question && mentionsRanking(part.question));
  if (layout !== "choices" && !isAsked) return dataset;
  if (isAsked && !across.members?.some((member) => reading.listedNames?.().has(looseKey(member))))
    across.members = parts.map((part) => part?.subject ?? "");
  return asRanked(dataset, reading);
}

/** A long table as ranks, if nothing else gives the sense, and under a heading that says so everyone has a first. */
export function asListedRanks(dataset: Dataset, reading: Reading): Dataset {
  const { layout, sense } = reading.options;
  const { axes, layers, listed = [] } = dataset;
  if (axes.length !== 2 || layers.length !== 1 || reading.distances) return dataset;
  const [{ name = "", values }] = layers;
  const firsts = new Set(listed[0].filter((_, j) => values[j] === 1));
  const areRanks = sense === undefined && mentionsRanking(name) && firsts.size === axes[0].size;
  if (layout !== "choices" && !areRanks) return dataset;
  axes[0].open = false;
  return asRanked(dataset, reading);
}

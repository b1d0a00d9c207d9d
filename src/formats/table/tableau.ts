/** The textbook's tableau, known without its words: its margins meet in a blank or in their sum, and often balance. */
import { InputError } from "../../problem/errors.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { mayStandOutByChance } from "./chance.ts";
import { askAboutMargin, type Evidence, isNear, linesWith, sumOf, warnOfChance } from "./evidence.ts";
import { hintsAtMargin } from "./words.ts";

/** How many rows are searched for another blank. */
const ROWS_SEARCHED = 50;
/** Sums below this often agree by chance. */
const CHANCE_TOTAL = 10;

/** The margin of one side, or the line that would be it. */
interface End {
  readonly evidence: Evidence;
  readonly line: number;
  readonly name: string;
  readonly inner: number[];
  readonly known: boolean;
  /** Its name is not that of a member. */
  readonly marked: boolean;
}

function endOf(evidence: Evidence, isLast: boolean): End {
  const { roles, names } = evidence.side;
  const [margin] = linesWith(evidence.side, "most");
  const isFalseTotal = isLast && roles.at(-1) === "summary" && !evidence.addsUp(roles.length - 1);
  const line = margin ?? (isFalseTotal ? roles.length - 1 : evidence.members.at(isLast ? -1 : 0)) ?? 0;
  return {
    evidence,
    line,
    name: names[line],
    inner: evidence.members.filter((other) => other !== line),
    known: margin !== undefined,
    marked: isFalseTotal || hintsAtMargin(names[line]) || evidence.inSeries(line) === false,
  };
}

export function findTableau(down: Evidence, across: Evidence, reading: Reading): void {
  findLastMargins(down, across, reading);
  for (const [isRowLast, isColumnLast] of [
    [false, false],
    [true, false],
    [false, true],
  ])
    findEarlyMargins(endOf(down, isRowLast), endOf(across, isColumnLast));
}

/** A margin that comes before the scores is rarer, so it must balance the other, and meet it in the only blank. */
function findEarlyMargins(row: End, column: End): void {
  const [down, across] = [row.evidence, column.evidence];
  const open = [row, column].filter(({ known }) => !known);
  if (open.length === 0 || Math.min(row.inner.length, column.inner.length) < 2 || row.name === column.name) return;
  if (open.some(({ evidence, line, name }) => name === "" || evidence.inSeries(line))) return;
  const [demands, supplies] = [down.values(row.line, column.inner), across.values(column.line, row.inner)];
  const isOnlyBlank = down.side.at(row.line, column.line) === undefined && hasNoBlank(row, column);
  if (!isOnlyBlank || [...demands, ...supplies].some((value) => value === undefined || value < 0)) return;
  if (sumOf(supplies) < CHANCE_TOTAL || !isNear(sumOf(supplies), sumOf(demands))) return;
  if (open.length === 1 || open.some(({ marked }) => marked) || isNoChance(row, column)) {
    for (const { evidence, line } of open) evidence.side.roles[line] = "most";
    return;
  }
  const cause = `${quoteSome([row.name, column.name])} have the same sum and meet in a blank, so they could be demands and supplies`;
  const remedy = "if they are, name them Demand and Supply; or set the option margins to none";
  throw new InputError("ambiguous_file", down.side.place(row.line), `${cause}; ${remedy}`);
}

/** Whether two lines that balance also stand out from the scores: in size, or in being round. */
function isNoChance(row: End, column: End): boolean {
  const isRound = (value: number = 1): boolean => value % 5 === 0;
  const amounts = [...row.evidence.values(row.line, column.inner), ...column.evidence.values(column.line, row.inner)];
  const scores = row.inner.slice(0, ROWS_SEARCHED).flatMap((line) => row.evidence.values(line, column.inner));
  const areAloneRound = amounts.every(isRound) && scores.filter(isRound).length < scores.length / 2;
  const isOffScale = [row, column].some(({ evidence, line }) => evidence.isOffScale(line));
  return sumOf(amounts) >= 2 * CHANCE_TOTAL && (areAloneRound || isOffScale);
}

const hasNoBlank = (row: End, column: End): boolean =>
  row.inner.slice(0, ROWS_SEARCHED).every((line) => !row.evidence.values(line, column.inner).includes(undefined));

function findLastMargins(down: Evidence, across: Evidence, reading: Reading): void {
  const [row, column] = [down, across].map((evidence) => endOf(evidence, true));
  const open = [row, column].filter(({ known }) => !known);
  const narrowest = Math.min(row.inner.length, column.inner.length);
  if (open.length === 0 || narrowest < 2 || open.some(({ evidence, line }) => evidence.inSeries(line))) return;
  const [demands, supplies] = [down.values(row.line, column.inner), across.values(column.line, row.inner)];
  if ([...demands, ...supplies].some((value) => value === undefined || value < 0)) return;

  const total = sumOf(supplies);
  const balance = total > 0 && isNear(total, sumOf(demands));
  const corner = down.side.at(row.line, column.line);
  const marks = open.filter(({ marked }) => marked).length;
  const isBlank = corner === undefined;
  // Distances balance too, around a blank diagonal; and a few zeros and ones add up by chance.
  if (isBlank && down.side.at(row.inner[0], column.inner[0]) === undefined && marks === 0 && open.length === 2) return;
  if (!isBlank && !(balance && isNear(corner, total) && total !== 1 && (total > narrowest || marks === 2))) return;

  const names = open.map(({ name }) => name);
  const isNamed = !names.includes("");
  const isLarge = row.inner.length + column.inner.length > 4;
  const isOnlyBlank = isBlank && hasNoBlank(row, column);
  const isSure =
    open.length === 1 ||
    (balance
      ? marks > (isBlank || total >= CHANCE_TOTAL ? 0 : 1) ||
        (isLarge && isBlank && total >= CHANCE_TOTAL && (isOnlyBlank || isNoChance(row, column)))
      : names.every(hintsAtMargin) || (marks === 2 && isOnlyBlank && isLarge));
  if (isNamed && isSure) {
    for (const { evidence, line } of open) evidence.side.roles[line] = "most";
    return;
  }
  const agree = balance && (isBlank || narrowest > 2 || (isNamed && (total >= CHANCE_TOTAL || marks > 0)));
  const offScale = open.filter(({ evidence, line }) => evidence.isOffScale(line));
  const meet = isNamed && isBlank && (marks === 2 || offScale.length > 0 || (isOnlyBlank && (isLarge || marks > 0)));
  if (!agree && !meet) return;
  // Amounts are whole and above zero as a rule, and scores that happen to lie at the edges seldom are.
  const areAmounts = [...demands, ...supplies].every((value) => Number.isInteger(value) && value !== 0);
  const isTelling =
    marks > 0 ||
    (agree && total >= CHANCE_TOTAL) ||
    (areAmounts && (agree || isOnlyBlank)) ||
    offScale.some(({ evidence, line }) => !mayStandOutByChance(evidence, line));
  if (isTelling) {
    const cause = agree ? "the last row and the last column have the same sum" : `${quoteSome(names)} meet in a blank`;
    throw askAboutMargin(down.side, row.line, `${cause}, so they could be demands and supplies`);
  }
  const pattern = agree ? "has the same sum as the last column" : "meets the last column in a blank";
  warnOfChance(down.side, row.line, `${pattern}, as demands and supplies do`, "margins to both", reading);
}

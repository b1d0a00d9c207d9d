/** The textbook's tableau, known without its words: its margins meet in a blank or in their sum, and often balance. */
import { quoteSome } from "../reading.ts";
import { askAboutMargin, type Evidence, isNear, linesWith, sumOf } from "./evidence.ts";
import { hintsAtMargin } from "./words.ts";

/** How many rows are searched for another blank. */
const ROWS_SEARCHED = 50;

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

function endOf(evidence: Evidence): End {
  const { roles, names } = evidence.side;
  const [margin] = linesWith(evidence.side, "most");
  const isFalseTotal = roles.at(-1) === "summary" && !evidence.addsUp(roles.length - 1);
  const line = margin ?? (isFalseTotal ? roles.length - 1 : evidence.members.at(-1)) ?? 0;
  return {
    evidence,
    line,
    name: names[line],
    inner: evidence.members.filter((other) => other !== line),
    known: margin !== undefined,
    marked: isFalseTotal || hintsAtMargin(names[line]) || evidence.inSeries(line) === false,
  };
}

export function findTableau(down: Evidence, across: Evidence): void {
  const [row, column] = [down, across].map(endOf);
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
  const isOnlyBlank =
    isBlank && row.inner.slice(0, ROWS_SEARCHED).every((line) => !down.values(line, column.inner).includes(undefined));
  const isSure =
    open.length === 1 ||
    (balance
      ? marks > 0 || (isLarge && isBlank)
      : names.every(hintsAtMargin) || (marks === 2 && isOnlyBlank && isLarge));
  if (isNamed && isSure) {
    for (const { evidence, line } of open) evidence.side.roles[line] = "most";
    return;
  }
  if (balance && (isBlank || narrowest > 2 || (isNamed && total >= 10))) {
    const cause = "the last row and the last column have the same sum, so they could be demands and supplies";
    throw askAboutMargin(down.side, row.line, cause);
  }
  if (!isNamed || !isBlank) return;
  const standsOut = open.some(({ evidence, line }) => evidence.isOffScale(line));
  if (marks === 2 || standsOut || (isOnlyBlank && (isLarge || marks > 0))) {
    throw askAboutMargin(
      down.side,
      row.line,
      `${quoteSome(names)} meet in a blank, so they could be demands and supplies`,
    );
  }
}

/** Rows and columns that sum up the others, and so are no members. */
import { quote } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import { askAboutMargin, EDGE, type Evidence, isNear, linesWith, type Role, sumOf } from "./evidence.ts";
import { mentioning, mentionsTally } from "./words.ts";

/** A subtotal is first looked for in so many crossings. */
const FIRST_CROSSINGS = 6;
const mentionsSubtotal = mentioning("sub.?totals? zwischensumme sous.total subtotale? 小计 小計");

/** Lines within the table that add up the run of members before them. */
export function findSubtotals(evidence: Evidence): void {
  const { side, across } = evidence;
  const crossings = linesWith(across, "member").slice(0, FIRST_CROSSINGS);
  const found: number[] = [];
  let [run, sums]: number[][] = [[], crossings.map(() => 0)];
  for (const [line, role] of side.roles.entries()) {
    if (role !== "member" && role !== "summary") continue;
    const values = evidence.values(line, crossings);
    const name = side.names[line];
    const addsUp = run.length > 0 && sumOf(sums) !== 0 && values.every((value = 0, c) => isNear(value, sums[c]));
    const isMarked = (): boolean =>
      mentionsSubtotal(name) ||
      mentionsTally(name) ||
      (run.length > 1 && new Set(values).size > 2 && evidence.inSeries(line) === false);
    if (addsUp && isMarked() && evidence.sumsUp(line, run, (own) => [sumOf(own)])) {
      found.push(line);
      [run, sums] = [[], crossings.map(() => 0)];
    } else if (role === "member") {
      run.push(line);
      for (const [c, value = 0] of values.entries()) sums[c] += value;
    }
  }
  const last = evidence.members.findLast((line) => !found.includes(line)) ?? -1;
  if (found[0] < last) for (const line of found) side.roles[line] = "subtotal";
}

const leastOf = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), values[0]);
const greatestOf = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), values[0]);

/** Under whatever headings, the last lines may give the sum, mean, least, greatest or spread of the others. */
export function findSummary(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const crossings = linesWith(across, "member").length;
  const roleOf = (line: number, parts: number[]): Role | undefined => {
    const values = evidence.values(line);
    if (side.names[line] === "" || evidence.inSeries(line) || values.includes(undefined)) return undefined;
    const gives = (way: (own: number[]) => number): boolean => evidence.sumsUp(line, parts, (own) => [way(own)]);
    if (new Set(values).size < 3 || evidence.sumsUp(line, [parts[0]], (own) => own)) return undefined;
    if (gives(sumOf) || gives((own) => sumOf(own) / own.length)) return "summary";
    // In a square on a short scale, a member may well tie with the best throughout.
    const isTelling = evidence.inSeries(line) === false || members.length !== crossings || new Set(values).size > 3;
    const isExtreme = [leastOf, greatestOf, (own: number[]) => greatestOf(own) - leastOf(own)].some(gives);
    return isTelling && isExtreme ? "detail" : undefined;
  };
  for (let count = Math.min(EDGE, members.length - 3); count > 0 && crossings >= 3; count--) {
    const [parts, last] = [members.slice(0, -count), members.slice(-count)];
    const roles = last.flatMap((line) => roleOf(line, parts) ?? []);
    if (roles.length < count) continue;
    for (const [i, line] of last.entries()) side.roles[line] = roles[i];
    return;
  }
}

export function checkSummaries(evidence: Evidence, { options }: Reading): void {
  const { side } = evidence;
  const doubtful = linesWith(side, "summary").filter((line) => !side.figures.includes(line) && !evidence.addsUp(line));
  for (const line of doubtful) {
    if (!options.margins)
      throw askAboutMargin(side, line, `${quote(side.names[line])} is neither the sum nor the mean of the others`);
    side.roles[line] = "member";
  }
}

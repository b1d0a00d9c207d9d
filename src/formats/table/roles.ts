/**
 * Gives each row and column of a matrix its role. A heading that can mean only one thing settles it. One that merely
 * hints needs the numbers on its side, and numbers that stand out with no heading to explain them are asked about.
 * Only lines at an edge are ever in doubt: "Max" between "Lena" and "Nora" is a person.
 */
import { InputError, quote } from "../../problem/errors.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { askAboutMargin, Evidence, linesWith, type Side, sumOf } from "./evidence.ts";
import { SAMPLE_ROWS } from "./grid.ts";
import { findTableau } from "./tableau.ts";
import {
  describesMember,
  hintsAtMargin,
  isMarginWord,
  isTotalWord,
  mentionsGreatest,
  mentionsLeast,
  mentionsMargin,
  mentionsTally,
  plainWords,
} from "./words.ts";

/** How many lines from an edge may be something other than members. */
const EDGE = 4;
/** Factors by which a line is larger than the others. */
const FAR_OFF = 4;
const CODE_SCALE = 20;

/** In a table that is `worded`, only its figures can be anything but members. */
export function assignRoles([rows, columns]: Side[], worded: boolean, reading: Reading): void {
  const { margins, layout, score } = reading.options;
  const both = [new Evidence(rows, columns), new Evidence(columns, rows)];
  const [down, across] = both;
  for (const evidence of both) byHeadings(evidence, reading);
  if (!score) findDetails(across);
  for (const evidence of both) for (const line of evidence.side.figures) explainFigures(evidence, line);
  if (!reading.distances && !score && !worded) {
    for (const evidence of margins ? [] : both) findSummary(evidence);
    for (const evidence of margins === "none" ? [] : both) {
      findBounds(evidence);
      findUnnamedBounds(evidence);
    }
    if (!margins) {
      findTableau(down, across);
      for (const evidence of both) findLoneMargin(evidence);
    }
    if (layout !== "matrix") checkDetails(across);
  }
  for (const evidence of both) checkSummaries(evidence, reading);
}

function atEdges({ members }: Evidence): number[] {
  return members.filter((_, i) => i < EDGE || i >= members.length - EDGE);
}

function byHeadings(evidence: Evidence, { options: { margins } }: Reading): void {
  const { side } = evidence;
  const { names, roles, word } = side;
  names.forEach((name, line) => {
    if (isTotalWord(name)) roles[line] = "summary";
  });
  if (margins) {
    const last = names.length - 1;
    const isLeast = mentionsLeast(names[last]) && last > 1 && hintsAtMargin(names[last - 1]);
    if (margins !== word && margins !== "both") return;
    roles[isLeast ? last - 1 : last] = "most";
    return;
  }
  // A poll counts who is "Available".
  const isTally = (line: number): boolean =>
    side.figures.includes(line) && /availab/i.test(names[line]) && evidence.isTally(line);
  const [margin, second] = evidence.members.filter((line) => isMarginWord(names[line]) && !isTally(line));
  if (second !== undefined)
    throw askAboutMargin(side, second, `${quote(names[margin])} and ${quote(names[second])} could each be a margin`);
  if (margin !== undefined) roles[margin] = "most";
}

const mayDescribe = (evidence: Evidence, line: number): boolean =>
  describesMember(evidence.side.names[line]) && !/\d/.test(evidence.side.names[line]) && !evidence.inSeries(line);

/** An age or an ID beside the name. Mobile is also a town, and Phone a duty, so the table has to agree. */
function findDetails(evidence: Evidence): void {
  const { side, members } = evidence;
  const isCode = (line: number): boolean =>
    side.names[line] !== "" && line <= members[1] && evidence.holdsCodes(line) && evidence.isOffScale(line, CODE_SCALE);
  const named = atEdges(evidence).filter((line) => mayDescribe(evidence, line) || isCode(line));
  const others = members.filter((line) => !named.includes(line));
  const isApart = (line: number): boolean =>
    side.figures.includes(line) ||
    (evidence.inSeries(line) === false && line < others[0]) ||
    evidence.isOutside(line, others) ||
    evidence.isOffScale(line, FAR_OFF);
  if (others.length > 0) for (const line of named.filter(isApart)) side.roles[line] = "detail";
}

/** Among words, numbers are never scores. */
function explainFigures(evidence: Evidence, line: number): void {
  const { side } = evidence;
  const name = side.names[line];
  if (side.roles[line] !== "member") return;
  const isFree = linesWith(side, "most").length === 0;
  if (mentionsLeast(name)) side.roles[line] = "least";
  else if (mentionsTally(name) || (!mentionsMargin(name) && evidence.isTally(line))) side.roles[line] = "summary";
  else if (isFree && (hintsAtMargin(name) || evidence.placesAll(line))) side.roles[line] = "most";
  else {
    const leaveOut =
      side.word === "row" ? "set the option range to leave it out" : "set the option ignore to leave it out";
    const cause = `${quote(name)} holds numbers, where the scores are words`;
    const remedy = `set the option margins to ${side.word} if it is the last and holds capacities, or ${leaveOut}`;
    throw new InputError("ambiguous_file", side.place(line), `${cause}; ${remedy}`);
  }
}

/** A total under a heading in another language shows in its numbers. */
function findSummary(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const [line, parts] = [members[members.length - 1], members.slice(0, -1)];
  if (parts.length < 3 || linesWith(across, "member").length < 3 || side.names[line] === "" || evidence.inSeries(line))
    return;
  const values = evidence.values(line);
  if (values.includes(undefined) || new Set(values).size < 3) return;
  const ways = [(own: number[]) => [sumOf(own)], (own: number[]) => [sumOf(own) / own.length]];
  const isCopy = (): boolean => evidence.sumsUp(line, [parts[0]], (own) => own);
  if (ways.some((way) => evidence.sumsUp(line, parts, way)) && !isCopy()) side.roles[line] = "summary";
}

/** "Min" beside "Max", or "Minimum" alone. They may also report the least and the greatest score, or be two people. */
function findBounds(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const { names, roles } = side;
  const least = atEdges(evidence).findLast((line) => mentionsLeast(names[line]) && !evidence.inSeries(line));
  if (least === undefined) return;
  const most = [least + 1, least - 1].find(
    (line) => roles[line] === "most" || (roles[line] === "member" && hintsAtMargin(names[line])),
  );
  const others = members.filter((line) => line !== least && line !== most);
  const isOuter = others.length > 0 && (others[0] > least || others[others.length - 1] < least);
  const isNamed = /^(minim|mindest|at least|min \p{L}+s$)/u.test(plainWords(names[least]));
  if (!isOuter || (most === undefined && !isNamed)) return;
  const reports = (line: number, extreme: (a: number, b: number) => number): boolean =>
    others.length > 2 && evidence.sumsUp(line, others, (values) => [values.reduce((a, b) => extreme(a, b), values[0])]);
  if (reports(least, Math.min) && (most === undefined || (roles[most] === "member" && reports(most, Math.max)))) {
    for (const line of [least, most ?? least]) roles[line] = "detail";
    return;
  }
  if (!isNamed && most !== undefined && roles[most] === "member") {
    const [lows, highs] = [least, most].map((line) => evidence.values(line));
    const areOrdered = lows.every((low = 0, i) => low <= Number(highs[i]));
    const fits = evidence.inSeries(least) === false || sumOf(lows) <= evidence.unitsBeside(least) - 1;
    if (!areOrdered || !fits) {
      if (members.length === linesWith(across, "member").length) return;
      throw askAboutMargin(
        side,
        least,
        `${quoteSome([names[least], names[most]])} could be members, or least and greatest sizes`,
      );
    }
  }
  roles[least] = "least";
  if (most !== undefined) roles[most] = "most";
}

/** Two last rows outside the series of names, the one below the other, between whose sums lies the number of people. */
function findUnnamedBounds(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const [known] = linesWith(side, "most");
  const [least, most] = known === undefined ? members.slice(-2) : [members[members.length - 1], known];
  if (linesWith(side, "least").length > 0 || across.provided || members.length < 4 || Math.abs(most - least) !== 1)
    return;
  const open = known === undefined ? [least, most] : [least];
  const people = members.length - open.length;
  const [lows, highs] = [least, most].map((line) => evidence.values(line));
  const encloses =
    sumOf(lows) <= people && people <= sumOf(highs) && lows.every((low, i) => Number(low) <= Number(highs[i]));
  if (
    !encloses ||
    people <= lows.length ||
    !open.every((line) => evidence.holdsCounts(line) && evidence.inSeries(line) === false)
  )
    return;
  side.roles[least] = "least";
  side.roles[most] = "most";
}

/** "Staff needed" under the people, or "Shifts wanted" beside them. */
function findLoneMargin(evidence: Evidence): void {
  const { side, across, members } = evidence;
  if (linesWith(side, "most").length > 0 || members.length < 2) return;
  const crossings = linesWith(across, "member").length;
  for (const line of [members[members.length - 1], members[0]]) {
    const name = side.names[line];
    if (name === "" || evidence.inSeries(line)) continue;
    const counts = evidence.holdsCounts(line);
    const lacking = !across.provided && evidence.unitsBeside(line) > crossings;
    const exact = counts && lacking && evidence.placesAll(line);
    const enough = counts && lacking && sumOf(evidence.values(line)) >= evidence.unitsBeside(line);
    const isOdd = evidence.inSeries(line) === false;
    const standsOut = counts && (isOdd || evidence.isOffScale(line));
    const hinted = hintsAtMargin(name);
    if (
      (hinted && exact) ||
      (isOdd && exact) ||
      (!across.provided && counts && mentionsMargin(name) && (standsOut || enough))
    ) {
      side.roles[line] = "most";
      return;
    }
    const isLast = line !== members[0];
    const isPerson = mentionsGreatest(name) && /^Max\p{L}*( \p{Lu}\S*)?$/u.test(name) && !isLast;
    const isAloneConstant = (): boolean =>
      crossings > 2 && members.slice(-SAMPLE_ROWS).every((other) => evidence.isConstant(other) === (other === line));
    const doubts = [
      mentionsMargin(name) && (isLast || (counts && members.length !== crossings)),
      hinted &&
        !across.provided &&
        (standsOut || (enough && !isPerson) || (counts && members.length === crossings + 1)),
      isLast && exact,
      enough &&
        members.length > crossings + 1 &&
        (isLast ? standsOut || side.endsApart || isAloneConstant() : side.word === "row" && evidence.isOffScale(line)),
    ];
    if (doubts.includes(true)) throw askAboutMargin(side, line, `${quote(name)} could be a member or a margin`);
  }
}

/** A column of numbers that is unlike the rest may describe the rows, and would then be solved as one more job. */
function checkDetails(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const height = linesWith(across, "member").length;
  const suspects = atEdges(evidence).filter((line) => {
    // A dummy, or the price of leaving someone out, is the same all the way down.
    if (side.names[line] === "" || members.length < 3 || evidence.isConstant(line)) return false;
    const place = members.indexOf(line);
    // As many columns as rows is itself a sign that all are members, which only a far other scale outweighs.
    const isOdd = evidence.inSeries(line) === false;
    if (members.length === height)
      return (
        height > 2 &&
        ((isOdd && place === 0 && height > 3) || evidence.isOffScale(line, isOdd && height > 3 ? 1 : FAR_OFF))
      );
    if (mayDescribe(evidence, line)) return true;
    const isSpare = place === 0 && members.length === height + 1 && height > 2 && !evidence.inSeries(line);
    if (isSpare && evidence.isOutside(line, members.slice(1))) return true;
    if (isOdd) return place < members.length / 2 || members.length > 3 || evidence.isOffScale(line);
    return (place < 2 || place === members.length - 1) && height > 3 && members.length > 3 && evidence.isOffScale(line);
  });
  if (suspects.length === 0) return;
  const names = suspects.map((line) => side.names[line]);
  const cause = `${quoteSome(names)} ${names.length > 1 ? "are" : "is"} unlike the other columns, and may hold no scores`;
  const remedy = `set the option ignore to ${JSON.stringify(names.join())} to leave that out, the option margins to column if the last column holds capacities, or the option layout to matrix if all are scores`;
  throw new InputError("ambiguous_file", side.place(suspects[0]), `${cause}; ${remedy}`);
}

function checkSummaries(evidence: Evidence, { options }: Reading): void {
  const { side } = evidence;
  const doubtful = linesWith(side, "summary").filter((line) => !side.figures.includes(line) && !evidence.addsUp(line));
  for (const line of doubtful) {
    if (!options.margins)
      throw askAboutMargin(side, line, `${quote(side.names[line])} is neither the sum nor the mean of the others`);
    side.roles[line] = "member";
  }
}

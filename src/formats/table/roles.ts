/**
 * Gives each row and column of a matrix its role. A heading that can mean only one thing settles it. One that merely
 * hints needs the numbers on its side, and numbers that stand out with no heading to explain them are asked about,
 * unless they may well be chance. Only lines at an edge are ever in doubt: "Max" between "Lena" and "Nora" is a person.
 */
import { InputError, quote } from "../../problem/errors.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { mayAddUpByChance, mayRepeatByChance, mayStandOutByChance } from "./chance.ts";
import { checkBeyondMargin, checkDetails, checkOddRows, findDetails } from "./details.ts";
import { askAboutMargin, Evidence, linesWith, type Side, sumOf, warnOfChance } from "./evidence.ts";
import { SAMPLE_ROWS } from "./grid.ts";
import { checkSummaries, findSubtotals, findSummary } from "./summaries.ts";
import { findTableau } from "./tableau.ts";
import {
  hintsAtMargin,
  isMarginWord,
  isTotalWord,
  mentionsGreatest,
  mentionsLeast,
  mentionsMargin,
  mentionsTally,
  plainWords,
} from "./words.ts";

/** In a table that is `worded`, only its figures can be anything but members. */
export function assignRoles([rows, columns]: Side[], worded: boolean, reading: Reading): void {
  const { margins, layout, score } = reading.options;
  const both = [new Evidence(rows, columns), new Evidence(columns, rows)];
  const [down, across] = both;
  for (const evidence of both) byHeadings(evidence, reading);
  for (const evidence of worded || reading.distances ? [] : both) findSubtotals(evidence);
  if (!score) findDetails(across);
  for (const evidence of both) for (const line of evidence.side.figures) explainFigures(evidence, line);
  if (!reading.distances && !score && !worded) {
    for (const evidence of margins ? [] : both) findSummary(evidence);
    for (const evidence of margins === "none" ? [] : both) {
      findBounds(evidence);
      findUnnamedBounds(evidence);
    }
    if (!margins) {
      findTableau(down, across, reading);
      for (const evidence of both) findLoneMargin(evidence, reading);
    }
    if (layout !== "matrix") for (const evidence of both) checkBeyondMargin(evidence);
    if (layout !== "matrix") checkDetails(across, reading);
    if (layout !== "matrix" && margins !== "none") checkOddRows(down, reading);
  }
  for (const evidence of both) checkSummaries(evidence, reading);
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

/** "Min" beside "Max", or "Minimum" alone. They may also report the least and the greatest score, or be two people. */
function findBounds(evidence: Evidence): void {
  const { side, across, members } = evidence;
  const { names, roles } = side;
  const least = evidence.edges.findLast((line) => mentionsLeast(names[line]) && !evidence.inSeries(line));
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
function findLoneMargin(evidence: Evidence, reading: Reading): void {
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
    const addsUp = isLast && exact;
    const isSpare = enough && members.length > crossings + 1;
    const isUnlike = isSpare && (isLast || side.word === "row") && evidence.isOffScale(line);
    const isAloneEven = isSpare && isLast && isAloneConstant();
    const doubts = [
      mentionsMargin(name) && (isLast || (counts && members.length !== crossings)),
      hinted &&
        !across.provided &&
        (standsOut || (enough && !isPerson) || (counts && members.length === crossings + 1)),
      isSpare && isLast && (isOdd || side.endsApart),
      addsUp && (hinted || side.endsApart || isUnlike || isAloneEven || !mayAddUpByChance(evidence, line)),
      (isUnlike || isAloneEven) && (hinted || !mayStandOutByChance(evidence, line)),
      isAloneEven && !mayRepeatByChance(evidence, line),
    ];
    if (doubts.includes(true)) throw askAboutMargin(side, line, `${quote(name)} could be a member or a margin`);
    if (addsUp || isUnlike || isAloneEven) {
      const pattern = addsUp ? `adds up to a place for every other ${side.word}` : "is unlike the others";
      warnOfChance(
        side,
        line,
        pattern,
        isLast ? `margins to ${side.word}` : `ignore to ${JSON.stringify(name)}`,
        reading,
      );
    }
  }
}

/** Rows and columns of numbers that describe the members, and hold no scores: an age, an ID, a weight. */
import { InputError, quote } from "../../problem/errors.ts";
import { quoteSome, type Reading } from "../reading.ts";
import { mayStandOutByChance } from "./chance.ts";
import { EDGE, type Evidence, linesWith, warnOfChance } from "./evidence.ts";
import { SAMPLE_ROWS } from "./grid.ts";
import { describesMember } from "./words.ts";

/** Factors by which a line is larger than the others. */
const WELL_OFF = 2;
const FAR_OFF = 4;
const CODE_SCALE = 20;

const mayDescribe = (evidence: Evidence, line: number): boolean =>
  describesMember(evidence.side.names[line]) && !/\d/.test(evidence.side.names[line]) && !evidence.inSeries(line);

/** An age or an ID beside the name. Mobile is also a town, and Phone a duty, so the table has to agree. */
export function findDetails(evidence: Evidence): void {
  const { side, members } = evidence;
  const isCode = (line: number): boolean =>
    side.names[line] !== "" && line <= members[1] && evidence.holdsCodes(line) && evidence.isOffScale(line, CODE_SCALE);
  const named = evidence.edges.filter((line) => mayDescribe(evidence, line) || isCode(line));
  const others = members.filter((line) => !named.includes(line));
  const isApart = (line: number): boolean =>
    side.figures.includes(line) ||
    (evidence.inSeries(line) === false && line < others[0]) ||
    evidence.isOutside(line, others) ||
    evidence.isOffScale(line, FAR_OFF);
  if (others.length > 0) for (const line of named.filter(isApart)) side.roles[line] = "detail";
}

/** The first or the last few lines, if every crossing counts 1, 2, 3 without them, and not with them. */
function besideRanks({ side, across, members }: Evidence): number[] {
  const crossings = linesWith(across, "member").slice(0, SAMPLE_ROWS);
  const areRanks = (lines: number[]): boolean =>
    crossings.every((crossing) => {
      const ranks = lines.flatMap((line) => side.at(line, crossing) ?? []).sort((a, b) => a - b);
      return ranks.length > 2 && ranks.every((rank, i) => rank === i + 1);
    });
  if (crossings.length < 3 || members.length > SAMPLE_ROWS || areRanks(members)) return [];
  for (let count = 1; count < EDGE; count++) {
    if (areRanks(members.slice(count))) return members.slice(0, count);
    if (areRanks(members.slice(0, -count))) return members.slice(-count);
  }
  return [];
}

/** The lines to ask about: none if chance explains them all, and then they stay scores, with a warning. */
function beyondChance(
  evidence: Evidence,
  lines: number[],
  isMarked: (line: number) => boolean,
  reading: Reading,
): number[] {
  const { side } = evidence;
  if (lines.some((line) => isMarked(line) || evidence.inSeries(line) === false || !mayStandOutByChance(evidence, line)))
    return lines;
  for (const line of lines)
    warnOfChance(side, line, "is unlike the others", `ignore to ${JSON.stringify(side.names[line])}`, reading);
  return [];
}

/** Far below or far above all the others, alone in having decimals, or alone in having none. */
function isOfAnotherKind(evidence: Evidence, line: number): boolean {
  if (evidence.inSeries(line)) return false;
  const own = evidence.sample(line);
  const others = evidence.peers(line).flatMap((other) => evidence.sample(other));
  const highest = Math.max(...own);
  const isFarBelow = highest > 0 && others.every((value) => value > FAR_OFF * highest);
  const isFarAbove = others.some(Boolean) && others.every((value) => CODE_SCALE * Math.abs(value) < Math.min(...own));
  const wholeShare = (values: number[]): number => values.filter(Number.isInteger).length / values.length;
  const isAloneWhole = own.length > 3 && wholeShare(own) === 1 && wholeShare(others) <= 1 / 4;
  return isFarBelow || isFarAbove || isAloneWhole || (wholeShare(others) === 1 && wholeShare(own) < 1 / 3);
}

/** A column of numbers that is unlike the rest may describe the rows, and would then be solved as one more job. */
export function checkDetails(evidence: Evidence, reading: Reading): void {
  const { side, across, members } = evidence;
  const height = linesWith(across, "member").length;
  const unranked = besideRanks(evidence);
  const unlike = evidence.edges.filter((line) => {
    if (unranked.includes(line)) return true;
    // A dummy, or the price of leaving someone out, is the same all the way down.
    if (side.names[line] === "" || members.length < 3 || evidence.isConstant(line)) return false;
    const place = members.indexOf(line);
    const isOuter = place === 0 || place === members.length - 1;
    if (isOuter && members.length > 3 && height > 2 && isOfAnotherKind(evidence, line)) return true;
    if (place === members.length - 1 && members.length > 3 && height > 3 && evidence.liesApart(line, WELL_OFF))
      return true;
    // As many columns as rows is itself a sign that all are members, which only a far other scale outweighs.
    const isOdd = evidence.inSeries(line) === false;
    if (members.length === height)
      return (
        height > 2 &&
        ((isOdd && place === 0 && height > 3) || evidence.isOffScale(line, isOdd && height > 3 ? 1 : FAR_OFF))
      );
    if (mayDescribe(evidence, line)) return true;
    const isSpare = place === 0 && members.length === height + 1 && height > 2 && !evidence.inSeries(line);
    if (isSpare && (evidence.isOutside(line, members.slice(1)) || evidence.isOffScale(line, WELL_OFF))) return true;
    if (isOdd) return place < members.length / 2 || members.length > 3 || evidence.isOffScale(line);
    return (place < 2 || place === members.length - 1) && height > 3 && members.length > 3 && evidence.isOffScale(line);
  });
  const isMarked = (line: number): boolean => unranked.includes(line) || mayDescribe(evidence, line);
  const suspects = beyondChance(evidence, unlike, isMarked, reading);
  if (suspects.length === 0) return;
  const names = suspects.map((line) => side.names[line]);
  const cause = `${quoteSome(names)} ${names.length > 1 ? "are" : "is"} unlike the other columns, and may hold no scores`;
  const remedy = `set the option ignore to ${JSON.stringify(names.join())} to leave that out, the option margins to column if the last column holds capacities, or the option layout to matrix if all are scores`;
  throw new InputError("ambiguous_file", side.place(suspects[0]), `${cause}; ${remedy}`);
}

/** A margin closes a table, so a line or two beyond it, such as a fixed cost or a price, are no members. */
export function checkBeyondMargin(evidence: Evidence): void {
  const { side, members } = evidence;
  const [margin] = linesWith(side, "most");
  const [before, after] = [members.filter((line) => line < margin), members.filter((line) => line > margin)];
  const beyond = before.length < after.length ? before : after;
  if (beyond.length === 0 || beyond.length >= EDGE || beyond.some((line) => evidence.inSeries(line))) return;
  const names = beyond.map((line) => side.names[line]);
  if (names.includes("") || before.length === after.length) return;
  const cause = `${quote(side.names[margin])} parts ${quoteSome(names)} from the other ${side.word}s, so that may hold no scores`;
  const remedy = `set the option ignore to ${JSON.stringify(names.join())} to leave it out, or the option layout to matrix if all are scores`;
  throw new InputError("ambiguous_file", side.place(beyond[0]), `${cause}; ${remedy}`);
}

/** A first or last row of another kind of number; or outside the scores, and either far or outside the series of names. */
export function checkOddRows(evidence: Evidence, reading: Reading): void {
  const { side, across, members } = evidence;
  const unlike = [members[0], members[members.length - 1]].filter(
    (line) =>
      members.length > 3 &&
      !evidence.isConstant(line) &&
      (evidence.liesApart(line, evidence.inSeries(line) === false ? 1 : FAR_OFF) ||
        (side.names[line] !== "" && across.names.length > 2 && isOfAnotherKind(evidence, line))),
  );
  const [odd] = beyondChance(evidence, unlike, (line) => mayDescribe(evidence, line), reading);
  if (odd === undefined) return;
  const name = side.names[odd];
  const remedy = `set the option ignore to ${JSON.stringify(name)} to leave it out, or the option layout to matrix if all are scores`;
  throw new InputError(
    "ambiguous_file",
    side.place(odd),
    `${quote(name)} is unlike the other rows, and may hold no scores; ${remedy}`,
  );
}

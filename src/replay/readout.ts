/**
 * Reads the answer from the numbers that a program punched or printed, and checks it in exact arithmetic: the counts
 * must use every frequency, add up to the machine's total, and, to be called optimal, be proved so by its constants.
 */
import Fraction from "fraction.js";
import type { Group } from "../problem/answer.ts";
import { invariant } from "../problem/errors.ts";
import { memberName } from "../problem/model.ts";
import { toDouble } from "../problem/numbers.ts";
import { byDimension, membersOf, subscriptsOf } from "../problem/shape.ts";
import type { PunchedProblem } from "./keypunch.ts";
import { RECORDS } from "./programs/matrix.ts";
import type { ProgramName, ReplayAnswer } from "./schema.ts";

type Pair = readonly [number, number];

/** What a machine said. Counts, constants and `total` are numerators over `denominator`. */
interface Output {
  readonly denominator: bigint;
  readonly counts: readonly Pair[];
  readonly constants: readonly number[];
  readonly total: bigint;
}

export function readAnswer(program: ProgramName, lines: readonly number[][], problem: PunchedProblem): ReplayAnswer {
  const records = (kind: keyof typeof RECORDS): Pair[] =>
    lines.filter(([tag]) => tag === RECORDS[kind]).map(([, first, second]) => [first, second]);
  const [[denominator, transformations] = [1, null]] = records("denominator");
  const [[whole, rest]] = records("total");
  const output: Output = {
    denominator: BigInt(denominator),
    counts: records("group").toSorted(([a], [b]) => a - b),
    constants: records("constant").map(([, constant]) => constant),
    total: BigInt(whole) * BigInt(denominator) + BigInt(rest),
  };
  checkCounts(output, problem);
  const { model, scoreScale } = problem;
  const total = new Fraction(output.total, output.denominator * BigInt(scoreScale) * BigInt(model.unitsPerCount));
  const groups = output.counts.map((count) => groupOf(count, output, problem));
  const assembly = { total: toDouble(total) + 0, exactTotal: total.toFraction(), groups, efficiency: null };

  if (program === "deviates") {
    const roundingBound = roundingOf(records("scale")[0], problem);
    return { status: "feasible", ...assembly, constants: null, transformations, roundingBound };
  }
  checkConstants(output, problem);
  const status = model.divisible || groups.every(({ exact }) => !exact) ? "optimal" : "fractional";
  const constants = output.constants.map((constant) => constant / (denominator * scoreScale));
  return { status, ...assembly, constants: byDimension(model.shape, constants), transformations, roundingBound: null };
}

function groupOf(
  [cell, numerator]: Pair,
  { denominator }: Output,
  { model, scores, scoreScale }: PunchedProblem,
): Group {
  const at = subscriptsOf(model.shape, cell);
  const count = new Fraction(BigInt(numerator), denominator * BigInt(model.unitsPerCount));
  return {
    at,
    members: at.map((index, d) => memberName(model, d, index)),
    count: toDouble(count),
    ...(count.d === 1n ? {} : { exact: count.toFraction() }),
    score: scores[cell] / scoreScale,
  };
}

/** A deviate holds k means. A mean of dimension d has a share of cells / size cells, each off by under k - 1 parts. */
function roundingOf([scale, rounded]: Pair, { model, scoreScale }: PunchedProblem): number {
  const { sizes, cellCount } = model.shape;
  const parts = (sizes.length - 1) * sizes.reduce((sum, size) => sum + cellCount / size, 0);
  return rounded ? parts / (scale * scoreScale) : 0;
}

function checkCounts({ denominator, counts, total }: Output, { model, scores }: PunchedProblem): void {
  const unused = Array.from(model.frequencies, (frequency) => BigInt(frequency) * denominator);
  let sum = 0n;
  for (const [cell, count] of counts) {
    for (const member of membersOf(model.shape, [cell])) unused[member] -= BigInt(count);
    sum += BigInt(count) * BigInt(scores[cell]);
  }
  invariant(denominator > 0n && counts.every(([, count]) => count > 0), "the machine's counts are positive");
  invariant(
    unused.every((rest) => rest === 0n),
    "the machine's counts use every frequency exactly",
  );
  invariant(sum === total, "the machine's total is that of its counts");
}

function checkConstants({ denominator, constants, total }: Output, { model, scores }: PunchedProblem): void {
  const { shape, frequencies, sense } = model;
  const exact = constants.map(BigInt);
  for (const [cell, score] of scores.entries()) {
    let reduced = BigInt(score) * denominator;
    for (const member of membersOf(shape, [cell])) reduced -= exact[member];
    invariant(sense === "min" ? reduced >= 0n : reduced <= 0n, "the machine's matrix is reduced");
  }
  const bound = exact.reduce((sum, constant, member) => sum + constant * BigInt(frequencies[member]), 0n);
  invariant(bound === total, "the machine's bounding set sum equals its total");
}

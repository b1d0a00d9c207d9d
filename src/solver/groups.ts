/** An assembly as an answer has it: its groups by name, who is left over, and its total from the scores as given. */
import Fraction from "fraction.js";
import type { Answer, Group, LeftOver } from "../problem/answer.ts";
import { type Counted, scoredParts, unusedBy } from "../problem/levels.ts";
import { type Model, memberName } from "../problem/model.ts";
import { decimalPlaces, saturated, toDouble, wholeMultiples } from "../problem/numbers.ts";
import { dimensionOf, membersOf, NOBODY, registerOf } from "../problem/shape.ts";
import { Sum } from "./proof/sums.ts";
import { MAX_EXACT_DECIMAL } from "./proof/tolerances.ts";
import { concat } from "./sources/cell-sets.ts";
import type { Assembly } from "./state/state.ts";

type Parts = Omit<Counted, "cells">;

/** The count of group `g`, exactly, where that is known. */
function exactCount(model: Model, { counts, fractions }: Assembly, g: number): Fraction | null {
  const perCount = BigInt(model.unitsPerCount);
  if (fractions) return new Fraction(BigInt(fractions.numerators[g]), BigInt(fractions.denominator) * perCount);
  return Number.isInteger(counts[g]) ? new Fraction(BigInt(counts[g]), perCount) : null;
}

/** The total of the scores' decimal spellings. Null when a count is known only roughly. */
function exactTotalOf(model: Model, { cells, counts, scores, fractions }: Assembly): Fraction | null {
  if (!fractions && !counts.every(Number.isInteger)) return null;
  const parts = BigInt(fractions?.denominator ?? 1);
  const numerators = Array.from(counts, (count, g) => BigInt(fractions?.numerators[g] ?? count));
  const unassigned = model.unassignedScores?.map((score) => score || 0);
  if (unassigned) {
    const left = Array.from(model.frequencies, (units) => BigInt(units) * parts);
    membersOf(model.shape, cells).forEach((member, i) => {
      if (member !== NOBODY) left[member] -= numerators[Math.floor(i / model.shape.sizes.length)];
    });
    for (const units of left) numerators.push(units);
  }
  const { multiples, denominator } = wholeMultiples(concat(scores, unassigned ?? []));
  const sum = multiples.reduce((total, score, g) => total + score * numerators[g], 0n);
  return new Fraction(sum, parts * BigInt(model.unitsPerCount) * denominator);
}

/** For whole counts: the total of the decimal spellings, if doubles can add those up exactly. */
function decimalTotal({ scores, counts }: Parts): number | null {
  const power = 10 ** decimalPlaces(scores);
  let [sum, magnitude] = [0, 0];
  for (let g = 0; g < scores.length; g++) {
    const term = Math.round(scores[g] * power) * counts[g];
    sum += term;
    magnitude += Math.abs(term);
  }
  return magnitude <= MAX_EXACT_DECIMAL ? sum / power + 0 : null;
}

/** With `isDecimal`, scores stand for their decimal spellings. */
export function totalOf(
  model: Model,
  assembly: Assembly,
  isDecimal: boolean,
): Pick<Answer, "exactTotal"> & { total: number } {
  const parts = scoredParts(model, assembly);
  const isWhole = !assembly.fractions && model.unitsPerCount === 1 && !model.divisible;
  const plain = isDecimal && isWhole ? decimalTotal(parts) : null;
  if (plain !== null) return { total: plain };
  const sum = new Sum();
  for (let g = 0; g < parts.scores.length; g++) sum.add(parts.scores[g], parts.counts[g] / model.unitsPerCount);
  const exact = isDecimal || !Number.isFinite(sum.nearest) ? exactTotalOf(model, assembly) : null;
  const total = (exact ? toDouble(exact) : sum.nearest) + 0;
  const isFractional = assembly.counts.some((units) => !Number.isInteger(units / model.unitsPerCount));
  const shown = exact && (isFractional || !Number.isFinite(total));
  return { total: saturated(total || 0), ...(shown && { exactTotal: exact.toFraction() }) };
}

export function groupsOf(model: Model, assembly: Assembly): Group[] {
  const { starts, sizes } = model.shape;
  const numbers = membersOf(model.shape, assembly.cells);
  const isExact = assembly.fractions !== undefined || assembly.counts.every(Number.isInteger);
  const groups: Group[] = [];
  for (let g = 0, i = 0; g < assembly.cells.length; g++) {
    const at = new Array<number>(sizes.length);
    const members = new Array<string>(sizes.length);
    for (let d = 0; d < sizes.length; d++) {
      at[d] = numbers[i] === NOBODY ? NOBODY : numbers[i] - starts[d];
      i++;
      members[d] = memberName(model, d, at[d]);
    }
    const group: Group = { at, members, count: assembly.counts[g] / model.unitsPerCount, score: assembly.scores[g] };
    if (isExact && !Number.isInteger(group.count)) group.exact = exactCount(model, assembly, g)?.toFraction();
    groups.push(group);
  }
  return registerOf(model.shape)
    ? groups.sort((a, b) => a.at.reduce((order, index, d) => order || index - b.at[d], 0))
    : groups;
}

export function identify(model: Model, member: number): Pick<LeftOver, "dimension" | "member" | "name"> {
  const dimension = dimensionOf(model.shape, member);
  const index = member - model.shape.starts[dimension];
  return { dimension, member: index, name: memberName(model, dimension, index) };
}

export function leftOver(model: Model, assembly: Assembly): LeftOver[] {
  const left = unusedBy(model, assembly);
  const unused: LeftOver[] = [];
  for (let member = 0; member < left.length; member++) {
    if (left[member] === 0) continue;
    const { dimension, member: index, name } = identify(model, member);
    unused.push({ dimension, member: index, name, count: left[member] / model.unitsPerCount });
  }
  return unused;
}

/** Turns a solver state, finished or not, into the wire answer: costs back into scores, and units into counts. */
import Fraction from "fraction.js";
import type { Answer, Group, LeftOver, Stats } from "../problem/answer.ts";
import { countsEveryCell, type Model, memberName, scaleOf } from "../problem/model.ts";
import { saturated, toDouble, wholeMultiples } from "../problem/numbers.ts";
import { byDimension, dimensionOf, hasVacancies, membersOf, NOBODY, subscriptsOf } from "../problem/shape.ts";
import { Budget } from "./budget.ts";
import { hasWholeTotals, isExhausted, isProved, verdictOf } from "./proof/assemblies.ts";
import { lowEnough } from "./proof/certificate.ts";
import { gapBetween, type Verdict } from "./proof/gate.ts";
import { NO_WHOLE_ASSEMBLY } from "./proof/infeasibility.ts";
import { Sum, sumDown } from "./proof/sums.ts";
import { LEFT_OVER_TOLERANCE, PRICING_TOLERANCE } from "./proof/tolerances.ts";
import { Run } from "./run.ts";
import { largestMagnitude, unitsOf } from "./sources/cell-sets.ts";
import type { Assembly, Certificate, SolverState } from "./state/state.ts";

export function answerOf(model: Model, state: SolverState): Answer {
  const run = new Run(model, state, new Budget());
  const [best, ...others] = state.assemblies;
  const verdict = state.infeasibility && !state.profile ? ({ status: "infeasible" } as const) : verdictOf(run);
  const answer: Answer = {
    status: verdict.status,
    total: null,
    bound: null,
    gap: null,
    efficiency: null,
    mean: null,
    groups: [],
    constants: null,
    unassigned: [],
    warnings: [...model.warnings, ...state.warnings, ...shortcomings(run)],
    ...(state.trace && { trace: state.trace }),
    stats: statsOf(run, verdict),
  };
  if (verdict.status === "infeasible") {
    const { reason, members } = state.infeasibility ?? NO_WHOLE_ASSEMBLY;
    return { ...answer, reason, atFault: members.map((member) => identify(model, member)), ...partialOf(state) };
  }
  const proved = verdict.status === "optimal" || !state.certificate ? null : toScore(run, verdict.bound);
  if (state.certificate) Object.assign(answer, constantsOf(run, state.certificate), { bound: proved });
  if (!best) return answer;

  const { total, exactTotal } = totalOf(run, best);
  if (Math.abs(total) === Number.MAX_VALUE && exactTotal) answer.warnings.push(OVERFLOWED);
  const bound = proved === null ? total : Math[model.sense === "min" ? "min" : "max"](proved, total);
  const meanCost = (run.profile.meanCost ?? 0) * unitsOf(best);
  const covered = Math.max(0, meanCost - best.cost) / (meanCost - state.dualBound);
  return {
    ...answer,
    total,
    ...(exactTotal && { exactTotal }),
    bound,
    gap: gapBetween(total, bound),
    efficiency: answer.status === "optimal" ? 1 : Math.min(1, Math.max(0, covered || 0)),
    mean: toScore(run, meanCost),
    groups: groupsOf(model, best),
    unassigned: leftOver(model, best),
    ...(state.options.solutions !== undefined && {
      alternatives: others.map((other) => ({ total: totalOf(run, other).total, groups: groupsOf(model, other) })),
    }),
  };
}

const OVERFLOWED = "The total is beyond every double, so total is the largest; exactTotal has it in full.";

export function relativeGap(run: Run): number {
  const { dualBound, assemblies } = run.state;
  return gapBetween(toScore(run, assemblies[0].cost), toScore(run, Math.min(dualBound, assemblies[0].cost)));
}

/** Adding zero turns -0 into 0. */
function toScore({ model, scale }: Pick<Run, "model" | "scale">, cost: number): number {
  const shifted = scale.offset === 0 ? cost : new Sum().add(cost).add(scale.offset, model.units ?? 0).nearest;
  return saturated(shifted / (scale.factor * model.unitsPerCount)) + 0;
}

/** The count of group `g`, exactly, where that is known. */
function exactCount(model: Model, { counts, fractions }: Assembly, g: number): Fraction | null {
  const perCount = BigInt(model.unitsPerCount);
  if (fractions) return new Fraction(BigInt(fractions.numerators[g]), BigInt(fractions.denominator) * perCount);
  return Number.isInteger(counts[g]) ? new Fraction(BigInt(counts[g]), perCount) : null;
}

/** The total of the scores' decimal spellings. Null when a count is known only roughly. */
function exactTotalOf(model: Model, { counts, scores, fractions }: Assembly): Fraction | null {
  if (!fractions && !counts.every(Number.isInteger)) return null;
  const { multiples, denominator } = wholeMultiples(scores);
  const sum = multiples.reduce((total, score, g) => total + score * BigInt(fractions?.numerators[g] ?? counts[g]), 0n);
  return new Fraction(sum, BigInt(fractions?.denominator ?? 1) * BigInt(model.unitsPerCount) * denominator);
}

function totalOf(run: Run, assembly: Assembly): Pick<Answer, "exactTotal"> & { total: number } {
  const { model, scale, profile } = run;
  const isPlain = !assembly.fractions && model.unitsPerCount === 1 && scale.offset === 0;
  if (isPlain && hasWholeTotals(run, assembly)) return { total: toScore(run, assembly.cost) };
  const rough = sumOfScores(model, assembly);
  const exact = profile.decimal || !Number.isFinite(rough) ? exactTotalOf(model, assembly) : null;
  const total = (exact ? toDouble(exact) : rough) + 0;
  const isFractional = assembly.counts.some((units) => !Number.isInteger(units / model.unitsPerCount));
  const shown = exact && (isFractional || !Number.isFinite(total));
  return { total: saturated(total || 0), ...(shown && { exactTotal: exact.toFraction() }) };
}

function sumOfScores(model: Model, { scores, counts }: Assembly): number {
  const sum = new Sum();
  for (let g = 0; g < scores.length; g++) sum.add(scores[g], counts[g] / model.unitsPerCount);
  return sum.nearest;
}

function groupsOf(model: Model, assembly: Assembly): Group[] {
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
  return groups;
}

function identify(model: Model, member: number): Pick<LeftOver, "dimension" | "member" | "name"> {
  const dimension = dimensionOf(model.shape, member);
  const index = member - model.shape.starts[dimension];
  return { dimension, member: index, name: memberName(model, dimension, index) };
}

function leftOver(model: Model, { cells, counts }: Assembly): LeftOver[] {
  const k = model.shape.sizes.length;
  const left = model.frequencies.slice();
  const members = membersOf(model.shape, cells);
  for (let i = 0; i < members.length; i++) if (members[i] !== NOBODY) left[members[i]] -= counts[Math.floor(i / k)];
  for (const [d, unlimited] of model.unlimited.entries())
    if (unlimited) left.fill(0, model.shape.starts[d], model.shape.starts[d + 1]);
  // Fractional counts and frequencies are rounded, so they may leave a trace of a frequency that is used up.
  const noise = !model.divisible && counts.every(Number.isInteger) ? 0 : LEFT_OVER_TOLERANCE;
  const unused: LeftOver[] = [];
  for (let member = 0; member < left.length; member++) {
    if (left[member] <= noise * model.frequencies[member]) continue;
    unused.push({ ...identify(model, member), count: left[member] / model.unitsPerCount });
  }
  return unused;
}

function constantsOf(run: Run, certificate: Certificate): Pick<Answer, "constants" | "multipliers"> {
  const { model, scale, profile } = run;
  const { shape, frequencies, sides, exact } = model;
  const constants = certificate.constants.slice();
  // Scans pass over members of frequency zero. They add nothing to the bound, so any low enough constant will do.
  if (frequencies.includes(0)) {
    const low = lowEnough(model, constants, profile.least);
    for (let member = 0; member < shape.memberCount; member++) if (frequencies[member] === 0) constants[member] = low;
  }
  // Lifting a cell by the width of its rounding error may have had to fall on a member that has no limit to price.
  const noise = PRICING_TOLERANCE * largestMagnitude(certificate.constants);
  model.unlimited.forEach((unlimited, d) => {
    for (let row = shape.starts[d]; unlimited && row < shape.starts[d + 1]; row++)
      if (constants[row] > -noise) constants[row] = Math.max(0, constants[row]);
  });
  const filled = exact.findIndex((isExact, d) => isExact && !hasVacancies(shape, d));
  const everyCell = shape.memberCount + sides.findLastIndex(countsEveryCell);
  const [from, to] = filled >= 0 ? [shape.starts[filled], shape.starts[filled + 1]] : [everyCell, everyCell + 1];
  for (let row = from; row < to && scale.offset !== 0; row++) constants[row] = sumDown(constants[row], scale.offset);

  const own = constants.map((cost) => saturated(cost / scale.factor) + 0);
  const { held } = certificate;
  const multipliers = {
    sides: sides.map((side, s) => ({
      origin: side.origin,
      value: saturated(own[shape.memberCount + s] * scaleOf(model, side)),
    })),
    cells: Array.from(held.cells, (cell, j) => ({
      at: subscriptsOf(shape, cell),
      value: saturated(held.reduced[j] / scale.factor),
    })),
  };
  return { constants: byDimension(shape, own), ...(sides.length + held.cells.length > 0 && { multipliers }) };
}

function partialOf({ partial }: SolverState): Pick<Answer, "partial"> {
  const assembly = (partial?.stage === "best" && partial.state.assemblies[0]) || partial?.count?.assembly;
  if (!partial || !assembly) return {};
  const { model, state } = partial;
  const scored = state.assemblies.length > 0 ? new Run(model, state, new Budget()) : null;
  return {
    partial: {
      total: scored ? totalOf(scored, assembly).total : saturated(sumOfScores(model, assembly) || 0),
      count: unitsOf(assembly) / model.unitsPerCount,
      proved: partial.count?.proved === true && scored !== null && isProved(scored),
      groups: groupsOf(model, assembly),
      unassigned: leftOver(model, assembly),
    },
  };
}

function shortcomings(run: Run): string[] {
  const { state } = run;
  const warnings: string[] = [];
  if (state.phase !== "done" || state.assemblies.length === 0) return warnings;
  const wanted = state.options.solutions ?? 1;
  if (wanted > 1 && !isExhausted(run)) warnings.push("A limit came first: better alternatives than these may exist.");
  else if (state.assemblies.length < wanted)
    warnings.push(`There are only ${state.assemblies.length} distinct assemblies.`);
  if (state.limit === "size") warnings.push("The cells that a proof needs do not fit in the memory allowed.");
  return warnings;
}

function statsOf(run: Run, verdict: Verdict): Stats {
  const { state, model } = run;
  const { rounds, roundsToReduce, pivots, nodes } = state.counts;
  const stats: Stats = { work: state.meter.work, rounds, pivots, nodes };
  if (roundsToReduce !== null) stats.roundsToReduce = roundsToReduce;
  if (state.limit) stats.limit = state.limit;
  if (verdict.status !== "optimal") return stats;
  if (verdict.proof === "exact") return { ...stats, proof: "exact" };
  const tolerance = saturated(verdict.tolerance / Math.abs(run.scale.factor * model.unitsPerCount));
  return { ...stats, proof: "tolerance", tolerance };
}

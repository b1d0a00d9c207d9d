/** Turns a solver state, finished or not, into the wire answer: costs back into scores, and units into counts. */
import Fraction from "fraction.js";
import type { Answer, Group, LeftOver, Stats } from "../problem/answer.ts";
import { countsEveryCell, type Model, memberName } from "../problem/model.ts";
import { toDouble } from "../problem/numbers.ts";
import { byDimension, dimensionOf, membersOf, subscriptsOf } from "../problem/shape.ts";
import { hasWholeTotals, isExhausted, isProved, resolution } from "./assemblies.ts";
import { Budget } from "./budget.ts";
import { unitsOf } from "./partial.ts";
import { lowEnough } from "./reduction/pricing.ts";
import { Run } from "./run.ts";
import { costOf, type Scale } from "./scan/queries.ts";
import type { Assembly, Certificate, SolverState } from "./state.ts";

export function answerOf(model: Model, state: SolverState): Answer {
  const run = new Run(model, state, new Budget());
  const [best, ...others] = state.assemblies;
  const answer: Answer = {
    status: state.infeasibility ? "infeasible" : !best ? "unknown" : isProved(run) ? "optimal" : "feasible",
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
    stats: statsOf(run),
  };
  if (state.infeasibility) {
    const atFault = state.infeasibility.members.map((member) => identify(model, member));
    return { ...answer, reason: state.infeasibility.reason, atFault, ...partialOf(state) };
  }
  if (state.certificate)
    Object.assign(answer, constantsOf(run, state.certificate), { bound: toScore(run, state.floor) });
  if (!best) return answer;

  const total = totalOf(model, run.scale, best);
  const bound = answer.status === "optimal" ? total : toScore(run, Math.min(state.floor, best.cost));
  const meanCost = (run.profile.meanCost ?? 0) * unitsOf(best);
  const covered = Math.max(0, meanCost - best.cost) / (meanCost - state.floor);
  return {
    ...answer,
    total,
    ...exactTotalOf(model, run.scale, best),
    bound,
    gap: gapBetween(total, bound),
    efficiency: answer.status === "optimal" ? 1 : Math.min(1, Math.max(0, covered || 0)),
    mean: toScore(run, meanCost),
    groups: groupsOf(model, best),
    unassigned: leftOver(model, best),
    ...(state.options.solutions !== undefined && {
      alternatives: others.map((other) => ({
        total: totalOf(model, run.scale, other),
        groups: groupsOf(model, other),
      })),
    }),
  };
}

export function gapBetween(total: number, bound: number): number {
  return total === bound ? 0 : Math.abs(total - bound) / Math.max(Math.abs(total), Math.abs(bound));
}

export function relativeGap(run: Run): number {
  const { floor, assemblies } = run.state;
  return gapBetween(toScore(run, assemblies[0].cost), toScore(run, Math.min(floor, assemblies[0].cost)));
}

/** Adding zero turns -0 into 0. */
function toScore({ model, scale }: Pick<Run, "model" | "scale">, cost: number): number {
  return (cost + scale.offset * (model.units ?? 0)) / (scale.factor * model.unitsPerCount) + 0;
}

/** The count of group `g`, exactly, where that is known. */
function exactCount(model: Model, { counts, fractions }: Assembly, g: number): Fraction | null {
  const perCount = BigInt(model.unitsPerCount);
  if (fractions) return new Fraction(BigInt(fractions.numerators[g]), BigInt(fractions.denominator) * perCount);
  return Number.isInteger(counts[g]) ? new Fraction(BigInt(counts[g]), perCount) : null;
}

/** For whole and decimal scores. */
function exactTotal(model: Model, scale: Scale, assembly: Assembly): Fraction | null {
  const { counts, scores, fractions } = assembly;
  if (!scale.whole || !(fractions || counts.every(Number.isInteger))) return null;
  let sum = 0n;
  for (let g = 0; g < counts.length; g++) {
    sum += BigInt(costOf({ ...scale, offset: 0 }, scores[g])) * BigInt(fractions?.numerators[g] ?? counts[g]);
  }
  return new Fraction(sum, BigInt(fractions?.denominator ?? 1) * BigInt(model.unitsPerCount) * BigInt(scale.factor));
}

function totalOf(model: Model, scale: Scale, assembly: Assembly): number {
  const plain = !assembly.fractions && model.unitsPerCount === 1 && scale.offset === 0;
  if (plain && assembly.magnitude <= Number.MAX_SAFE_INTEGER) return toScore({ model, scale }, assembly.cost);
  const exact = exactTotal(model, scale, assembly);
  return exact ? toDouble(exact) + 0 : sumOfScores(model, assembly);
}

function sumOfScores(model: Model, { scores, counts }: Assembly): number {
  return scores.reduce((sum, score, g) => sum + score * (counts[g] / model.unitsPerCount), 0);
}

function exactTotalOf(model: Model, scale: Scale, assembly: Assembly): Pick<Answer, "exactTotal"> {
  const fractional = assembly.counts.some((units) => !Number.isInteger(units / model.unitsPerCount));
  const exact = fractional ? exactTotal(model, scale, assembly) : null;
  return exact ? { exactTotal: exact.toFraction() } : {};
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
      at[d] = numbers[i++] - starts[d];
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
  for (let g = 0; g < counts.length; g++) for (let d = 0; d < k; d++) left[members[g * k + d]] -= counts[g];
  // Fractional counts and frequencies are rounded, so they may leave a trace of a frequency that is used up.
  const noise = !model.divisible && counts.every(Number.isInteger) ? 0 : 1e-11;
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
  const filled = exact.indexOf(true);
  const everyCell = shape.memberCount + sides.findLastIndex(countsEveryCell);
  const [from, to] = filled >= 0 ? [shape.starts[filled], shape.starts[filled + 1]] : [everyCell, everyCell + 1];
  for (let row = from; row < to && scale.offset !== 0; row++) constants[row] = sumDown(constants[row], scale.offset);

  const own = constants.map((cost) => cost / scale.factor + 0);
  const { held } = certificate;
  const multipliers = {
    sides: sides.map(({ origin }, s) => ({ origin, value: own[shape.memberCount + s] })),
    cells: Array.from(held.cells, (cell, j) => ({
      at: subscriptsOf(shape, cell),
      value: held.reduced[j] / scale.factor,
    })),
  };
  return { constants: byDimension(shape, own), ...(sides.length + held.cells.length > 0 && { multipliers }) };
}

/** A sum that is never rounded up, for a `large` that dwarfs `small`. */
function sumDown(small: number, large: number): number {
  const sum = small + large;
  return sum - large > small ? sum - Math.abs(sum) * 2 ** -52 : sum;
}

function partialOf({ partial }: SolverState): Pick<Answer, "partial"> {
  const assembly = (partial?.stage === "best" && partial.state.assemblies[0]) || partial?.count?.assembly;
  if (!partial || !assembly) return {};
  const { model, state } = partial;
  const scored = state.assemblies.length > 0 ? new Run(model, state, new Budget()) : null;
  return {
    partial: {
      total: scored ? totalOf(model, scored.scale, assembly) : sumOfScores(model, assembly),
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
  if (state.limit === "size")
    warnings.push("The cells or members that a proof needs are more than the search can hold.");
  return warnings;
}

function statsOf(run: Run): Stats {
  const { state, model } = run;
  const { rounds, roundsToReduce, pivots, nodes } = state.counts;
  const stats: Stats = { work: state.meter.work, rounds, pivots, nodes };
  if (roundsToReduce !== null) stats.roundsToReduce = roundsToReduce;
  if (state.limit) stats.limit = state.limit;
  if (!isProved(run)) return stats;
  const [best] = state.assemblies;
  if (state.provedAtRoot || hasWholeTotals(run, best)) return { ...stats, proof: "exact" };
  const tolerance = resolution(run, best) / Math.abs(run.scale.factor * model.unitsPerCount);
  return { ...stats, proof: "tolerance", tolerance };
}

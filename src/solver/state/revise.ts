/**
 * Known corrections (the report's Section VI): starts a new solve from the finally reduced matrix of the last.
 *
 * The working set, the basis and the assembly carry over with their new scores. So does what the last solve proved,
 * less what the corrections could gain, which settles at once those that cannot matter.
 */
import type { Model } from "../../problem/model.ts";
import { enterIn, type Register } from "../../problem/register.ts";
import { lowerBound, membersOf } from "../../problem/shape.ts";
import { Budget } from "../budget.ts";
import { reducedCosts } from "../linear/program.ts";
import { startSolver } from "../machine.ts";
import { offer, raiseDualBound } from "../proof/assemblies.ts";
import { adoptCertificate, leastCostCertificate } from "../proof/certificate.ts";
import { ROUNDING, WIDE_RANGE } from "../proof/tolerances.ts";
import { Run } from "../run.ts";
import { filterCells, groupsOf, largestMagnitude, unionCells } from "../sources/cell-sets.ts";
import { type CellSet, costOf } from "../sources/queries.ts";
import { weightsOf } from "../sources/survey.ts";
import type { Certificate, Profile, SolverState } from "./state.ts";

/** Cells ascend and are distinct. NaN forbids. */
export interface Corrections extends CellSet {
  readonly previousScores: Float64Array;
}

/** The score source must already hold the new scores. `previous` is left as it was, and work counts from zero. */
export function reviseSolver(model: Model, previous: SolverState, corrections: Corrections): SolverState {
  const state = startSolver(model, previous.options, previous.goal);
  if (model.terms) return { ...state, tuples: withCorrections(model, previous, corrections) };
  const { certificate, reduction, profile } = previous;
  if (!certificate || !reduction || !profile || previous.infeasibility || state.trace) return state;
  if (model.unassignedScores) return state;
  if (previous.remedies.shrunk || previous.remedies.leeway || reduction.working.cells.length === 0) return state;
  state.profile = revisedProfile(model, profile, corrections);
  if (!state.profile) return state;

  const run = new Run(model, state, new Budget({}, state.meter));
  const rescored = <T extends CellSet>(set: T): T => ({
    ...set,
    scores: set.scores.map((score, j) => {
      const position = lowerBound(corrections.cells, set.cells[j]);
      return corrections.cells[position] === set.cells[j] ? corrections.scores[position] : score;
    }),
  });
  const working = unionCells(allowed(rescored(reduction.working)), allowed(corrections));
  adoptCertificate(run, leastCostCertificate(run));
  state.phase = "reduce";
  state.crossed = previous.crossed;
  state.reduction = {
    ...structuredClone({ ...reduction, network: null }),
    working,
    solution: null,
    work: 0,
    ranked: 0,
  };
  if (run.isNetwork && reduction.solution) {
    const solution = rescored(reduction.solution);
    state.reduction.solution = groupsOf(
      solution,
      solution.counts.map((count, g) => (Number.isNaN(solution.scores[g]) ? 0 : count)),
    );
  }
  if (run.isContinuous && !run.isNetwork) return state;

  for (const assembly of previous.assemblies) offer(run, rescored(assembly));
  const bound = Math.min(previous.dualBound, previous.assemblies[0]?.cost ?? Infinity);
  raiseDualBound(run, revisedBound(run, bound, certificate, corrections));
  return state;
}

/** Under terms the solver itself keeps the corrections, and starts afresh. Their cells are numbered by `model` alone. */
function withCorrections({ shape }: Model, { tuples: earlier }: SolverState, { cells, scores }: Corrections): Register {
  const register = structuredClone(shape.ranked) as Register;
  const k = shape.sizes.length;
  const all = new Map<number, number>();
  earlier?.corrected?.cells.forEach((cell, j) => {
    all.set(enterIn(register, earlier.tuples.subarray(cell * k, (cell + 1) * k)), earlier.corrected?.scores[j] ?? NaN);
  });
  for (const [j, cell] of cells.entries()) all.set(cell, scores[j]);
  return { ...register, corrected: { cells: Float64Array.from(all.keys()), scores: Float64Array.from(all.values()) } };
}

function allowed(set: CellSet): CellSet {
  return filterCells(set, (j) => !Number.isNaN(set.scores[j]));
}

/** Null when a new score does not suit the scale of the old ones, so that the scores must be surveyed again. */
function revisedProfile(
  model: Model,
  profile: Profile,
  { cells, scores, previousScores }: Corrections,
): Profile | null {
  const { scale } = profile;
  const k = model.shape.sizes.length;
  const weights = weightsOf(model, (frequency) => frequency);
  const members = membersOf(model.shape, cells);
  const widest = Math.min(2 ** 50, profile.smallest * WIDE_RANGE[scale.whole ? "whole" : "float"]);
  let { least, largest, smallest, mass } = profile;
  let sum = (profile.meanCost ?? 0) * mass;
  for (const [j, score] of scores.entries()) {
    const weight = members
      .subarray(j * k, (j + 1) * k)
      .reduce((product, member) => product * (weights[member] ?? 1), 1);
    if (!Number.isNaN(previousScores[j])) {
      sum -= weight * costOf(scale, previousScores[j]);
      mass -= weight;
    }
    if (Number.isNaN(score)) continue;
    const cost = costOf(scale, score);
    if (Math.abs(cost) > widest || (cost + scale.offset) / scale.factor !== score) return null;
    sum += weight * cost;
    mass += weight;
    least = Math.min(least, cost);
    largest = Math.max(largest, Math.abs(cost));
    smallest = scale.whole ? 1 : Math.min(smallest, Math.abs(cost) || smallest);
  }
  return profile.wide || mass <= profile.mass / 2
    ? null
    : { ...profile, count: profile.count + cells.length, least, largest, smallest, mass, meanCost: sum / mass };
}

/**
 * An assembly that uses no cheapened cell costs at least the old `bound`. One that does has gained no more than those
 * cells have; and it costs at least the old bounding set sum plus the new reduced costs of its cells.
 */
function revisedBound(run: Run, bound: number, certificate: Certificate, corrections: Corrections): number {
  const cost = (score: number): number => (Number.isNaN(score) ? Infinity : costOf(run.scale, score));
  const gains = corrections.scores.map((score, j) => cost(corrections.previousScores[j]) - cost(score));
  const cheapened = filterCells(corrections, (j) => gains[j] > 0);
  const gainEach = gains.filter((gain) => gain > 0);
  const program = run.fullProgramOf(cheapened);
  const reduced = reducedCosts(program, certificate.constants);
  let gained = 0;
  let undercut = 0;
  let leastRise = Infinity;
  program.ranges.forEach((range, j) => {
    if (range === 0) return;
    gained += range * gainEach[j];
    undercut += range * Math.max(0, -reduced[j]);
    leastRise = Math.min(leastRise, Math.max(0, reduced[j]));
  });
  if (gained === 0) return bound;
  const slack = 450 * ROUNDING;
  const rounding = slack * (certificate.magnitude + undercut + largestMagnitude(program.costs) + Math.abs(bound));
  const usingOne = Math.max(bound - gained * (1 + slack), certificate.bound + leastRise - undercut) - rounding;
  return Number.isFinite(bound) ? Math.min(bound, usingOne) : -Infinity;
}

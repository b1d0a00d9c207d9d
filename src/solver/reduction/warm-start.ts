/**
 * Finds constants near the final ones before any pivot is made.
 *
 * Each round collects every member's best cells and runs *soft* extreme transformations on those alone: a member
 * subtracts the soft minimum of its cells. That is Sinkhorn's scaling in k dimensions. A hard minimum would stall at once,
 * since a member that has a zero no longer moves. The temperature halves from round to round, but stays in proportion
 * to what the last pass found below zero, and the rounds end when few more cells than a basis are in play.
 */
import { cellCapacity } from "../../problem/memory.ts";
import { mostUnits } from "../../problem/model.ts";
import { adoptCertificate, price, priceComplete } from "../proof/certificate.ts";
import { membersWithoutCells } from "../proof/infeasibility.ts";
import { BLURRING } from "../proof/tolerances.ts";
import type { Run, Step } from "../run.ts";
import { findHubs } from "../simplify/hubs.ts";
import { filterCells, largestMagnitude, unionCells } from "../sources/cell-sets.ts";
import { costsOf } from "../sources/credits.ts";
import { type CellSet, costOf, MAX_CELLS_PER_QUERY } from "../sources/queries.ts";
import { NO_CELLS, type Reduction } from "../state/state.ts";
import { startFromCoarse } from "../terms/coarse.ts";
import { termsRound } from "../terms/start.ts";
import { leastOf } from "./reduce.ts";
import { resume, takeHints } from "./resume.ts";
import { ReducedCosts } from "./soft.ts";

/** With no more cells than this to a row, all of them are the working set: in a full matrix, otherwise, and in a listed flow. */
const COMPLETE_PER_ROW = { dense: 8, structured: 60, listed: 100 };
/** A cell of a flow: in the working set, its program and its network, and in a checkpoint of those. */
const ARC_BYTES = { held: 96, checkpointed: 200 };
/** Relative to the constants: a cell this far above zero is left to be found by pricing, if it is ever needed. */
const OUT_OF_PLAY = 1e6;
const ONE_ROUND_FROM_ROWS = 40;
const LARGE = { rows: 100, passWork: 1e6 };
const MAX_ROUNDS = 15;
const SWEEPS = 20;
const COMPLETE_ROUNDS = 4;
const COMPLETE_SWEEPS = 5;
const COOLING = 0.5;
/** The temperature is at least this share of the mean depth to which members' cells lay below zero. */
const HEAT_PER_VIOLATION = 0.3;
/** In temperatures: a cell this far above others carries nothing, and one this far above zero is forgotten. */
const FROZEN = 4;
const FORGOTTEN = 8;
/** Absolute: with whole costs, cooling further only sorts ties. */
const COLDEST_WHOLE = 0.03;
/** Cells a member in a round, and in the working set that the rounds leave. */
const LEAST_CELLS = 6;
const MOST_CELLS = 200;
const WORKING_CELLS = 10;
/** The work that a collected cell costs in a round. */
const WORK_PER_CELL = 300;
/** Of an infeasible working set, in mean reduced costs. */
const FIRST_PENALTY = 4;

export function startReduction(run: Run): Reduction {
  const { wide, deviates } = run.profile;
  // Starting whole, the constants of a small problem end as wholes and simple fractions, which a reader can check.
  const whole = run.scale.whole && softRounds(run) === 0;
  const constants = deviates.map((constant) => (wide ? 0 : whole ? Math.round(constant) : constant));
  return {
    constants,
    working: NO_CELLS,
    complete: false,
    binding: [],
    solution: null,
    work: 0,
    round: 0,
    temperature: 0,
    tied: false,
    penalty: 0,
    basis: null,
    ranked: 0,
    network: null,
  };
}

function rowsInUse({ model }: Run): number {
  return Math.min(model.shape.memberCount, model.shape.sizes.length * mostUnits(model));
}

/** The smallest problems, and flows, are reduced sooner without soft transformations. */
function softRounds(run: Run): number {
  if (run.profile.wide || run.isNetwork || !run.model.exact.includes(true)) return 0;
  if (rowsInUse(run) >= LARGE.rows || run.profile.passWork > LARGE.passWork) return MAX_ROUNDS;
  return rowsInUse(run) >= ONE_ROUND_FROM_ROWS ? 1 : 0;
}

/** The dearer a pass, the more cells it should bring, until the work on them is about that of the pass. */
function cellsEach(run: Run): number {
  const affordable = softRounds(run) > 0 ? run.profile.passWork / (WORK_PER_CELL * run.model.shape.memberCount) : 0;
  return Math.round(Math.max(LEAST_CELLS, Math.min(MOST_CELLS, affordable)));
}

function hasFewCells({ model, state, profile, limits, isNetwork, isListed, width }: Run): boolean {
  const isDense = model.sides.length === 0 && !model.shape.ranked && profile.count === model.shape.cellCount;
  const most = COMPLETE_PER_ROW[isDense ? "dense" : "structured"] * limits.upper.length;
  // One pass could bring a query's worth anyway, and only a complete set is split into blocks.
  if (!isNetwork) return profile.count <= Math.min(most, Math.max(cellCapacity(model, width), MAX_CELLS_PER_QUERY));
  const isFew = profile.count <= COMPLETE_PER_ROW[isListed ? "listed" : "dense"] * limits.upper.length;
  return isFew && profile.count * ARC_BYTES[state.goal === "job" ? "checkpointed" : "held"] <= model.maxBytes;
}

/** The whole warm start, where every cell is in hand and rounds need no passes. */
function* warmComplete(run: Run, reduction: Reduction, transforms: boolean = true): Step {
  const { model, budget, profile } = run;
  const all = yield* run.list();
  const isPair = run.isNetwork;
  Object.assign(reduction, { working: all, complete: true, tied: !isPair && isTied(run, all) });
  const constants = reduction.constants.fill(0);
  const program = run.fullProgramOf(all);
  reduction.penalty = FIRST_PENALTY * Math.min(profile.largest, OUT_OF_PLAY * profile.smallest);
  const minima = new Float64Array(model.shape.memberCount).fill(Infinity);
  for (let j = 0, e = 0; j < all.cells.length; j++) {
    for (; e < program.starts[j + 1]; e++)
      if (program.ranges[j] > 0 && program.rows[e] < minima.length) minima[program.rows[e]] = 0;
  }
  const stranded = membersWithoutCells(run, minima);
  if (stranded) return run.ruleOut(stranded);
  if (isPair || !transforms) return;

  const hubs = constants.length < LARGE.rows ? null : findHubs(program, []);
  if (hubs) constants.set(hubs.constants);
  const reduced = new ReducedCosts(program, constants, budget, hubs?.kept);
  reduced.extremeTransformations();
  const rounds = profile.wide || constants.length < LARGE.rows ? 0 : COMPLETE_ROUNDS;
  for (
    let round = 0, temperature = reduced.spread() / 2;
    round < rounds && temperature > 0 && !budget.over();
    round++
  ) {
    reduced.softTransformations(temperature, COMPLETE_SWEEPS);
    temperature *= COOLING;
  }
  if (rounds > 0) reduced.extremeTransformations();
  adoptCertificate(run, priceComplete(run, all, constants));
}

function isTied({ model, scale, profile }: Run, set: CellSet): boolean {
  const costs = costsOf(model, scale, set);
  let least = 0;
  for (let j = 0; j < costs.length; j++) if (costs[j] === profile.least) least++;
  return least > 0.75 * costs.length;
}

/** Have a few huge scores swollen the means until their digits no longer tell the best cells apart? */
function isBlurred({ scale, profile }: Run, constants: Float64Array, { scores }: CellSet): boolean {
  const clear = largestMagnitude(constants) / BLURRING[scale.whole ? "whole" : "float"];
  return (
    clear > profile.smallest &&
    scores.filter((score) => Math.abs(costOf(scale, score)) < clear).length > scores.length / 8
  );
}

/** One round. True after the last, when the working set is ready to be reduced. */
export function* warmRound(run: Run, reduction: Reduction): Step<boolean> {
  const { state } = run;
  const { constants } = reduction;
  const hints = reduction.round === 0 ? yield* takeHints(run) : null;
  if (hints?.constants) {
    if (!run.model.terms && hasFewCells(run)) yield* warmComplete(run, reduction, false);
    if (!state.infeasibility) yield* resume(run, reduction, hints.groups, hints.constants);
    return true;
  }
  if (run.model.terms && run.model.shape.sizes.length > 2) return yield* termsRound(run, reduction);
  if (run.model.terms && run.isNetwork && run.model.exact.includes(true) && run.state.goal !== "approximate") {
    yield* startFromCoarse(run, reduction, startReduction);
    return true;
  }
  if (reduction.round === 0 && hasFewCells(run)) {
    yield* warmComplete(run, reduction);
    return true;
  }
  const first = reduction.round++ === 0;
  const { found, minima, certificate } = yield* price(run, { constants, cellsEach: cellsEach(run), below: Infinity });
  adoptCertificate(run, certificate);
  if (first) {
    const stranded = membersWithoutCells(run, minima);
    if (stranded) run.ruleOut(stranded);
    reduction.tied = isTied(run, found);
    if (!run.profile.wide && isBlurred(run, constants, found)) {
      state.profile = { ...run.profile, wide: true };
      state.reduction = startReduction(run);
      return false;
    }
  }

  const cells = first ? found : unionCells(found, reduction.working);
  const reduced = new ReducedCosts(run.fullProgramOf(cells), constants, run.budget);
  if (first) reduced.extremeTransformations();
  const heat = (HEAT_PER_VIOLATION * minima.reduce((sum, least) => sum + Math.max(0, -least), 0)) / minima.length;
  const frozen =
    !first && reduction.round <= softRounds(run) && isFrozen(run, reduced, Math.max(reduction.temperature, heat));
  reduction.temperature = first ? reduced.spread() / 2 : Math.max(COOLING * reduction.temperature, heat);
  if (!frozen && reduction.temperature > 0 && reduction.round <= softRounds(run)) {
    reduced.softTransformations(reduction.temperature, SWEEPS);
    const remembered = FORGOTTEN * reduction.temperature;
    reduction.working = filterCells(cells, (j) => j < found.cells.length || reduced.values[j] <= remembered);
    return false;
  }
  if (!first) reduced.extremeTransformations();
  const inPlay = Math.max(largestMagnitude(constants), run.profile.smallest);
  const ceiling = run.profile.wide ? OUT_OF_PLAY * inPlay : Number.MAX_VALUE;
  const near = first ? null : leastOf(reduced.values, WORKING_CELLS * run.model.shape.memberCount);
  reduction.working = filterCells(cells, near ?? ((j) => reduced.values[j] <= ceiling));
  reduction.penalty = FIRST_PENALTY * Math.max(reduced.spread(ceiling), run.profile.smallest);
  return true;
}

function isFrozen(run: Run, reduced: ReducedCosts, temperature: number): boolean {
  if (run.scale.whole && temperature < COLDEST_WHOLE) return true;
  const sorted = reduced.values.toSorted();
  const ranked = (rank: number): number => sorted[Math.min(Math.floor(rank), sorted.length - 1)];
  run.budget.spend(50 * sorted.length);
  return ranked(2 * rowsInUse(run)) - ranked(rowsInUse(run) / 2) > FROZEN * temperature;
}

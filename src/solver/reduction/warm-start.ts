/**
 * Finds constants near the final ones before any pivot is made.
 *
 * Each round collects every member's best cells and runs *soft* extreme transformations on those alone: a member
 * subtracts the soft minimum of its cells. That is Sinkhorn's scaling in k dimensions. A hard minimum would stall at once,
 * since a member that has a zero no longer moves. The temperature halves from round to round, but stays in proportion
 * to what the last pass found below zero, and the rounds end when few more cells than a basis are in play.
 */
import { mostUnits } from "../../problem/model.ts";
import { filterCells, largestMagnitude, unionCells } from "../cell-sets.ts";
import { membersWithoutCells } from "../infeasibility.ts";
import type { Run, Step } from "../run.ts";
import { costOf } from "../scan/queries.ts";
import { NO_CELLS, type Reduction } from "../state.ts";
import { adoptCertificate, leastCostCertificate, price } from "./pricing.ts";
import { leastOf } from "./reduce.ts";
import { Sheet } from "./sheet.ts";

/** Relative to the constants: a cell this far above zero is left to be found by pricing, if it is ever needed. */
const OUT_OF_PLAY = 1e6;
const ONE_ROUND_FROM_ROWS = 40;
const LARGE = { rows: 100, passWork: 1e6 };
const MAX_ROUNDS = 15;
const SWEEPS = 20;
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
/** The work that a cell of the sheet costs in a round. */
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
    round: 0,
    temperature: 0,
    tied: false,
    penalty: 0,
    basis: null,
    network: null,
  };
}

function rowsInUse({ model }: Run): number {
  return Math.min(model.shape.memberCount, model.shape.sizes.length * mostUnits(model));
}

/** The smallest problems, and the k = 2 engine, are reduced sooner without soft transformations. */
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

/** One round. True after the last, when the working set is ready to be reduced. */
export function* warmRound(run: Run, reduction: Reduction): Step<boolean> {
  const { constants } = reduction;
  const first = reduction.round++ === 0;
  const { found, minima, certificate } = yield* price(run, { constants, cellsEach: cellsEach(run), below: Infinity });
  if (first) adoptCertificate(run, leastCostCertificate(run));
  adoptCertificate(run, certificate);
  if (first) {
    run.state.infeasibility = membersWithoutCells(run.model, minima);
    const isLeast = (score: number): boolean => costOf(run.scale, score) === run.profile.least;
    reduction.tied = found.scores.filter(isLeast).length > 0.75 * found.scores.length;
  }

  const cells = first ? found : unionCells(found, reduction.working);
  const sheet = new Sheet(run, cells, constants);
  if (first) sheet.extremeTransformations();
  const heat = (HEAT_PER_VIOLATION * minima.reduce((sum, least) => sum + Math.max(0, -least), 0)) / minima.length;
  const frozen =
    !first && reduction.round <= softRounds(run) && isFrozen(run, sheet, Math.max(reduction.temperature, heat));
  reduction.temperature = first ? sheet.spread() / 2 : Math.max(COOLING * reduction.temperature, heat);
  if (!frozen && reduction.temperature > 0 && reduction.round <= softRounds(run)) {
    sheet.softTransformations(reduction.temperature, SWEEPS);
    const remembered = FORGOTTEN * reduction.temperature;
    reduction.working = filterCells(cells, (j) => j < found.cells.length || sheet.reduced[j] <= remembered);
    return false;
  }
  if (!first) sheet.extremeTransformations();
  const inPlay = Math.max(largestMagnitude(constants), run.profile.smallest);
  const ceiling = run.profile.wide ? OUT_OF_PLAY * inPlay : Infinity;
  const near = first ? null : leastOf(sheet.reduced, WORKING_CELLS * run.model.shape.memberCount);
  reduction.working = filterCells(cells, near ?? ((j) => sheet.reduced[j] <= ceiling));
  reduction.penalty = FIRST_PENALTY * Math.max(sheet.spread(ceiling), run.profile.smallest);
  return true;
}

function isFrozen(run: Run, sheet: Sheet, temperature: number): boolean {
  if (run.scale.whole && temperature < COLDEST_WHOLE) return true;
  const sorted = sheet.reduced.toSorted();
  const ranked = (rank: number): number => sorted[Math.min(Math.floor(rank), sorted.length - 1)];
  run.budget.spend(50 * sorted.length);
  return ranked(2 * rowsInUse(run)) - ranked(rowsInUse(run) / 2) > FROZEN * temperature;
}

/**
 * To the finally reduced matrix: reduce the working set, scan for negative cells, add them, and repeat. Every round adds
 * a cell or ends the phase, and cells are dropped only in rounds that raise the bound, so the rounds end.
 *
 * While the working set holds no assembly, unmet frequencies carry a penalty, which steers the scan to cells that help.
 * The penalty rises only when no cell is worth it, so a score of 1e32 enters only where nothing cheaper will do.
 */

import { reducedCosts } from "../linear/program.ts";
import { adoptCertificate, type Priced, price, priceComplete } from "../proof/certificate.ts";
import { blockedBy } from "../proof/infeasibility.ts";
import type { Run, Step } from "../run.ts";
import { filterCells, joinCells } from "../sources/cell-sets.ts";
import { type CellSet, costOf, MAX_COST } from "../sources/queries.ts";
import type { Reduction } from "../state/state.ts";

/** What an engine makes of the working set. All vectors have one entry per row of the model. */
export type Reduced =
  /** "widened" when rows that had been set aside must come back; "crossed" when the rows form no flow. */
  | { readonly kind: "paused" | "widened" | "too large" | "crossed" }
  | { readonly kind: "reduced"; readonly constants: Float64Array; readonly full: CellSet }
  | {
      readonly kind: "short";
      /** With the penalty applied. */
      readonly constants: Float64Array;
      readonly full: CellSet;
      /** Shows that the working set holds no assembly. */
      readonly ray: Float64Array;
    };

export interface Engine {
  /** Reduces the working set, from where the last call left off, and offers any assembly that results. */
  reduce(run: Run, reduction: Reduction): Reduced;
  /** The cells beyond which the working set is halved. */
  crowded(rows: number): number;
}

/** Negative cells that a scan brings for each member. */
const CELLS_EACH = 4;
const PENALTY_GROWTH = 1024;
const MAX_PENALTY = 1e6 * MAX_COST;
const IGNORING_SCORES = { factor: 0, offset: 0, whole: true };

export type RoundResult = "continue" | "reduced" | "infeasible" | "too large" | "crossed" | "imprecise";

export function* reduceRound(run: Run, reduction: Reduction, engine: Engine): Step<RoundResult> {
  const before = run.budget.work;
  const result = engine.reduce(run, reduction);
  if (result.kind === "paused") reduction.work += run.budget.work - before;
  if (result.kind === "paused" && reduction.complete) {
    adoptCertificate(run, priceComplete(run, reduction.working, reduction.constants));
  }
  if (!("constants" in result))
    return result.kind === "too large" || result.kind === "crossed" ? result.kind : "continue";
  if (reduction.complete) return concludeComplete(run, reduction.working, result);

  const { constants, full } = result;
  const priced = yield* price(run, { constants, full, cellsEach: CELLS_EACH });
  const { certificate } = priced;
  const fresh = freshCells(reduction, priced);
  const rose = certificate.bound > (run.state.certificate?.bound ?? -Infinity);
  adoptCertificate(run, certificate, result.kind === "reduced" && fresh.cells.length === 0 && !priced.found.isCutShort);
  if (fresh.cells.length > 0) {
    if (rose && result.kind === "reduced") thin(run, reduction, engine.crowded(constants.length));
    reduction.working = joinCells(reduction.working, fresh);
    return "continue";
  }
  // A walk that was cut short has more work next time.
  if (priced.found.isCutShort) return "continue";
  if (result.kind === "reduced") return "reduced";

  const proof = yield* price(run, { constants: result.ray, full, cellsEach: 1, scale: IGNORING_SCORES });
  if (proof.certificate.bound > 0) {
    run.ruleOut(blockedBy(run, proof.certificate));
    return "infeasible";
  }
  // Cells that spoil this proof may be of no use to an assembly either, so that no penalty would bring them in.
  const spoilers = affordable(run, freshCells(reduction, proof), reduction.penalty);
  if (spoilers.cells.length > 0) {
    reduction.working = joinCells(reduction.working, spoilers);
    return "continue";
  }
  if (reduction.penalty >= MAX_PENALTY) return "imprecise";
  const isHuge = reduction.penalty > run.profile.smallest * PENALTY_GROWTH ** 6;
  reduction.penalty = Math.min(MAX_PENALTY, reduction.penalty * PENALTY_GROWTH ** (isHuge ? 4 : 1));
  return "continue";
}

/** Sheds the cells that are far from zero, if there are over `limit`. */
function thin(run: Run, reduction: Reduction, limit: number): void {
  if (reduction.working.cells.length <= limit) return;
  const reduced = reducedCosts(run.fullProgramOf(reduction.working), reduction.constants);
  const near = leastOf(reduced, limit / 2);
  reduction.working = filterCells(reduction.working, (j) => near(j) || reduced[j] <= run.profile.smallest / 1e3);
}

/** With every cell in the working set, one reduction is the last. */
function concludeComplete(run: Run, all: CellSet, result: Extract<Reduced, { constants: Float64Array }>): RoundResult {
  if (result.kind === "reduced") {
    adoptCertificate(run, priceComplete(run, all, result.constants), true);
    return "reduced";
  }
  const proof = priceComplete(run, all, result.ray, IGNORING_SCORES);
  if (proof.bound <= 0) return "imprecise";
  run.ruleOut(blockedBy(run, proof));
  return "infeasible";
}

/** Cells that cost far more than the penalty wait until it has risen, since cheaper ones may yet do. */
function affordable({ scale, profile }: Run, cells: CellSet, penalty: number): CellSet {
  return profile.wide ? filterCells(cells, (j) => costOf(scale, cells.scores[j]) <= PENALTY_GROWTH * penalty) : cells;
}

/** The negative cells that the working set lacks. */
function freshCells({ working }: Reduction, { found, tolerance }: Priced): CellSet {
  if (found.cells.length === 0) return found;
  const known = knownAmong(working.cells, found.cells);
  return filterCells(found, (j) => found.reduced[j] < -tolerance && !known.has(found.cells[j]));
}

/** The cells of `found` that are in `working` already. */
function knownAmong(working: Float64Array, found: Float64Array): Set<number> {
  const [wanted, known] = [new Set(found), new Set<number>()];
  for (let j = 0; j < working.length; j++) if (wanted.has(working[j])) known.add(working[j]);
  return known;
}

/** The positions of the `count` least values, and of any that tie with the last of those. */
export function leastOf(values: Float64Array, count: number): (position: number) => boolean {
  const ceiling = values.toSorted()[Math.min(count, values.length) - 1];
  return (position) => values[position] <= ceiling;
}

/** Reduces the working set of any problem, with the dense tableau. */
import { rowCount } from "../../problem/model.ts";
import { offer } from "../assemblies.ts";
import { filterCells, groupsOf, joinCells, largestMagnitude, subset } from "../cell-sets.ts";
import { type Outcome, rayOf, reoptimise } from "../linear/dual-simplex.ts";
import { MAX_TABLEAU_ROWS } from "../linear/layout.ts";
import { atRows, type Program, programOf, sumOverRows, toModelRows } from "../linear/program.ts";
import { Tableau } from "../linear/tableau.ts";
import { type Run, STEP_WORK } from "../run.ts";
import type { CellSet } from "../scan/queries.ts";
import type { Reduction } from "../state.ts";
import { type Engine, leastOf, type Reduced } from "./reduce.ts";

/** Both relative to the largest constant. */
const PERTURBATION = 1e-9;
const COST_TOLERANCE = 1e-12;
/** Cells per row beyond which the working set is halved. */
const CROWDED = 30;

export const tableauEngine: Engine = { reduce, extend };

/** Reduces with perturbed costs, then with the true ones. Null when the program has too many rows. */
export function reduceWorkingSet(run: Run, reduction: Reduction): { tableau: Tableau; outcome: Outcome } | null {
  const program = programOf(run, reduction.working, run.limits);
  if (program.upper.length > MAX_TABLEAU_ROWS) return null;
  const size = Math.max(
    largestMagnitude(reduction.constants),
    reduction.basis ? run.profile.smallest : reduction.penalty,
  );
  const tableau = new Tableau(
    program,
    {
      constants: atRows(program.rowKeys, reduction.constants),
      basis: reduction.basis,
      perturbation: PERTURBATION * size,
      costTolerance: COST_TOLERANCE * size,
      seed: run.seed,
    },
    run.budget,
  );
  // A step must gain more than it costs to rebuild the inverse for the next.
  let outcome = reoptimise(tableau, { workStop: run.budget.work + Math.max(STEP_WORK, 0.3 * tableau.rows ** 3) });
  const again = (perturbation: number, maxPivots: number): Outcome => {
    tableau.perturb(perturbation, run.seed);
    tableau.refresh();
    return reoptimise(tableau, { maxPivots });
  };
  if (outcome.kind === "optimal") {
    outcome = again(0, 100 + 2 * tableau.rows);
    // Among true ties the pivots can wander for ever. Perturbed costs are lower, so their constants are valid too.
    if (outcome.kind === "paused") outcome = again(PERTURBATION * size, 1000 + 50 * tableau.rows);
  }
  run.state.counts.pivots += tableau.pivots;
  return { tableau, outcome };
}

function reduce(run: Run, reduction: Reduction): Reduced {
  const reduced = reduceWorkingSet(run, reduction);
  if (!reduced) return { kind: "too large" };
  const { tableau, outcome } = reduced;
  const { program } = tableau;
  const rows = rowCount(run.model);
  reduction.basis = tableau.basis();
  if (outcome.kind === "paused") return outcome as Reduced;

  const constants = toModelRows(program, tableau.constants, rows);
  const full = fullCells(tableau, reduction.working);
  if (outcome.kind === "infeasible") {
    const direction = rayOf(tableau, outcome.position, outcome.sign);
    const longest = largestMagnitude(direction);
    const ray = toModelRows(program, direction, rows).map((entry) => entry / longest);
    const helps = (j: number): boolean => sumOverRows(program, j, direction) > 1e-9;
    const capped = joinCells(filterCells(reduction.working, helps), full);
    const unique = new Map(Array.from(capped.cells, (cell, j) => [cell, j]));
    const penalised = constants.map((constant, row) => constant + reduction.penalty * ray[row]);
    return { kind: "short", constants: penalised, ray, full: subset(capped, [...unique.values()]) };
  }
  reduction.constants = constants;
  const counts = tableau.counts();
  if (counts.every((count) => Math.abs(count - Math.round(count)) < 1e-6)) {
    offer(run, groupsOf(reduction.working, counts.map(Math.round)));
  }
  return { kind: "reduced", constants, full };
}

function fullCells(tableau: Tableau, working: CellSet): CellSet {
  const columns: number[] = [];
  for (let slot = 0; slot < tableau.slots; slot++) {
    const variable = tableau.slotVariable[slot];
    if (tableau.slotDirection[slot] < 0 && variable < tableau.columns) columns.push(variable);
  }
  // A cell that a side rules out has no range, and so no slot.
  for (let j = 0; j < tableau.columns; j++) if (tableau.program.ranges[j] === 0) columns.push(j);
  return subset(working, columns);
}

export function reducedCosts(program: Program, modelConstants: Float64Array): Float64Array {
  const constants = new Float64Array(program.rowKeys.length + 1);
  constants.set(atRows(program.rowKeys, modelConstants));
  return program.costs.map((cost, j) => cost - sumOverRows(program, j, constants));
}

function extend(run: Run, reduction: Reduction, cells: CellSet, mayDrop: boolean): void {
  const limit = 2000 + CROWDED * Math.min(rowCount(run.model), MAX_TABLEAU_ROWS);
  if (mayDrop && reduction.working.cells.length > limit) {
    const reduced = reducedCosts(programOf(run, reduction.working, run.limits), reduction.constants);
    const near = leastOf(reduced, limit / 2);
    reduction.working = filterCells(reduction.working, (j) => near(j) || reduced[j] <= run.profile.smallest / 1e3);
  }
  reduction.working = joinCells(reduction.working, cells);
}

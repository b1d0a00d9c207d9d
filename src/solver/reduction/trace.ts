/**
 * The reduction as the report gives it, step by step: extreme transformations in the order of the dimensions, then the
 * inconsistent forms, then the negative solutions. It works on every cell, with no warm start and no perturbation.
 */
import type { Transformation } from "../../problem/answer.ts";
import { mostUnits, rowCount } from "../../problem/model.ts";
import { byDimension, membersOf, subscriptsOf } from "../../problem/shape.ts";
import { describeMember, membersWithoutCells } from "../infeasibility.ts";
import { transform, violation } from "../linear/dual-simplex.ts";
import { atRows, programOf, toModelRows } from "../linear/program.ts";
import { Tableau } from "../linear/tableau.ts";
import type { Run, Step } from "../run.ts";
import { type CellSet, costOf } from "../scan/queries.ts";
import type { Reduction } from "../state.ts";
import { adoptCertificate, price } from "./pricing.ts";

export const MAX_TRACED_CELLS = 4096;
export const MAX_TRACED_ROWS = 200;
/** Without perturbation the steps could go round in a circle; past this the ordinary reduction takes over. */
const MAX_TRACED_STEPS = 1000;

/** Twelve digits, which hides the rounding of the steps. */
const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

/** `change` and `bound` are costs. */
export function record(
  run: Run,
  step: Omit<Transformation, "constants" | "bound" | "boundingSetSum">,
  change: Float64Array,
  bound: number,
): void {
  const { model, scale } = run;
  const constants = byDimension(
    model.shape,
    change.map((cost) => tidy(cost / scale.factor)),
  );
  const own = bound / scale.factor / model.unitsPerCount;
  run.state.trace?.push({ ...step, constants, bound: tidy(own), boundingSetSum: tidy(own * Math.sign(scale.factor)) });
}

export function* traceReduction(run: Run, reduction: Reduction): Step {
  const { model, state } = run;
  const constants = new Float64Array(rowCount(model));
  const first = yield* price(run, { constants, cellsEach: 1, below: Infinity });
  adoptCertificate(run, first.certificate);
  state.infeasibility = membersWithoutCells(model, first.minima);
  if (state.infeasibility) return;

  const { cells, scores } = yield* run.sift({ constants, below: Infinity, keep: { overall: MAX_TRACED_CELLS } });
  reduction.working = { cells, scores };
  reduction.penalty = run.profile.smallest;
  extremeTransformations(run, reduction.working, constants);

  const program = programOf(run, reduction.working, run.limits);
  // The report knows no upper limits on counts, so these are out of reach even of the counts on the way.
  program.ranges.fill(model.maxPerCell ?? (mostUnits(model) + 1) * 2 ** 20);
  const start = { constants: atRows(program.rowKeys, constants), perturbation: 0, costTolerance: 0, seed: 0 };
  const tableau = new Tableau(program, start, run.budget);
  for (let steps = 0; steps < MAX_TRACED_STEPS && traceStep(run, tableau, constants); steps++);
  state.counts.pivots += tableau.pivots;
  reduction.basis = tableau.basis();
  reduction.constants = constants;
}

function extremeTransformations(run: Run, set: CellSet, constants: Float64Array): void {
  const { shape, exact, frequencies, dimensionNames, sense } = run.model;
  const k = shape.sizes.length;
  const members = membersOf(shape, set.cells);
  const reduced = set.scores.map((score) => costOf(run.scale, score));
  let bound = 0;
  for (let d = 0; d < k; d++) {
    if (!exact[d]) continue;
    const minima = new Map<number, number>();
    for (const [j, value] of reduced.entries())
      minima.set(members[j * k + d], Math.min(value, minima.get(members[j * k + d]) ?? Infinity));
    const change = new Float64Array(constants.length);
    for (const [member, least] of minima) {
      change[member] = constants[member] = least;
      bound += least * frequencies[member];
    }
    for (let j = 0; j < reduced.length; j++) reduced[j] -= change[members[j * k + d]];
    const description = `Subtract the ${sense === "min" ? "least" : "greatest"} reduced score of each member of ${dimensionNames[d]}.`;
    record(run, { kind: "extreme", description }, change, bound);
  }
}

/** Inconsistent forms before negative counts, and those before counts over `maxPerCell`; the worst of a kind first. */
function nextForm(tableau: Tableau): number {
  const rank = (p: number): number => (tableau.basic[p] >= tableau.columns ? 0 : tableau.count[p] < 0 ? 1 : 2);
  const violated = [...tableau.basic.keys()].filter((p) => violation(tableau, p) > tableau.countTolerance);
  return violated.sort((a, b) => rank(a) - rank(b) || violation(tableau, b) - violation(tableau, a))[0] ?? -1;
}

/** Updates `constants`. False when nothing is violated, or when what is cannot be mended. */
function traceStep(run: Run, tableau: Tableau, constants: Float64Array): boolean {
  const { model } = run;
  const { program, columns } = tableau;
  const position = nextForm(tableau);
  if (position < 0) return false;
  const leaving = tableau.basic[position];
  const amount = tidy(violation(tableau, position) / model.unitsPerCount);
  const sign = tableau.count[position] < 0 ? -1 : 1;
  if (!transform(tableau, position, sign)) return false;

  const at = (variable: number): number[] => subscriptsOf(model.shape, program.columnKeys[variable]);
  const rowName = (variable: number): string => {
    const row = program.rowKeys[variable - columns];
    return model.sides[row - model.shape.memberCount]?.origin ?? describeMember(model, row);
  };
  const entering = tableau.basic[position];
  const fault =
    leaving >= columns
      ? `On the zeros so far, the equation of ${rowName(leaving)} is off by ${amount}`
      : `The count of cell (${at(leaving).join(", ")}) is ${sign < 0 ? `-${amount}` : `${amount} over its limit`}`;
  const remedy =
    entering < columns ? `cell (${at(entering).join(", ")}) joins the zeros` : `${rowName(entering)} is left with room`;
  const next = toModelRows(program, tableau.constants, constants.length);
  const step = {
    kind: leaving >= columns ? ("inconsistent" as const) : ("negative" as const),
    description: `${fault}; ${remedy}.`,
    ...(entering < columns && { entering: at(entering) }),
    ...(leaving < columns && { leaving: at(leaving) }),
  };
  record(
    run,
    step,
    next.map((constant, row) => constant - constants[row]),
    tableau.objective,
  );
  constants.set(next);
  return true;
}

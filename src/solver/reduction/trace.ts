/**
 * The reduction as the report gives it, step by step: extreme transformations in the order of the dimensions, then the
 * inconsistent forms, then the negative solutions. It works on every cell, with no warm start and no perturbation.
 */
import type { Transformation } from "../../problem/answer.ts";
import { mostUnits, rowCount } from "../../problem/model.ts";
import { byDimension, hasVacancies, membersOf, subscriptsOf } from "../../problem/shape.ts";
import { findCongruences } from "../linear/congruences.ts";
import { Relaxation } from "../linear/relaxation.ts";
import { Simplex } from "../linear/simplex.ts";
import { adoptCertificate, price } from "../proof/certificate.ts";
import { describeMember, describeSide, membersWithoutCells } from "../proof/infeasibility.ts";
import type { Run, Step } from "../run.ts";
import { atRows, toModelRows } from "../sources/columns.ts";
import { costsOf } from "../sources/credits.ts";
import type { CellSet } from "../sources/queries.ts";
import type { Reduction } from "../state/state.ts";

export const MAX_TRACED_CELLS = 4096;
export const MAX_TRACED_ROWS = 200;
/** Without perturbation the steps could go round in a circle; past this the ordinary reduction takes over. */
const MAX_TRACED_STEPS = 1000;
/** Conditions on the fractions, and the cells that the description of one names. */
const MAX_TRACED_CUTS = 10;
const MOST_NAMED = 12;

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
  const stranded = membersWithoutCells(run, first.minima);
  if (stranded) return run.ruleOut(stranded);

  const { cells, scores } = yield* run.sift({ constants, below: Infinity, keep: { overall: MAX_TRACED_CELLS } });
  reduction.working = { cells, scores };
  reduction.penalty = run.profile.smallest;
  extremeTransformations(run, reduction.working, constants);

  const program = run.programOf(reduction.working);
  // The report knows no upper limits on counts, so these are out of reach even of the counts on the way.
  program.ranges.fill(model.maxPerCell ?? (mostUnits(model) + 1) * 2 ** 20);
  const start = { constants: atRows(program.rowKeys, constants), perturbation: 0, costTolerance: 0, seed: 0 };
  const simplex = new Simplex(program, { ...start, denseRows: Infinity }, run.budget);
  for (let steps = 0; steps < MAX_TRACED_STEPS && traceStep(run, simplex, constants); steps++);
  state.counts.pivots += simplex.pivots;
  reduction.basis = simplex.basis();
  reduction.constants = constants;
}

function extremeTransformations(run: Run, set: CellSet, constants: Float64Array): void {
  const { shape, exact, frequencies, dimensionNames, sense } = run.model;
  const k = shape.sizes.length;
  const members = membersOf(shape, set.cells);
  const reduced = costsOf(run.model, run.scale, set);
  let bound = 0;
  for (let d = 0; d < k; d++) {
    if (!exact[d] || hasVacancies(shape, d)) continue;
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
function nextForm(
  simplex: Simplex,
): { position: number; leaving: number; sign: number; violation: number } | undefined {
  const { basic, count, range } = simplex.positions();
  const forms = Array.from(basic, (leaving, position) => ({
    position,
    leaving,
    sign: count[position] < 0 ? -1 : 1,
    violation: Math.max(-count[position], count[position] - range[position]),
    rank: leaving >= simplex.columns ? 0 : count[position] < 0 ? 1 : 2,
  }));
  const violated = forms.filter(({ violation }) => violation > simplex.countTolerance);
  return violated.sort((a, b) => a.rank - b.rank || b.violation - a.violation)[0];
}

/** Updates `constants`. False when nothing is violated, or when what is cannot be mended. */
function traceStep(run: Run, simplex: Simplex, constants: Float64Array): boolean {
  const { model } = run;
  const { program, columns, rows } = simplex;
  const form = nextForm(simplex);
  if (!form) return false;
  const { position, sign, leaving } = form;
  const amount = tidy(form.violation / model.unitsPerCount);
  if (!simplex.transform(position, sign)) return false;

  const at = (variable: number): number[] => subscriptsOf(model.shape, program.columnKeys[variable]);
  const rowName = (variable: number): string => {
    const row = program.rowKeys[(variable - columns) % rows];
    const side = model.sides[row - model.shape.memberCount];
    return side ? describeSide(model, side) : describeMember(model, row);
  };
  const entering = simplex.positions().basic[position];
  const fault =
    leaving >= columns
      ? `On the zeros so far, the equation of ${rowName(leaving)} is off by ${amount}`
      : `The count of cell (${at(leaving).join(", ")}) is ${sign < 0 ? `-${amount}` : `${amount} over its limit`}`;
  const remedy =
    entering < columns ? `cell (${at(entering).join(", ")}) joins the zeros` : `${rowName(entering)} is left with room`;
  const next = toModelRows(program, simplex.constants(), constants.length);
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
    simplex.objective,
  );
  constants.set(next);
  return true;
}

/** The report's elimination of fractional solutions, one condition at a time, from the finally reduced matrix. */
export function traceFractions(run: Run, { working, constants, basis }: Reduction): void {
  const { model, state } = run;
  const program = run.programOf(working);
  const start = { constants: atRows(program.rowKeys, constants), basis, perturbation: 0, costTolerance: 0, seed: 0 };
  const relaxation = new Relaxation(program, [], start, run.budget);
  const nameOf = (column: number): string => `(${subscriptsOf(model.shape, program.columnKeys[column]).join(", ")})`;
  let { bound, solved } = relaxation.solve(Infinity);
  while (solved && relaxation.added < MAX_TRACED_CUTS) {
    const [cut] = findCongruences(relaxation.simplex, 1);
    if (!cut) break;
    const count = tidy(relaxation.simplex.counts()[cut.column]);
    const terms = Array.from(
      cut.columns,
      (column, i) => (cut.amounts[i] === 1 ? "" : `${cut.amounts[i]} x `) + nameOf(column),
    );
    const named =
      terms.length > MOST_NAMED ? [...terms.slice(0, MOST_NAMED), `${terms.length - MOST_NAMED} more`] : terms;
    const fault = `The count of cell ${nameOf(cut.column)} is ${count}`;
    const description = `${fault}. Modulo ${cut.modulus}, its form shows that whole counts have ${named.join(" + ") || 0} <= ${cut.upper}; that joins the conditions.`;
    const leaving = subscriptsOf(model.shape, program.columnKeys[cut.column]);
    relaxation.reload([cut], Infinity);
    ({ solved } = relaxation.solve(Infinity));
    if (solved) bound = Math.max(bound, relaxation.simplex.objective);
    record(run, { kind: "fractional", description, leaving }, new Float64Array(rowCount(model)), bound);
  }
  state.counts.pivots += relaxation.pivots;
}

/** Records what the search has proved, if that is news. `bound` is a cost. */
export function traceSearch(run: Run, bound: number): void {
  const { model, scale, state } = run;
  if (tidy(bound / Math.abs(scale.factor) / model.unitsPerCount) <= (state.trace?.at(-1)?.boundingSetSum ?? -Infinity))
    return;
  const description =
    "A search of the cells whose reduced scores lie within the gap rules out any better whole assembly.";
  record(run, { kind: "fractional", description }, new Float64Array(rowCount(model)), bound);
}

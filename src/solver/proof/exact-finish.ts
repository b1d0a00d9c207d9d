/** Hands a small problem that doubles could not settle to the exact solver, and takes its word. */
import Fraction from "fraction.js";
import { type Model, rowCount } from "../../problem/model.ts";
import { toDouble, wholeMultiples } from "../../problem/numbers.ts";
import { membersOf, NOBODY } from "../../problem/shape.ts";
import type { Run, Step } from "../run.ts";
import { concat } from "../sources/cell-sets.ts";
import { toModelRows } from "../sources/columns.ts";
import type { CellSet } from "../sources/queries.ts";
import { hasWholeTotals, isProved, isUnderpriced, resolution, verdictOf } from "./assemblies.ts";
import { adoptCertificate, priceComplete } from "./certificate.ts";
import { solveExactly } from "./exact-solver.ts";
import { assemblyOf } from "./fractions.ts";
import { NO_ASSEMBLY, NO_WHOLE_ASSEMBLY } from "./infeasibility.ts";

const SMALL = { rows: 200, cells: 20_000 };
/** For a problem that has no proof yet; and the least for one that has a proof to tolerance, but whole scores. */
const ALLOWANCE = { needed: 3e9, wanted: 1e8 };

const SMALLEST_NORMAL = 2 ** -1022;

/** Has making room for a huge score shrunk those of a proved assembly past what doubles can tell apart? */
function hasUnderflowed(run: Run): boolean {
  if (Math.abs(run.scale.factor) >= 1 || !isProved(run)) return false;
  return run.state.assemblies.some((assembly) => resolution(run, assembly) < SMALLEST_NORMAL);
}

/** Would the exact solver say more than the gate can now, and is the problem small enough for it? */
export function wantsExactFinish(run: Run): boolean {
  const { state, profile, model } = run;
  if (state.provedExactly === "all" || state.goal === "block") return false;
  if (rowCount(model) > SMALL.rows || profile.count > SMALL.cells || state.ignoreScores) return false;
  if (hasUnderflowed(run)) return true;
  if (state.goal === "approximate") return false;
  if (verdictOf(run).status !== "optimal" || state.assemblies.some((assembly) => isUnderpriced(run, assembly)))
    return true;
  const unsure = state.assemblies.slice(state.provedExactly === "best" ? 1 : 0);
  return profile.decimal && !unsure.every((assembly) => hasWholeTotals(run, assembly));
}

/** Each cell's score less those of its members for staying unassigned, exactly. */
function netScores({ shape, unassignedScores }: Model, { cells, scores }: CellSet): ReturnType<typeof wholeMultiples> {
  if (!unassignedScores) return wholeMultiples(scores);
  const credits = unassignedScores.map((score) => score || 0);
  const { multiples, denominator } = wholeMultiples(concat(credits, scores));
  const net = multiples.slice(credits.length);
  membersOf(shape, cells).forEach((member, i) => {
    if (member !== NOBODY) net[Math.floor(i / shape.sizes.length)] -= multiples[member];
  });
  return { multiples: net, denominator };
}

/** Leaves the state as it was if the work runs out. */
export function* finishExactly(run: Run): Step {
  const { state, model, budget, scale } = run;
  const all = yield* run.list();
  const program = run.programOf(all);
  const sign = model.sense === "min" ? 1n : -1n;
  const { multiples, denominator } = netScores(model, all);
  const needed = verdictOf(run).status !== "optimal";
  const request = {
    costs: multiples.map((score) => sign * score),
    whole: !run.isContinuous,
    solutions: state.options.solutions ?? 1,
    workStop: budget.work + (needed ? ALLOWANCE.needed : Math.max(ALLOWANCE.wanted, 2 * budget.work)),
  };
  budget.spend(1000 * multiples.length);
  const result = solveExactly(program, request, budget);
  if (!result) return;
  if (result.solutions.length === 0) return run.ruleOut(result.constants ? NO_WHOLE_ASSEMBLY : NO_ASSEMBLY);
  state.assemblies = result.solutions.map((counts) => assemblyOf(run, all, counts));
  state.provedExactly = "all";
  if (!result.constants || scale.offset !== 0) return;
  const perCost = result.constants.denominator * denominator;
  const constants = Float64Array.from(
    result.constants.numerators,
    (n) => Math.abs(scale.factor) * toDouble(new Fraction(n, perCost)),
  );
  const inRange = constants.map((constant) => (Math.abs(constant) < 1e280 ? constant : 0));
  adoptCertificate(run, priceComplete(run, all, toModelRows(program, inRange, rowCount(model))));
}

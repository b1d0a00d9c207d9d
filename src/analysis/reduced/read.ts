/** Reads the reduced matrix of a solve out of its scores, wherever they are kept. It is never stored. */

import { InputError } from "../../problem/errors.ts";
import type { Model } from "../../problem/model.ts";
import { saturated } from "../../problem/numbers.ts";
import { atOnce, type Paced } from "../../problem/paced.ts";
import { check } from "../../problem/schema.ts";
import { byDimension, UNLISTED } from "../../problem/shape.ts";
import { Budget } from "../../solver/budget.ts";
import type { Host } from "../../solver/index.ts";
import { answerOf } from "../../solver/report.ts";
import { Run, type Step } from "../../solver/run.ts";
import { countOn } from "../../solver/sources/cell-sets.ts";
import { signedRows } from "../../solver/sources/columns.ts";
import { answerAll } from "../../solver/sources/passes.ts";
import { costOf, MAX_COST } from "../../solver/sources/queries.ts";
import { storeOf } from "../../solver/sources/stores.ts";
import { NO_GROUPS, type SolverState } from "../../solver/state/state.ts";
import { Allowance } from "../allowance.ts";
import { lessConstants, placeOf } from "../cells.ts";
import { readProblemField } from "../request.ts";
import { describeOptimalSet, marginOf, noiseOf } from "./optimal-set.ts";
import {
  type CellList,
  DEFAULT_LISTED_CELLS,
  type ReducedMatrix,
  type ReducedView,
  reducedRequestSchema,
  SMALL_MATRIX_CELLS,
} from "./schema.ts";
import { cellsOf, checkSymmetricScores, nest, type Slice, settleView } from "./slice.ts";

const ANALYSIS = "the reduced matrix";

/** Solves a problem, and shows its finally reduced matrix. */
export function reducedMatrix(request: unknown, host: Host = {}): ReducedMatrix {
  return atOnce(pacedReducedMatrix(request, host));
}

export function* pacedReducedMatrix(request: unknown, host: Host = {}): Paced<ReducedMatrix> {
  const { problem, ...view } = check(reducedRequestSchema, request, "request");
  const allowance = new Allowance(problem.options, host);
  const parsed = readProblemField(problem, host.limits, ANALYSIS);
  const { model, scores } = parsed;
  settleView(model, view);
  const { answer, state } = yield* allowance.solve(parsed);
  return { ...answerAll(model, storeOf(model.shape, scores), readReduced(model, state, view)), answer };
}

/** Yields at most three queries, and leaves `state`, finished or not, as it is. `view` has passed its schema. */
export function* readReduced(model: Model, state: SolverState, view: ReducedView): Step<ReducedMatrix> {
  const { shape, dimensionNames, memberNames } = model;
  if (model.unassignedScores || model.aims.length > 0 || model.givenIndexes) {
    throw new InputError("conflict", "problem", `${ANALYSIS} cannot take unassignedScore, even, objective or lottery`);
  }
  const slice = settleView(model, view);
  const answer = answerOf(model, state);
  const result: ReducedMatrix = {
    answer,
    final: false,
    dimensions: shape.sizes.map((size, d) => ({
      name: dimensionNames[d],
      size,
      members: memberNames[d]?.slice() ?? null,
    })),
    constants: answer.constants,
    matrix: null,
    nearZero: null,
    optimalSet: null,
    notes: [],
  };
  const { certificate, assemblies } = state;
  if (!certificate || !answer.constants) {
    const note = answer.reason ? "An infeasible problem has no reduced matrix." : "No constants have been found yet.";
    return { ...result, notes: [note] };
  }

  const run = new Run(model, { ...state, counts: { ...state.counts } }, new Budget());
  let constants = certificate.constants;
  if (view.symmetric) {
    checkSymmetricScores(model, yield* run.lookup(cellsOf(model, [null, null])));
    constants = symmetrised(constants, shape.sizes[0]);
    result.constants = byDimension(shape, symmetrised(Float64Array.from(answer.constants.flat()), shape.sizes[0]));
  }
  const reader = new Reader(run, constants, noiseOf(run, certificate));
  if (slice) result.matrix = yield* reader.table(slice);
  else if (view.threshold === undefined) {
    result.notes.push(`The matrix has over ${SMALL_MATRIX_CELLS} cells; ask for a slice or give a threshold.`);
  }
  if (slice && shape.ranked?.vacancies.includes(true)) {
    result.notes.push("Cells with nobody from a free dimension are not in the matrix; a threshold lists them too.");
  }

  const margin = assemblies.length > 0 ? marginOf(run, certificate, assemblies[0]) : null;
  const wanted = view.threshold === undefined ? null : view.threshold * Math.abs(run.scale.factor);
  if (margin || wanted !== null) {
    const widest = Math.max(margin?.threshold ?? 0, wanted ?? 0);
    const within = yield* reader.lists(widest, view.limit ?? DEFAULT_LISTED_CELLS);
    if (wanted !== null) result.nearZero = { ...within(wanted), threshold: view.threshold ?? 0 };
    if (margin) {
      const list = { ...within(margin.threshold), ...(margin.exact && { threshold: 0 }) };
      result.optimalSet = describeOptimalSet(run, constants, margin, list);
    }
  }
  result.final = state.counts.roundsToReduce !== null || margin?.exact === true;
  if (!result.final)
    result.notes.push("The reduction has not run to its end; other constants may give a better bound.");
  return result;
}

/**
 * The report's symmetric reduction: half of each transformation goes to the rows and half to the columns. By symmetry
 * the constants with rows and columns exchanged are as good, and so, by convexity, is the mean of the two.
 */
export function symmetrised(constants: Float64Array, n: number): Float64Array {
  return constants.map((constant, row) =>
    row < 2 * n ? (constant + constants[(row + n) % (2 * n)]) / 2 + 0 : constant,
  );
}

/** Works in costs, and reports in the problem's own sense and scale. */
class Reader {
  private readonly run: Run;
  private readonly constants: Float64Array;
  private readonly noise: number;

  constructor(run: Run, constants: Float64Array, noise: number) {
    this.run = run;
    this.constants = constants;
    this.noise = noise;
  }

  *table(slice: Slice): Step<ReducedMatrix["matrix"]> {
    const { model } = this.run;
    const places = cellsOf(model, slice);
    const cells = places.filter((cell) => cell !== UNLISTED);
    const found = yield* this.run.lookup(cells);
    const spread = (values: Float64Array): Float64Array => {
      let next = 0;
      return places.map((cell) => (cell === UNLISTED ? NaN : values[next++]));
    };
    const [scores, reduced] = [spread(found), spread(this.reducedScores(cells, found))];
    const over = slice.flatMap((index, d) => (index === null ? [d] : []));
    const sizes = over.map((d) => model.shape.sizes[d]);
    return { slice, over, scores: nest(scores, sizes), reduced: nest(reduced, sizes) };
  }

  /** One sift, from which the list for any threshold up to `widest` can be taken. */
  *lists(widest: number, limit: number): Step<(threshold: number) => CellList> {
    const { run, constants, noise } = this;
    const { model, state, scale } = run;
    const upTo = (threshold: number): number => (threshold + noise) * (1 + 4 * Number.EPSILON);
    const found = yield* run.sift({ constants, below: upTo(widest) + Number.MIN_VALUE, keep: { overall: limit + 1 } });
    const reduced = this.reducedScores(found.cells, found.scores);
    const sign = Math.sign(scale.factor);
    const best = state.assemblies[0] ?? NO_GROUPS;
    return (threshold) => {
      const near = [...reduced.keys()].filter((j) => found.reduced[j] <= upTo(threshold));
      const cells = near
        .filter((j) => !Number.isNaN(reduced[j]))
        .sort((a, b) => sign * (reduced[a] - reduced[b]) || found.cells[a] - found.cells[b])
        .slice(0, limit)
        .map((j) => ({
          ...placeOf(model, found.cells[j]),
          score: found.scores[j],
          reduced: reduced[j],
          count: countOn(best, found.cells[j]) / model.unitsPerCount,
        }));
      return { threshold: threshold / Math.abs(scale.factor), cells, complete: near.length <= limit };
    };
  }

  /** NaN where a cell is forbidden, or one of its rows has room for nothing. */
  private reducedScores(cells: Float64Array, scores: Float64Array): Float64Array {
    const { model, scale, limits } = this.run;
    const signed = signedRows(model);
    const charges = this.constants.map((constant, row) => (limits.upper[row] > 0 || signed?.[row] ? constant : NaN));
    const costs = scores.map((score) => costOf(scale, score));
    // A cost that was cut no longer stands for its score, so that is added afterwards.
    const rests = lessConstants(model, cells, charges, (j) => (costs[j] === MAX_COST ? -scale.offset : costs[j]));
    return rests.map((rest, j) => {
      if (costs[j] === MAX_COST) return saturated(scores[j] + rest / scale.factor);
      return Math.abs(rest) <= this.noise ? 0 : saturated(rest / scale.factor) + 0;
    });
  }
}

/**
 * From coarse to fine, for two lists of points. Each few neighbours are merged into one point at their centre; that problem
 * is reduced a little, from a coarser one in turn; and its groups give the first working set, which so holds an assembly
 * that is nearly the best. Only the frequencies are carried over: all this does is steer.
 */
import type { Model } from "../../problem/model.ts";
import { cellAt, shapeWithRegister, subscriptsOf } from "../../problem/shape.ts";
import type { Span } from "../../problem/terms.ts";
import { networkEngine } from "../network/engine.ts";
import { reduceRound } from "../reduction/reduce.ts";
import { Run, type Step } from "../run.ts";
import { filterCells } from "../sources/cell-sets.ts";
import { surveyScores } from "../sources/survey.ts";
import { initialState, type Reduction } from "../state/state.ts";
import { leavesOf, treeOf } from "./point-tree.ts";
import { summandsOf } from "./summands.ts";

/** A problem with no more cells starts from them all. */
const FEWEST_CELLS = 1000;
const ROUNDS_EACH = 2;

function merged(model: Model, span: Span, clusters: readonly Int32Array[][]): Model {
  const { starts } = model.shape;
  const { over, points, axes } = span;
  const centres = over.map((d, end) =>
    Float64Array.from({ length: clusters[d].length * axes }, (_, i) => {
      const members = clusters[d][Math.floor(i / axes)];
      // Longitudes do not average across the date line.
      const own = span.distance === "haversine" ? members.subarray(0, 1) : members;
      return Array.from(own).reduce((sum, member) => sum + points[end][member * axes + (i % axes)], 0) / own.length;
    }),
  );
  const summed = (values: Float64Array): Float64Array =>
    Float64Array.from(
      clusters.flatMap((own, d) =>
        own.map((members) => Array.from(members).reduce((sum, i) => sum + values[starts[d] + i], 0)),
      ),
    );
  return {
    ...model,
    shape: shapeWithRegister(clusters.map(({ length }) => length)),
    terms: [{ ...span, points: [centres[0], centres[1]], within: Infinity, round: false }],
    memberNames: [null, null],
    frequencies: summed(model.frequencies),
    minimums: model.minimums && summed(model.minimums),
    unassignedScores: null,
    worstAllowed: null,
    maxPerCell: null,
    sides: [],
    weights: [],
    unavailable: [],
  };
}

/** Sets the working set and the constants. `start` begins a reduction. */
export function* startFromCoarse(run: Run, reduction: Reduction, start: (run: Run) => Reduction): Step {
  const { model, budget } = run;
  const { shape } = model;
  const span = summandsOf(model).span as Span;
  const clusters = [0, 1].map((d) => leavesOf(treeOf(span, span.over.indexOf(d))));
  budget.spend(1500 * shape.memberCount);
  let pairs = clusters[0].flatMap((_, i) => (shape.cellCount > FEWEST_CELLS ? [] : clusters[1].map((_, j) => [i, j])));
  if (shape.cellCount > FEWEST_CELLS) {
    const coarse = new Run(merged(model, span, clusters), initialState({}, "block"), budget);
    yield* surveyScores(coarse);
    const own = start(coarse);
    yield* startFromCoarse(coarse, own, start);
    for (
      let round = 0;
      round < ROUNDS_EACH && (yield* reduceRound(coarse, own, networkEngine)) === "continue" && !budget.over();
      round++
    );
    pairs = Array.from(own.solution?.cells ?? [], (cell) => subscriptsOf(coarse.model.shape, cell));
    clusters.forEach((all, d) => {
      all.forEach((members, c) => {
        const constant = (own.constants[coarse.model.shape.starts[d] + c] * run.scale.factor) / coarse.scale.factor;
        for (const i of members) reduction.constants[shape.starts[d] + i] = constant || 0;
      });
    });
  }
  const numbers: number[] = [];
  for (const [a, b] of pairs)
    for (const i of clusters[0][a]) for (const j of clusters[1][b]) numbers.push(cellAt(shape, [i, j]));
  const cells = Float64Array.from(numbers);
  const scores = yield* run.lookup(cells);
  budget.spend(100 * cells.length);
  reduction.working = filterCells({ cells, scores }, (j) => !Number.isNaN(scores[j]));
  reduction.penalty = 2 * run.profile.largest;
}

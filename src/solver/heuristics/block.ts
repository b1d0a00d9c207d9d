/**
 * Completes part of an assembly by solving what is left as a problem of its own: the block of the matrix whose members
 * are still open, fetched whole. With many dimensions a few cells per member seldom fit together, and this has them all.
 */
import type { Model, RowLimits, Side } from "../../problem/model.ts";
import { cellAt, cellsAmong, lowerBound, type Shape, shapeOf, subscriptsOf } from "../../problem/shape.ts";
import { Budget } from "../budget.ts";
import { pickFrom } from "../linear/program.ts";
import { isProved, limitsAfter, offer } from "../proof/assemblies.ts";
import { nextIndex } from "../random.ts";
import { Run, type Step } from "../run.ts";
import { positionsWhere, unitsOf } from "../sources/cell-sets.ts";
import { answerAll } from "../sources/passes.ts";
import { denseStore } from "../sources/stores.ts";
import { type Groups, initialState } from "../state/state.ts";
import type { Completion } from "./resolve.ts";

export const MAX_BLOCK_CELLS = 150_000;

export interface BlockAttempt {
  readonly allowance: number;
  /** A completion to improve on. */
  readonly known?: Groups;
  /** The solver's own step, which calls this in turn. */
  readonly step: (run: Run) => Step;
}

/** Per dimension, the subscripts of the members with something left. */
export function openMembers(shape: Shape, { upper }: RowLimits): number[][] {
  return shape.sizes.map((size, d) => positionsWhere(size, (i) => upper[shape.starts[d] + i] > 0));
}

/** Infinity where blocks cannot be had: for cells that go by rank, and under weights, which go by the members' own numbers. */
export function blockSize({ shape, weights }: Model, limits: RowLimits): number {
  if (shape.ranked || weights.length > 0) return Infinity;
  return openMembers(shape, limits).reduce((cells, open) => cells * open.length, 1);
}

/** The block that `kept` leaves must have from 1 to `MAX_BLOCK_CELLS` cells. */
export function* completeInBlock(run: Run, kept: Groups, { allowance, known, step }: BlockAttempt): Step<Completion> {
  const limits = limitsAfter(run, kept);
  const open = openMembers(run.model.shape, limits);
  const cells = cellsAmong(run.model.shape, open);
  const scores = yield* run.lookup(cells);

  const model = restrict(run.model, open, limits, unitsOf(kept));
  const state = initialState({ seed: nextIndex(run.state.random, 2 ** 30) }, "block");
  const inner = new Run(model, state, new Budget({ workLimit: Math.min(allowance, run.budget.workLeft) }));
  const store = denseStore(scores);
  while (state.phase !== "done" && !state.infeasibility) {
    const surveyed = state.profile !== null;
    answerAll(model, store, step(inner));
    if (known && !surveyed) offer(inner, { ...known, cells: known.cells.map((cell) => lowerBound(cells, cell)) });
  }
  run.budget.spend(50_000 + inner.budget.work);
  run.state.counts.pivots += state.counts.pivots;

  const [best] = state.assemblies;
  const assembly = best ? offer(run, kept, { ...best, cells: pickFrom(cells, best.cells) }) : null;
  return { assembly, exhausted: state.infeasibility !== null || isProved(inner) };
}

function restrict(model: Model, open: readonly number[][], limits: RowLimits, unitsKept: number): Model {
  const shape = shapeOf(open.map((subscripts) => subscripts.length));
  const members = open.flatMap((subscripts, d) => subscripts.map((i) => model.shape.starts[d] + i));
  /** Null for subscripts that name a closed member. */
  const renumber = (at: readonly number[]): number[] | null => {
    const own = at.map((subscript, d) => open[d].indexOf(subscript));
    return own.some((subscript, d) => subscript < 0 && at[d] >= 0) ? null : own;
  };
  const sides = model.sides.map((side, s): Side => {
    const row = model.shape.memberCount + s;
    const range = { origin: side.origin, lower: Math.max(0, limits.lower[row]), upper: limits.upper[row] };
    const pattern = "pattern" in side && renumber(side.pattern);
    if (pattern) return { ...range, pattern };
    const listed = "cells" in side ? Array.from(side.cells, (cell) => renumber(subscriptsOf(model.shape, cell))) : [];
    return { ...range, cells: Float64Array.from(listed.flatMap((at) => (at ? [cellAt(shape, at)] : []))) };
  });
  return {
    ...model,
    shape,
    memberNames: open.map(() => null),
    frequencies: pickFrom(limits.upper, members),
    minimums: model.minimums && pickFrom(limits.lower, members).map((units) => Math.max(0, units)),
    unassignedScores: model.unassignedScores && pickFrom(model.unassignedScores, members),
    unlimited: model.unlimited.map(() => false),
    units: model.units === null ? null : model.units - unitsKept,
    sides,
    unavailable: [],
  };
}

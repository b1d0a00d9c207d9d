/**
 * Reduces terms one by one. The table of two dimensions, with their frequencies, is a transportation problem. Its constants
 * leave it nowhere negative, so the sums of all pairs' constants leave no cell negative, and the optima add up to a bound.
 */
import { dimensionTotals, type Model, rowCount, signOf } from "../../problem/model.ts";
import { registerOf } from "../../problem/shape.ts";
import type { Budget } from "../budget.ts";
import { FIGURE, pairs } from "../kernels/pairs.ts";
import { type DenseFlow, loadDense, solveDense } from "../network/dense.ts";
import { STEP_WORK } from "../run.ts";
import { summandsOf, type Table } from "./summands.ts";

/** By table: for each of its two dimensions, the members' constants, in scores. Null where there are none. */
export type PairConstants = readonly (readonly [Float64Array, Float64Array] | null)[];

export interface Pairings {
  readonly constants: PairConstants;
  /** By table: its best flow. */
  readonly flows: readonly (DenseFlow | null)[];
}

/** A table is copied in doubles, which may take this share of a solve's memory. */
const MEMORY_SHARE = 1 / 3;

export function fitsKernel({ maxBytes }: Model, cells: number): boolean {
  return 8 * cells <= MEMORY_SHARE * maxBytes;
}

/** More than a chain has. Reducing them all takes longer than a first assembly, which therefore does not wait for it. */
export function hasManyTables(model: Model): boolean {
  return summandsOf(model).tables.filter(({ over }) => over.length > 1).length >= model.shape.sizes.length;
}

export function frequenciesOf({ frequencies, shape }: Model, d: number): Float64Array {
  return frequencies.subarray(shape.starts[d], shape.starts[d + 1]);
}

/** They only steer, so those of the first model with these terms serve its stages too. A limit leaves the rest unreduced. */
export function pairingsOf(model: Model, budget: Budget): Pairings {
  const summands = summandsOf(model);
  const register = registerOf(model.shape);
  if (register?.pairings) return register.pairings as Pairings;
  const totals = dimensionTotals(model);
  const solved = summands.tables.map((table) => {
    const [a, b] = table.over;
    const isFilled = table.over.length === 2 && Math.min(totals[a], totals[b]) === model.units;
    return isFilled && fitsKernel(model, table.values.length) && !budget.over()
      ? reducePair(model, table, budget)
      : null;
  });
  const pairings = {
    constants: solved.map((own) => own?.constants ?? null),
    flows: solved.map((own) => own?.flow ?? null),
  };
  if (register) register.pairings = pairings;
  return pairings;
}

function reducePair(
  model: Model,
  { over, values, weight }: Table,
  budget: Budget,
): { constants: [Float64Array, Float64Array]; flow: DenseFlow } | null {
  const [rows, columns] = over.map((d) => model.shape.sizes[d]);
  const sign = weight < 0 ? -signOf(model) : signOf(model);
  const loaded = loadDense(
    { table: values, isNested: false, rows, columns },
    [frequenciesOf(model, over[0]), frequenciesOf(model, over[1])],
    sign,
  );
  const flow = loaded && solveDense(loaded, budget, budget.work + STEP_WORK);
  if (!loaded || !flow) return null;
  pairs.kernel.priceRows();
  const read = (figure: number, count: number): Float64Array =>
    pairs.doubles
      .slice(pairs.figure(figure) / 8, pairs.figure(figure) / 8 + count)
      .map((cost) => (Number.isFinite(cost) ? cost * sign * weight : 0));
  const [own, other] = loaded.turned
    ? [FIGURE.columnConstants, FIGURE.rowConstants]
    : [FIGURE.rowConstants, FIGURE.columnConstants];
  return { constants: [read(own, rows), read(other, columns)], flow };
}

/** By row of the model, in scores: the constants of all pairs, and the terms over single dimensions that are filled. */
export function summedConstants(model: Model, { constants }: Pairings): Float64Array {
  const sums = new Float64Array(rowCount(model));
  summandsOf(model).tables.forEach(({ over, values, weight }, t) => {
    over.forEach((d, end) => {
      for (let i = 0; i < model.shape.sizes[d]; i++) {
        const alone = over.length === 1 && model.exact[d] ? weight * values[i] || 0 : 0;
        sums[model.shape.starts[d] + i] += constants[t]?.[end][i] ?? alone;
      }
    });
  });
  return sums;
}

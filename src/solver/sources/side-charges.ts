/** The extended method in a scan: turns scores into costs less the multipliers of the sides that count each cell. */
import type { Model, Weights } from "../../problem/model.ts";
import { lowerBound, subscriptsOf } from "../../problem/shape.ts";
import { keyOf, type PatternFamily, type SideIndex, sideIndexOf, weightAt } from "../../problem/sides.ts";
import { costOf, type Scale } from "./queries.ts";
import type { Visitor } from "./stores.ts";

const CHUNK_CELLS = 4096;

/** What one side takes off a run of the last dimension: off the cell at `last`, or off all if that is -1. */
interface LineCharge {
  readonly last: number;
  readonly multiplier: number;
  readonly weights: Weights | null;
}

/** The charges of a family of patterns, by the key of the leading subscripts. */
interface LineCharges {
  readonly leading: Pick<PatternFamily, "over" | "strides">;
  readonly byKey: Map<number, LineCharge[]>;
}

export class SideCharges {
  private readonly model: Model;
  private readonly scale: Scale;
  private readonly multipliers: Float64Array;
  private readonly common: number;
  private readonly index: SideIndex;
  private byLine: { families: LineCharges[]; listedCells: Float64Array } | undefined;

  /** `common` is taken off every cell. */
  constructor(model: Model, scale: Scale, multipliers: Float64Array, common: number = 0) {
    this.model = model;
    this.scale = scale;
    this.multipliers = multipliers;
    this.common = common;
    this.index = sideIndexOf(model);
  }

  /** A visitor that hands `next` charged costs in place of scores. */
  before(next: Visitor): Visitor {
    const buffer = new Float64Array(CHUNK_CELLS);
    return {
      wants: next.wants,
      run: (firstCell, values) => {
        for (let done = 0; done < values.length; done += CHUNK_CELLS) {
          const chunk = buffer.subarray(0, Math.min(CHUNK_CELLS, values.length - done));
          if (!next.wants(firstCell + done, chunk.length)) continue;
          chunk.set(values.subarray(done, done + chunk.length));
          this.chargeRun(firstCell + done, chunk);
          next.run(firstCell + done, chunk);
        }
      },
      list: (cells, values) =>
        next.list(
          cells,
          values.map((score, j) => this.chargeCell(cells[j], score)),
        ),
    };
  }

  private chargeCell(cell: number, score: number): number {
    const { index, multipliers } = this;
    let cost = costOf(this.scale, score) - this.common;
    const count = index.find(cell, subscriptsOf(this.model.shape, cell));
    for (let i = 0; i < count; i++) cost -= index.amounts[i] * multipliers[index.found[i]];
    return cost;
  }

  private arrange(): NonNullable<SideCharges["byLine"]> {
    const { model, index, multipliers } = this;
    const lastDimension = model.shape.sizes.length - 1;
    const families = index.families.map(({ over, strides, sides }) => {
      const leading = { over: over.filter((d) => d !== lastDimension), strides };
      const byKey: LineCharges["byKey"] = new Map();
      for (const s of sides) {
        if (multipliers[s] === 0) continue;
        const pattern = index.patternOf(s);
        const charge = { last: pattern[lastDimension], multiplier: multipliers[s], weights: this.weightsOf(s) };
        if (!byKey.get(keyOf(leading, pattern))?.push(charge)) byKey.set(keyOf(leading, pattern), [charge]);
      }
      return { leading, byKey };
    });
    return { families, listedCells: Float64Array.from(index.listed.keys()).sort() };
  }

  private weightsOf(s: number): Weights | null {
    return this.model.weights[this.model.sides[s].weights ?? -1] ?? null;
  }

  private chargeRun(firstCell: number, run: Float64Array): void {
    this.byLine ??= this.arrange();
    const { families, listedCells } = this.byLine;
    const { shape } = this.model;
    for (let i = 0; i < run.length; i++) run[i] = costOf(this.scale, run[i]) - this.common;
    const lastDimension = shape.sizes.length - 1;
    const lineLength = shape.sizes[lastDimension];
    for (let start = -(firstCell % lineLength); start < run.length; start += lineLength) {
      const at = subscriptsOf(shape, firstCell + start);
      for (const { leading, byKey } of families) {
        for (const { last, multiplier, weights } of byKey.get(keyOf(leading, at)) ?? []) {
          const end = Math.min(run.length, start + (last < 0 ? lineLength : last + 1));
          for (let i = Math.max(0, start + Math.max(last, 0)); i < end; i++) {
            at[lastDimension] = i - start;
            const weight = weights ? weightAt(weights, at) : 1;
            if (weight !== 0) run[i] -= weight * multiplier;
          }
        }
      }
    }
    for (let j = lowerBound(listedCells, firstCell); listedCells[j] < firstCell + run.length; j++) {
      for (const s of this.index.listed.get(listedCells[j]) ?? []) {
        const weights = this.weightsOf(s);
        const weight = weights ? weightAt(weights, subscriptsOf(shape, listedCells[j])) : 1;
        if (weight !== 0) run[listedCells[j] - firstCell] -= weight * this.multipliers[s];
      }
    }
  }
}

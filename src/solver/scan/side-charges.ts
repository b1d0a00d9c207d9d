/** The extended method in a scan: turns scores into costs less the multipliers of the sides that count each cell. */
import type { Model } from "../../problem/model.ts";
import { lowerBound, type Shape, subscriptsOf } from "../../problem/shape.ts";
import { keyOf, type PatternFamily, SideIndex } from "../../problem/sides.ts";
import { costOf, type Scale } from "./queries.ts";
import type { Visitor } from "./stores.ts";

const CHUNK_CELLS = 4096;

/** The multipliers of a family of patterns, as they fall on one run of the last dimension. */
interface LineCharges {
  readonly leading: Pick<PatternFamily, "over" | "strides">;
  /** By the key of the leading subscripts. `last` is -1 where the whole run is charged. */
  readonly byKey: Map<number, { last: number; charge: number }[]>;
}

export class SideCharges {
  private readonly shape: Shape;
  private readonly scale: Scale;
  private readonly families: LineCharges[];
  private readonly listedCells: Float64Array;
  private readonly listedCharges: Float64Array;

  constructor(model: Model, scale: Scale, multipliers: Float64Array) {
    this.shape = model.shape;
    this.scale = scale;
    const index = new SideIndex(model);
    const chargeOf = (sides: number[] = []): number => sides.reduce((sum, s) => sum + multipliers[s], 0);
    const lastDimension = model.shape.sizes.length - 1;
    this.families = index.families.map(({ over, strides, sides }) => {
      const fixesLast = over.includes(lastDimension);
      const byKey: LineCharges["byKey"] = new Map();
      for (const [key, matching] of sides) {
        const last = fixesLast ? key % model.shape.sizes[lastDimension] : -1;
        const leadingKey = key - Math.max(last, 0);
        if (!byKey.has(leadingKey)) byKey.set(leadingKey, []);
        byKey.get(leadingKey)?.push({ last, charge: chargeOf(matching) });
      }
      return { leading: { over: fixesLast ? over.slice(0, -1) : over, strides }, byKey };
    });
    this.listedCells = Float64Array.from(index.listed.keys()).sort();
    this.listedCharges = this.listedCells.map((cell) => chargeOf(index.listed.get(cell)));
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
          this.charge(firstCell + done, chunk);
          next.run(firstCell + done, chunk);
        }
      },
      list: (cells, values) => {
        const one = buffer.subarray(0, 1);
        const costs = values.map((score, j) => {
          one[0] = score;
          this.charge(cells[j], one);
          return one[0];
        });
        next.list(cells, costs);
      },
    };
  }

  private charge(firstCell: number, run: Float64Array): void {
    const { shape, listedCells } = this;
    for (let i = 0; i < run.length; i++) run[i] = costOf(this.scale, run[i]);
    const lineLength = shape.sizes[shape.sizes.length - 1];
    for (let start = -(firstCell % lineLength); start < run.length; start += lineLength) {
      const at = subscriptsOf(shape, firstCell + start);
      for (const { leading, byKey } of this.families) {
        for (const { last, charge } of byKey.get(keyOf(leading, at)) ?? []) {
          const end = Math.min(run.length, start + (last < 0 ? lineLength : last + 1));
          for (let i = Math.max(0, start + Math.max(last, 0)); i < end; i++) run[i] -= charge;
        }
      }
    }
    for (let j = lowerBound(listedCells, firstCell); listedCells[j] < firstCell + run.length; j++) {
      run[listedCells[j] - firstCell] -= this.listedCharges[j];
    }
  }
}

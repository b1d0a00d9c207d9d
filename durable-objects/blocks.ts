/** A slice's uploaded scores, in blocks of consecutive cells, each in the narrowest type that loses nothing. */
import type { Extent } from "../src/jobs/objects.ts";
import { BLOCK_CELLS } from "../src/jobs/plan.ts";
import { invariant } from "../src/problem/errors.ts";
import { SCORE_TYPES, type ScoreArray, type ScoreType } from "../src/problem/scores.ts";
import type { ScoreStore, Visitor } from "../src/solver/sources/stores.ts";
import { isolateCache } from "./cache.ts";
import type { Database } from "./database.ts";

export const BLOCKS_TABLE =
  "CREATE TABLE blocks (first_cell INTEGER PRIMARY KEY, type TEXT NOT NULL, scores BLOB NOT NULL)";

export function narrowestType(values: ScoreArray): ScoreType {
  let magnitudes = 0;
  let signs = 0;
  for (let i = 0; i < values.length; i++) {
    const whole = values[i] | 0;
    if (whole !== values[i]) return isSingle(values) ? "float32" : "float64";
    magnitudes |= whole ^ (whole >> 31);
    signs |= whole;
  }
  if (signs >= 0 && magnitudes < 2 ** 8) return "uint8";
  return magnitudes < 2 ** 15 ? "int16" : "int32";
}

function isSingle(values: ScoreArray): boolean {
  for (let i = 0; i < values.length; i++) if (!Object.is(Math.fround(values[i]), values[i])) return false;
  return true;
}

/** Every write comes before the first scan or lookup, so only those go through the cache. */
export class Blocks implements ScoreStore {
  private readonly database: Pick<Database, "exec">;
  private readonly extent: Extent;

  constructor(database: Pick<Database, "exec">, extent: Extent) {
    this.database = database;
    this.extent = extent;
  }

  /** The rest of a block that is written in part keeps its scores; or holds zeros until they come. */
  write(firstCell: number, values: ScoreArray): void {
    const end = firstCell + values.length;
    invariant(firstCell >= this.extent.first && end <= this.extent.end, "a slice is sent only its own cells");
    for (let start = this.blockOf(firstCell); start < end; start += BLOCK_CELLS) {
      const length = this.lengthOf(start);
      let scores: ScoreArray = values.subarray(Math.max(0, start - firstCell), start + length - firstCell);
      if (scores.length < length) {
        const whole = new Float64Array(length);
        whole.set(this.read(start) ?? []);
        whole.set(scores, Math.max(0, firstCell - start));
        scores = whole;
      }
      const type = narrowestType(scores);
      const stored = new SCORE_TYPES[type](length);
      stored.set(scores);
      this.database.exec("INSERT OR REPLACE INTO blocks VALUES (?, ?, ?)", start, type, stored.buffer);
    }
  }

  scan(visitor: Visitor): void {
    for (let start = this.extent.first; start < this.extent.end; start += BLOCK_CELLS) {
      if (visitor.wants(start, this.lengthOf(start))) visitor.run(start, this.block(start));
    }
  }

  /** In order of cell, so that no block is read twice. */
  lookup(cells: Float64Array): Float64Array {
    const scores = new Float64Array(cells.length).fill(NaN);
    let held: { start: number; scores: ScoreArray } | undefined;
    for (const j of Uint32Array.from(cells.keys()).sort((a, b) => cells[a] - cells[b])) {
      if (cells[j] < this.extent.first || cells[j] >= this.extent.end) continue;
      const start = this.blockOf(cells[j]);
      if (held?.start !== start) held = { start, scores: this.block(start) };
      scores[j] = held.scores[cells[j] - start];
    }
    return scores;
  }

  /** All of them, past the cache. */
  whole(): Float64Array {
    const { first, end } = this.extent;
    const values = new Float64Array(end - first);
    for (let start = first; start < end; start += BLOCK_CELLS) values.set(this.read(start) ?? [], start - first);
    return values;
  }

  private blockOf(cell: number): number {
    return cell - ((cell - this.extent.first) % BLOCK_CELLS);
  }

  private lengthOf(start: number): number {
    return Math.min(BLOCK_CELLS, this.extent.end - start);
  }

  private block(start: number): ScoreArray {
    return isolateCache.obtain(this.extent.job, `block ${start}`, () => {
      const value = this.read(start);
      invariant(value?.length === this.lengthOf(start), `the scores from cell ${start} are stored`);
      return { value, bytes: value.byteLength };
    });
  }

  private read(start: number): ScoreArray | undefined {
    const statement = "SELECT type, scores FROM blocks WHERE first_cell = ?";
    const [row] = this.database.exec<{ type: ScoreType; scores: ArrayBuffer }>(statement, start);
    return row && new SCORE_TYPES[row.type](row.scores);
  }
}

// AssemblyScript. The factors of a sparse basis, and the lists in which `factor.ts` gathers their entries.
import { allocate, Table } from "../tables";
import { Matrix } from "./state";

/** The matrices are numbered by step. */
@unmanaged
class Factors {
  steps: i32;
  /** -1 until the row or position has been pivoted on. */
  stepOfRow: Table<i32>;
  stepOfPosition: Table<i32>;
  rowOfStep: Table<i32>;
  positionOfStep: Table<i32>;
  /** Of the pivot. */
  reciprocal: Table<f64>;
  lowerColumns: Matrix;
  lowerRows: Matrix;
  upperColumns: Matrix;
  upperRows: Matrix;
}

/** While factoring, an entry of L is (its step, its row) and one of U is (its row, its position). */
@unmanaged
class Entry {
  step: i32;
  other: i32;
  value: f64;
}

/** A list that grows. */
@unmanaged
export class Entries {
  first: usize;
  size: i32;
  room: i32;

  begin(room: i32): void {
    this.first = allocate(16 * usize(room));
    this.size = 0;
    this.room = room;
  }

  @inline
  at(index: i32): Entry {
    return changetype<Entry>(this.first + 16 * usize(index));
  }

  push(step: i32, other: i32, value: f64): void {
    if (this.size === this.room) {
      const moved = allocate(32 * usize(this.room));
      memory.copy(moved, this.first, 16 * usize(this.size));
      this.first = moved;
      this.room *= 2;
    }
    const entry = this.at(this.size++);
    entry.step = step;
    entry.other = other;
    entry.value = value;
  }
}

export const factors = changetype<Factors>(memory.data(offsetof<Factors>(), 8));
export const lowerEntries = changetype<Entries>(memory.data(offsetof<Entries>(), 8));
export const upperEntries = changetype<Entries>(memory.data(offsetof<Entries>(), 8));

export function takePivot(row: i32, position: i32, pivot: f64): void {
  const step = factors.steps++;
  factors.stepOfRow[row] = step;
  factors.stepOfPosition[position] = step;
  factors.rowOfStep[step] = row;
  factors.positionOfStep[step] = position;
  factors.reciprocal[step] = 1 / pivot;
}

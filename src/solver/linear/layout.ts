/**
 * The arrays of a tableau, laid out in the pivot kernel's memory. That memory holds one tableau at a time.
 *
 * A *variable* is a column j of the program, or `columns + i` for the slack of row i (its upper limit less its total).
 * Every variable runs from 0 to its *range*. A basic variable has a *position*, a line of the inverse. A non-basic one that
 * can still move has a *slot*; slots are kept dense, so fixing a variable makes every later pivot cheaper.
 */
import { pivotKernel as kernel } from "../kernels/kernels.ts";

/** The inverse is dense, 8 * rows^2 bytes. */
export const MAX_TABLEAU_ROWS = 2048;
const SNAPSHOT_BYTES = 12 * 2 ** 20;
const PAGE_BYTES = 65536;
/** The kernel's own statics lie below this. */
const FIRST_BYTE = 1024;

export class Layout {
  /** Doubles in a line of the inverse, or in any vector over the rows. Entries past the last row are zero. */
  readonly stride: number;
  readonly inverse: Float64Array;
  /** By position: the variable, its count, its range, and the squared length of its line. */
  readonly basic: Int32Array;
  readonly count: Float64Array;
  readonly range: Float64Array;
  readonly weight: Float64Array;
  /** By row: the constant subtracted (the dual value), and the units not yet committed. */
  readonly constants: Float64Array;
  readonly remaining: Float64Array;
  /** By slot. `slotDirection` is 1 at zero and -1 at the full range; `slotReduced` is the reduced cost times that. */
  readonly slotVariable: Int32Array;
  readonly slotRange: Float64Array;
  readonly slotDirection: Float64Array;
  readonly slotReduced: Float64Array;
  /** `width` a slot: 8 * row, the byte offset within a line. */
  readonly slotRows: Uint16Array;
  /** Scratch: by slot, how fast `slotReduced` falls in this pivot; by position, the entering column. */
  readonly slotRate: Float64Array;
  readonly column: Float64Array;
  /** How many snapshots fit. */
  readonly snapshots: number;

  private readonly bytes: Uint8Array;
  private readonly basisBytes: number;
  private readonly stateBytes: number;
  private readonly firstSnapshot: number;
  private readonly slotArrays: readonly [start: number, bytesEach: number][];

  constructor(rows: number, slots: number, width: number, wantedSnapshots: number) {
    const stride = (rows + 4) & ~3;
    const room = (slots + 8) & ~7;
    this.stride = stride;
    this.basisBytes = 8 * stride * (rows + 6);
    this.stateBytes = this.basisBytes + room * (28 + 2 * width);
    this.snapshots = Math.min(wantedSnapshots, Math.floor(SNAPSHOT_BYTES / this.stateBytes));
    this.firstSnapshot = FIRST_BYTE + this.stateBytes + 12 * room + 8 * stride;
    const missing = this.firstSnapshot + this.snapshots * this.stateBytes - kernel.memory.buffer.byteLength;
    if (missing > 0) kernel.memory.grow(Math.ceil(missing / PAGE_BYTES));

    const { buffer } = kernel.memory;
    let next = FIRST_BYTE;
    const take = (bytes: number): number => {
      next += bytes;
      return next - bytes;
    };
    const doubles = (length: number): Float64Array => new Float64Array(buffer, take(8 * length), length);
    this.bytes = new Uint8Array(buffer);
    this.inverse = doubles(rows * stride);
    this.basic = new Int32Array(buffer, take(8 * stride), rows);
    this.count = doubles(stride);
    this.range = doubles(stride);
    this.weight = doubles(stride);
    this.constants = doubles(stride);
    this.remaining = doubles(stride);
    this.slotRange = doubles(room);
    this.slotDirection = doubles(room);
    this.slotReduced = doubles(room);
    this.slotVariable = new Int32Array(buffer, take(4 * room), room);
    this.slotRows = new Uint16Array(buffer, take(2 * width * room), width * room);
    this.slotRate = doubles(room);
    this.column = doubles(stride);
    const shortlist = take(4 * room);
    this.bytes.fill(0, FIRST_BYTE, next);

    const bySlot = [this.slotRange, this.slotDirection, this.slotReduced, this.slotVariable, this.slotRows];
    this.slotArrays = bySlot.map((array) => [array.byteOffset, array.byteLength / room]);
    kernel.setBasis(rows, stride, this.inverse.byteOffset, this.weight.byteOffset, this.column.byteOffset);
    const [reduced, direction, rate] = [this.slotReduced, this.slotDirection, this.slotRate].map((a) => a.byteOffset);
    kernel.setSlots(width, this.slotRows.byteOffset, reduced, direction, rate, shortlist);
  }

  /** Copies the state to a snapshot, or back from it. Returns the bytes moved. */
  transfer(snapshot: number, slots: number, direction: "save" | "restore"): number {
    const shift = this.firstSnapshot + snapshot * this.stateBytes - FIRST_BYTE;
    const [to, from] = direction === "save" ? [shift, 0] : [0, shift];
    let moved = this.basisBytes;
    this.bytes.copyWithin(FIRST_BYTE + to, FIRST_BYTE + from, FIRST_BYTE + from + moved);
    for (const [start, bytesEach] of this.slotArrays) {
      this.bytes.copyWithin(start + to, start + from, start + from + slots * bytesEach);
      moved += slots * bytesEach;
    }
    return moved;
  }
}

/** Numbers for the cells of a grid whose cells are never all visited: each gets the next when it is first met. */

/** Plain data. It is the one part of a model that changes, so a solver's state keeps it too. */
export interface Register {
  /** k subscripts a cell, with room for more. */
  tuples: Int32Array;
  count: number;
  /** All false: such a grid has no cell with nobody. */
  readonly vacancies: readonly boolean[];
  /** Cells whose scores have been set apart from the terms, with those scores. */
  corrected?: { readonly cells: Float64Array; readonly scores: Float64Array };
  /** The solver's reduction of each pair of the terms. It is kept here so that a resumed solve need not make it again. */
  pairings?: object;
}

const EMPTY = -1;
/** By register: an open-addressed table of its cells, under half full. */
const indexes = new WeakMap<Register, Int32Array>();

function hashOf(at: ArrayLike<number>, from: number, k: number): number {
  let bits = 0x811c9dc5;
  for (let i = from; i < from + k; i++) {
    bits = Math.imul(bits ^ at[i], 0x9e3779b1);
    bits ^= bits >>> 15;
  }
  return bits;
}

/** The slot of the tuple that starts at `from`, or the empty one where it belongs. */
function slotOf({ tuples }: Register, index: Int32Array, at: ArrayLike<number>, from: number, k: number): number {
  for (let slot = hashOf(at, from, k); ; slot++) {
    slot &= index.length - 1;
    let d = 0;
    while (index[slot] !== EMPTY && d < k && tuples[index[slot] * k + d] === at[from + d]) d++;
    if (index[slot] === EMPTY || d === k) return slot;
  }
}

function indexOf(register: Register, k: number): Int32Array {
  const known = indexes.get(register);
  if (known && known.length > 2 * register.count) return known;
  const index = new Int32Array(2 ** Math.ceil(Math.log2(4 * register.count + 64))).fill(EMPTY);
  for (let cell = 0; cell < register.count; cell++) index[slotOf(register, index, register.tuples, cell * k, k)] = cell;
  indexes.set(register, index);
  return index;
}

/** -1 for a tuple that has not been met. */
export function findIn(register: Register, at: ArrayLike<number>): number {
  const index = indexOf(register, at.length);
  return index[slotOf(register, index, at, 0, at.length)];
}

export function enterIn(register: Register, at: ArrayLike<number>): number {
  const k = at.length;
  const index = indexOf(register, k);
  const slot = slotOf(register, index, at, 0, k);
  if (index[slot] !== EMPTY) return index[slot];
  if ((register.count + 1) * k > register.tuples.length) {
    const tuples = new Int32Array(k * Math.ceil(1.5 * register.count + 64));
    tuples.set(register.tuples);
    register.tuples = tuples;
  }
  register.tuples.set(at, register.count * k);
  index[slot] = register.count;
  return register.count++;
}

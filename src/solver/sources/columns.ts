/** Cells as columns: each is a short list of rows with amounts. A cell with nobody from a dimension has one row fewer. */
import { isSigned, type Model, type RowLimits } from "../../problem/model.ts";
import { membersOf, NOBODY } from "../../problem/shape.ts";
import { sideIndexOf } from "../../problem/sides.ts";
import type { Program } from "../linear/program.ts";
import { costsOf } from "./credits.ts";
import type { CellSet, Scale } from "./queries.ts";

export type Columns = Pick<Program, "starts" | "rows" | "amounts">;

/** Rows go by their number in the model: a cell's members in order of dimension, then its sides. */
export function columnsOf(model: Model, cells: Float64Array): Columns {
  const { shape, sides } = model;
  const k = shape.sizes.length;
  const members = membersOf(shape, cells);
  const starts = new Int32Array(cells.length + 1);
  if (sides.length === 0 && !shape.ranked) {
    for (let j = 1; j < starts.length; j++) starts[j] = j * k;
    return { starts, rows: members, amounts: null };
  }

  const index = sideIndexOf(model);
  let rows = new Int32Array(cells.length * (k + index.width));
  let amounts = model.weights.length > 0 ? new Float64Array(rows.length).fill(1) : null;
  const at = new Int32Array(k);
  let size = 0;
  for (let j = 0; j < cells.length; j++) {
    for (let d = 0; sides.length > 0 && d < k; d++) {
      at[d] = members[j * k + d] === NOBODY ? NOBODY : members[j * k + d] - shape.starts[d];
    }
    const count = sides.length > 0 ? index.find(cells[j], at) : 0;
    if (size + k + count > rows.length) {
      const [oldRows, oldAmounts] = [rows, amounts];
      rows = new Int32Array(2 * rows.length + k + count);
      amounts = oldAmounts && new Float64Array(rows.length).fill(1);
      rows.set(oldRows);
      if (oldAmounts) amounts?.set(oldAmounts);
    }
    for (let i = j * k; i < (j + 1) * k; i++) if (members[i] !== NOBODY) rows[size++] = members[i];
    for (let i = 0; i < count; i++) {
      if (amounts) amounts[size] = index.amounts[i];
      rows[size++] = shape.memberCount + index.found[i];
    }
    starts[j + 1] = size;
  }
  return { starts, rows: rows.subarray(0, size), amounts: amounts?.subarray(0, size) ?? null };
}

/** By row: 1 where some cell takes away from the total, so that its upper limit holds no single count back. */
export function signedRows(model: Model): Uint8Array | null {
  if (!model.weights.some(({ signed }) => signed)) return null;
  const signed = new Uint8Array(model.shape.memberCount + model.sides.length);
  for (const [s, side] of model.sides.entries()) signed[model.shape.memberCount + s] = Number(isSigned(model, side));
  return signed;
}

/** Keeps the model's numbers for the rows, all of which it has. Columns are keyed by their cell. */
export function fullProgramOf(model: Model, scale: Scale, set: CellSet, limits: RowLimits): Program {
  const { starts, rows, amounts } = columnsOf(model, set.cells);
  const { lower, upper } = limits;
  const signed = signedRows(model);
  const [costs, ranges] = [costsOf(model, scale, set), new Float64Array(set.cells.length)];
  const cap = model.maxPerCell ?? Infinity;
  for (let j = 0, e = 0; j < costs.length; j++) {
    let range = cap;
    for (const end = starts[j + 1]; e < end; e++) {
      // Rounded up, a range holds back no fraction that the rows allow.
      const room = amounts ? Math.ceil(upper[rows[e]] / amounts[e]) : upper[rows[e]];
      if (room < range && !signed?.[rows[e]]) range = room;
    }
    ranges[j] = Math.max(0, range);
  }
  return { lower, upper, costs, ranges, starts, rows, amounts, rowKeys: NO_KEYS, columnKeys: set.cells };
}

const NO_KEYS = new Int32Array();

/** Rows are keyed by their number in the model. Those that cannot bind are left out: unused, or unlimited. */
export function programOf(model: Model, scale: Scale, set: CellSet, limits: RowLimits): Program {
  const full = fullProgramOf(model, scale, set, limits);
  const { starts, rows, amounts } = full;
  const numbers = new Int32Array(limits.upper.length);
  for (let e = 0; e < rows.length; e++) numbers[rows[e]] = 1;
  model.unlimited.forEach((unlimited, d) => {
    if (unlimited) numbers.fill(0, model.shape.starts[d], model.shape.starts[d + 1]);
  });
  const keys = new Int32Array(numbers.length);
  let count = 0;
  for (let row = 0; row < numbers.length; row++) {
    const binds = numbers[row] === 1 || limits.lower[row] > 0 || limits.upper[row] < 0;
    keys[count] = row;
    numbers[row] = binds ? count++ : -1;
  }
  if (count === numbers.length) return { ...full, rowKeys: keys };

  let size = 0;
  for (let j = 0, e = 0; j < full.costs.length; j++) {
    for (const end = starts[j + 1]; e < end; e++) {
      if (numbers[rows[e]] < 0) continue;
      if (amounts) amounts[size] = amounts[e];
      rows[size++] = numbers[rows[e]];
    }
    starts[j + 1] = size;
  }
  const rowKeys = keys.slice(0, count);
  const [lower, upper] = [atRows(rowKeys, limits.lower), atRows(rowKeys, limits.upper)];
  return {
    ...full,
    lower,
    upper,
    rowKeys,
    rows: rows.subarray(0, size),
    amounts: amounts?.subarray(0, size) ?? null,
  };
}

/** Picks a program's rows out of one value per row of the model. */
export function atRows(rowKeys: Int32Array, values: Float64Array): Float64Array {
  const picked = new Float64Array(rowKeys.length);
  for (let row = 0; row < picked.length; row++) picked[row] = values[rowKeys[row]];
  return picked;
}

/** Spreads one value per row of a program over the model's rows; the others get zero. */
export function toModelRows({ rowKeys }: Program, values: Float64Array, modelRows: number): Float64Array {
  const spread = new Float64Array(modelRows);
  for (let row = 0; row < rowKeys.length; row++) spread[rowKeys[row]] = values[row];
  return spread;
}

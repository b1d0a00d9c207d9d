// The contract's tables: nested one level per dimension, or flat with the last dimension fastest.

export const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Where the cell `at` falls in a flat table over the dimensions `over`; -1 if it has nobody in one of them. */
export function placeOf(sizes, over, at) {
  let place = 0;
  for (const d of over) {
    if (at[d] < 0) return -1;
    place = place * sizes[d] + at[d];
  }
  return place;
}

export function flatten(table) {
  if (!isList(table[0])) return table;
  return table.flatMap((part) => Array.from(flatten(part)));
}

/** Every tuple of subscripts, in the order of a flat table. */
export const tuplesOf = (sizes) =>
  sizes.reduce((all, size) => all.flatMap((at) => Array.from({ length: size }, (_, i) => [...at, i])), [[]]);

export function nest(flat, sizes) {
  if (sizes.length === 1) return flat;
  const length = flat.length / sizes[0];
  return Array.from({ length: sizes[0] }, (_, i) => nest(flat.slice(i * length, (i + 1) * length), sizes.slice(1)));
}

// AssemblyScript. Compares scores with limits sixteen at a time, in single precision. The limits are rounded outward, so
// the filter may pass a cell too many, never one too few. A forbidden score is NaN and a closed member's constant is
// -Infinity, and either fails every comparison.

/** Relative: eight times the rounding error of single precision. */
export const FILTER_MARGIN: f64 = 4.8e-7;
const FILTER_LARGEST: f64 = 1e30;
const FILTER_SMALLEST: f64 = 1e-30;

/** Scores are compared as score * sign; with a factor of zero the sign is zero too, and only NaN matters. */
export let signOfCost: f32 = 1;
let perFactor: f64 = 1;

export function setFilter(factor: f64): void {
  signOfCost = factor === 0 ? 0 : f32(copysign(1.0, factor));
  perFactor = factor === 0 ? 1 : 1 / abs(factor);
}

/** A filter limit that is no less than a + b, in the units of a signed score. */
export function limitOf(a: f64, b: f64): f32 {
  if (a === -Infinity || b === -Infinity) return -Infinity;
  const limit = (a + b + (abs(a) + abs(b)) * FILTER_MARGIN) * perFactor + FILTER_SMALLEST;
  return limit > FILTER_LARGEST ? Infinity : f32(max(limit, -FILTER_LARGEST));
}

/** Four scores as single floats. A double too large for one is held at the largest, so that zero times it is zero. */
function loadFour<T>(at: usize): v128 {
  if (sizeof<T>() === 1) return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
  if (sizeof<T>() === 2) return f32x4.convert_i32x4_s(v128.load16x4_s(at));
  if (isInteger<T>()) return f32x4.convert_i32x4_s(v128.load(at));
  if (sizeof<T>() === 4) return v128.load(at);
  const low = f32x4.demote_f64x2_zero(v128.load(at));
  const four = i64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
  return f32x4.pmax(f32x4.pmin(four, f32x4.splat(f32.MAX_VALUE)), f32x4.splat(-f32.MAX_VALUE));
}

/** A lane is set where a cell may be wanted by its line or by its column. */
export function filterFour<T>(
  scores: usize,
  limits: usize,
  thresholds: usize,
  sign: v128,
  line: v128,
  base: v128,
): v128 {
  const signed = f32x4.mul(loadFour<T>(scores), sign);
  const forLine = f32x4.le(signed, f32x4.add(v128.load(limits), line));
  return v128.or(forLine, f32x4.le(signed, f32x4.add(v128.load(thresholds), base)));
}

/** A cheaper test first: is any cell of these columns, or of a few beyond, under `limit` plus its column's constant? */
export function anyUnder<T>(scores: usize, columnLimit: usize, from: i32, to: i32, limit: f32): bool {
  const sign = f32x4.splat(signOfCost);
  let even = f32x4.splat(Infinity);
  let odd = even;
  let at = scores + from * sizeof<T>();
  for (
    let limits = columnLimit + 4 * from, end = columnLimit + 4 * to;
    limits < end;
    limits += 64, at += 16 * sizeof<T>()
  ) {
    even = f32x4.pmin(even, f32x4.sub(f32x4.mul(loadFour<T>(at), sign), v128.load(limits)));
    odd = f32x4.pmin(odd, f32x4.sub(f32x4.mul(loadFour<T>(at + 4 * sizeof<T>()), sign), v128.load(limits, 16)));
    even = f32x4.pmin(even, f32x4.sub(f32x4.mul(loadFour<T>(at + 8 * sizeof<T>()), sign), v128.load(limits, 32)));
    odd = f32x4.pmin(odd, f32x4.sub(f32x4.mul(loadFour<T>(at + 12 * sizeof<T>()), sign), v128.load(limits, 48)));
  }
  return v128.any_true(f32x4.le(f32x4.pmin(even, odd), f32x4.splat(limit)));
}

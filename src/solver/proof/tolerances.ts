/**
 * Every tolerance of the solver. Only those under "Claims" have a part in what an answer says. The others steer: a poor
 * choice can cost time, but whatever they lead to is checked by `gate.ts` before it counts.
 *
 * The kernels keep their own thresholds for rounding noise within a basis, which steer likewise.
 */

// Claims

/** Twice the relative error of one operation on doubles. Margins are counted in these. */
export const ROUNDING = 2 ** -52;
/** Relative to the scores in an assembly: floating-point totals closer than this count as equal. */
export const FLOAT_TOLERANCE = 1e-9;
/** The same for whole and decimal scores, in a problem too large for exact arithmetic whose totals pass 2^53. */
export const WHOLE_TOLERANCE = 1e-12;
/** A decimal score times its power of ten is exactly the whole number meant, up to this size. */
export const MAX_EXACT_DECIMAL = 2 ** 50;
/** Units: how far a rounded frequency may be from the one meant. */
export const FREQUENCY_LEEWAY = 4;
/** Of all that scores for staying unassigned could come to: an inexact total is taken to have this magnitude at least. */
export const CREDIT_SHARE = 1e-3;
/** Relative to the scores in an assembly: a proof that such scores make coarser than this is no proof. */
export const COARSEST_TOLERANCE = 1e-6;

// Constants

/** Under whole costs, constants are rounded to this many bits, which recovers halves and wholes from noise. */
export const GRID_BITS = 44;
/** Relative to the largest constant: a cell that is negative by less does not join the working set. */
export const PRICING_TOLERANCE = 1e-13;
/** Relative to the largest constant: cells above this are positive whatever the rounding of exact constants. */
export const NEAR_ZERO = 1e-10;
/** Relative to the largest constant: deviates this close differ only by the rounding of the means. */
export const TIE_TOLERANCE = 1e-13;
/** Absolute: a smaller entry of a ray, whose largest is 1, names nobody. */
export const RAY_TOLERANCE = 1e-7;
/** Relative to the smallest score: a range beyond this is *wide*. Floating-point scores come near zero by chance. */
export const WIDE_RANGE = { whole: 1e8, float: 1e11 };
/** Relative to the costs in play: constants beyond this would blur them. */
export const BLURRING = { whole: 1e8, float: 1e4 };

// Pivots

/** Relative to the costs in play: the report's small random constants, and a reduced cost that is zero. */
export const PERTURBATION = 1e-9;
export const COST_TOLERANCE = 1e-13;
/** Of the least improvement that counts: the most by which perturbation moves a total in a search. */
export const SEARCH_PERTURBATION = 0.01;
/** Relative to the largest potential of a network, where arithmetic is not exact: a reduced cost that is zero. */
export const NETWORK_TOLERANCE = 2e-14;
/** Absolute, for row totals up to 10,000, and in proportion beyond: a count this far out of range is in range. */
export const COUNT_TOLERANCE = { double: 1e-9, single: 3e-4 };
/** Absolute: a smaller rate is rounding noise, and no pivot. */
export const PIVOT_TOLERANCE = { double: 1e-7, single: 1e-3 };
/** Absolute, on top of the count tolerance: a count this close to a whole number is whole. */
export const FRACTION_TOLERANCE = 1e-6;

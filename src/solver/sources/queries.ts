/**
 * The boundary between the solver and the scores. The solver never holds the supermatrix: it asks these four
 * questions, of memory or of slices. Questions and replies are plain data that owns its buffers, fit for RPC.
 */

/** cost = score * factor - offset, where the product is rounded if `whole`. Costs are always minimised. */
export interface Scale {
  readonly factor: number;
  readonly offset: number;
  readonly whole: boolean;
}

/**
 * Greater costs are cut to this, which leaves room for sums. That can only lower a total, so bounds stay bounds; and an
 * assembly that uses such a cell is judged under a smaller scale.
 */
export const MAX_COST = 1e270;

export function costOf(scale: Scale, score: number): number {
  const scaled = score * scale.factor;
  return Math.min((scale.whole ? Math.round(scaled) : scaled) - scale.offset, MAX_COST);
}

/** The constant of a member whose cells a sift must pass over. */
export const CLOSED = Number.NEGATIVE_INFINITY;

interface Narrowed {
  /** A cell whose score is worse than this counts as forbidden. */
  readonly worstAllowed?: number | null;
}

/** Weighted sums per member, and the range of the scores. A cell weighs the product of its members' weights. */
export interface SurveyQuery extends Narrowed {
  readonly kind: "survey";
  readonly weights: Float64Array;
}

export interface Survey {
  /** Per member and then for nobody from the first dimension, over the allowed cells: the sum of weight * score, and of weight. */
  readonly sums: Float64Array;
  readonly masses: Float64Array;
  /** Infinite when no cell is allowed. */
  readonly least: number;
  readonly greatest: number;
  /** No non-zero score is smaller in magnitude. */
  readonly smallest: number;
  /** Decimal places that spell every score; Infinity for floating point. */
  readonly places: number;
  /** The cells that are held, forbidden ones included. */
  readonly count: number;
  /** The work of one pass over these cells. */
  readonly work: number;
}

/** The allowed cells of least reduced cost, that is, cost less the constants of the cell's rows. */
export interface SiftQuery extends Narrowed {
  readonly kind: "sift";
  readonly scale: Scale;
  /** One per row: members, then sides. */
  readonly constants: Float64Array;
  /** Subtracted from every cell besides. */
  readonly common?: number;
  /** Only cells strictly under this. */
  readonly below: number;
  /** How many to keep: for each member, by dimension; or in all. Ties go by a fixed hash of the cell. */
  readonly keep: { readonly perMember: readonly number[] } | { readonly overall: number };
  /** Ascending cells to leave out. */
  readonly skip?: Float64Array;
}

export interface CellSet {
  readonly cells: Float64Array;
  readonly scores: Float64Array;
}

/** Each cell once. With `keep.overall`, in ascending order of reduced cost. */
export interface Sifted extends CellSet {
  readonly reduced: Float64Array;
  /** A walk may run out of work. */
  readonly isCutShort?: boolean;
  /** From a walk: the least that a cell not given may have; in all, or by member. */
  readonly floor?: number;
  readonly floors?: Float64Array;
}

/** The scores of given cells, in their order; NaN for a forbidden cell, or one that the store does not hold. */
export interface LookupQuery extends Narrowed {
  readonly kind: "lookup";
  readonly cells: Float64Array;
}

/** Every allowed cell, ascending. It is asked only once the survey has shown that they fit in memory. */
export interface ListQuery extends Narrowed {
  readonly kind: "list";
}

interface Replies {
  survey: Survey;
  sift: Sifted;
  lookup: Float64Array;
  list: CellSet;
}

export type Query = SurveyQuery | SiftQuery | LookupQuery | ListQuery;
/** Asks for nothing. It marks a place within a step where no kernel holds anything, so that other solves may run. */
export const PAUSE: LookupQuery = { kind: "lookup", cells: new Float64Array() };
export type ReplyTo<Q extends Query> = Replies[Q["kind"]];
export type Reply = ReplyTo<Query>;

/** No other query of a job keeps or looks up more cells than this, which bounds every message. */
export const MAX_CELLS_PER_QUERY = 250_000;

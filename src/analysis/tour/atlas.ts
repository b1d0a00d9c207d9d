/**
 * The legs of a tour problem after reduction, and the best tour so far.
 *
 * With n places, leg `from * n + to` goes one way; for symmetric distances only from < to is a variable, and stands for
 * both ways. A tour leaves and enters every place once, so it costs the sum of the constants plus its reduced costs.
 * The heuristics and the search see reduced costs only, and a *length* is a sum of those.
 */
import { invariant } from "../../problem/errors.ts";

/** Relative to the costs of the best tour: floating-point totals closer than this count as equal. */
const FLOAT_TOLERANCE = 1e-9;
/** Relative to those and the constants: the most that bounds in doubles can resolve. */
const ROUNDING_TOLERANCE = 1e-12;

export class Atlas {
  readonly n: number;
  readonly symmetric: boolean;
  /** By leg. Infinity where it is forbidden. */
  readonly reduced: Float64Array;
  /** The sum of the constants. */
  readonly base: number;
  best: Int32Array | null = null;
  /** Of the best tour; until there is one, more than any tour can have. */
  length: number;
  /** No tour is shorter, unless it is no better than the best. */
  floor = 0;
  private readonly constants: Float64Array;
  private readonly whole: boolean;
  private readonly inHalves: boolean;
  private magnitude = 0;

  /** Turns `costs` (NaN forbids) into the reduced costs, in place. `constants` has the rows, then the columns. */
  constructor(costs: Float64Array, constants: Float64Array, kind: { symmetric: boolean; whole: boolean }) {
    const n = constants.length / 2;
    this.n = n;
    this.symmetric = kind.symmetric;
    this.whole = kind.whole;
    this.inHalves = kind.whole && constants.every((constant) => Number.isInteger(2 * constant));
    this.reduced = costs;
    this.constants = constants;
    this.base = constants.reduce((sum, constant) => sum + constant, 0);
    let longest = 0;
    for (let from = 0; from < n; from++) {
      let [least, most] = [0, 0];
      for (let to = 0, leg = from * n; to < n; to++, leg++) {
        const cost = costs[leg] - (constants[from] + constants[n + to]);
        costs[leg] = Number.isNaN(cost) ? Infinity : cost;
        if (cost > most) most = cost;
        if (cost < least) least = cost;
      }
      longest += most;
      this.floor += least;
    }
    this.length = 2 * longest + 2;
  }

  /** The least improvement that counts: 1 when the proof is exact. */
  get resolution(): number {
    const size = this.constants.reduce((sum, constant) => sum + Math.abs(constant), this.magnitude);
    // Sums of halves are exact, so then only what is left after the reduction can be rounded.
    const rounded = this.inHalves && size < 2 ** 50 ? Math.min(size, this.length) : size;
    return Math.max(ROUNDING_TOLERANCE * rounded, this.whole ? 1 : FLOAT_TOLERANCE * this.magnitude, 1e-300);
  }

  get exact(): boolean {
    return this.whole && this.resolution === 1;
  }

  /** A tour is still wanted only if it is no longer than this. The odd hundredth absorbs the rounding of `base`. */
  get cutoff(): number {
    return this.best ? this.length - 0.99 * this.resolution : this.length;
  }

  /** A valid bound on the cost of any tour, constants included. */
  get bound(): number {
    const bound = this.base + (Math.min(this.floor, this.length) - 0.01 * this.resolution);
    return this.whole ? Math.ceil(bound) : bound;
  }

  legOf(from: number, to: number): number {
    return this.symmetric && from > to ? to * this.n + from : from * this.n + to;
  }

  legsOf(order: Int32Array): number[] {
    return Array.from(order, (from, i) => this.legOf(from, order[(i + 1) % this.n]));
  }

  /** Keeps a tour if it is allowed and better than the best. */
  offer(order: Int32Array): void {
    const { n, reduced, constants } = this;
    const legs = this.legsOf(order);
    const length = legs.reduce((sum, leg) => sum + reduced[leg], 0);
    if (length >= this.length) return;
    invariant(order.length === n && new Set(order).size === n, "a tour visits every place once");
    const costOf = (leg: number): number => reduced[leg] + constants[Math.floor(leg / n)] + constants[n + (leg % n)];
    this.best = order.slice();
    this.length = length;
    this.magnitude = legs.reduce((sum, leg) => sum + Math.abs(costOf(leg)), 0);
  }

  /** The `count` allowed places that are cheapest to go to from `place`, or to come from; cheapest first. */
  nearest(place: number, count: number, direction: "to" | "from"): number[] {
    const { n, reduced } = this;
    const cost = (other: number): number => reduced[direction === "to" ? place * n + other : other * n + place];
    const found: number[] = [];
    // Going round from the place itself spreads ties evenly over the others.
    for (let step = 1; step < n; step++) {
      const other = (place + step) % n;
      if (cost(other) >= (found.length < count ? Infinity : cost(found[count - 1]))) continue;
      found.splice(found.findLastIndex((known) => cost(known) <= cost(other)) + 1, 0, other);
      if (found.length > count) found.pop();
    }
    return found;
  }
}

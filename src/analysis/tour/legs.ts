/**
 * The legs of a tour problem after reduction, and the best tour so far.
 *
 * With n places, leg `from * n + to` goes one way; for symmetric distances only from < to is a variable, and stands for
 * both ways. A tour leaves and enters every place once, so it costs the sum of the constants plus its reduced costs.
 * The heuristics and the search see reduced costs only, and a *length* is a sum of those.
 */
import { invariant } from "../../problem/errors.ts";
import {
  cutoffBelow,
  type Grain,
  isExact,
  judge,
  resolution,
  rounded,
  type Total,
  type Verdict,
} from "../../solver/proof/gate.ts";
import { Sum, sumDown } from "../../solver/proof/sums.ts";
import { ROUNDING } from "../../solver/proof/tolerances.ts";

export class Legs {
  readonly n: number;
  readonly symmetric: boolean;
  readonly grain: Grain;
  /** By leg, never too high. Infinity where it is forbidden. */
  readonly reduced: Float64Array;
  /** The sum of the constants. */
  readonly base: Sum;
  best: Int32Array | null = null;
  /** Of the best tour; until there is one, more than any tour can have. */
  length: number;
  /** No tour is shorter, unless it is no better than the best. */
  dualBound: number;
  provedExactly = false;
  private readonly costs: Float64Array;
  private readonly constants: Float64Array;
  private magnitude = 0;

  /** In `costs`, NaN forbids. `constants` has the rows, then the columns; they are whole if the grain is. */
  constructor(
    costs: Float64Array,
    constants: Float64Array,
    { symmetric, grain }: { symmetric: boolean; grain: Grain },
  ) {
    const n = constants.length / 2;
    this.n = n;
    this.symmetric = symmetric;
    this.grain = grain;
    this.costs = costs;
    this.constants = constants;
    this.reduced = new Float64Array(costs.length);
    this.base = constants.reduce((sum, constant) => sum.add(constant), new Sum());
    const shortest = new Sum();
    let longest = 0;
    for (let from = 0; from < n; from++) {
      let [least, most] = [0, 0];
      for (let to = 0, leg = from * n; to < n; to++, leg++) {
        const cost = sumDown(costs[leg], sumDown(-constants[from], -constants[n + to]));
        this.reduced[leg] = Number.isNaN(cost) ? Infinity : cost;
        if (cost > most) most = cost;
        if (cost < least) least = cost;
      }
      longest += most;
      shortest.add(least);
    }
    this.dualBound = shortest.atLeast;
    this.length = 2 * longest + 2;
  }

  private get total(): Total | undefined {
    return this.best ? { cost: this.length, magnitude: this.magnitude } : undefined;
  }

  /** The least improvement that counts. */
  get resolution(): number {
    return resolution(this.grain, { magnitude: this.best ? this.magnitude : this.base.magnitude });
  }

  /** A tour is still wanted only if it is no longer than this. */
  get cutoff(): number {
    return this.total ? cutoffBelow(this.grain, this.total) : Infinity;
  }

  /** Has every tour that is still wanted been ruled out? */
  get isSettled(): boolean {
    return this.provedExactly || this.dualBound === Infinity || this.dualBound > this.cutoff;
  }

  /** Are the constants so large beside the best tour that its length has lost the digits that count? */
  get isBlurred(): boolean {
    const { total, grain } = this;
    return total !== undefined && !isExact(grain, total) && 16 * ROUNDING * Math.abs(total.cost) > this.resolution;
  }

  /** Its bound is a length. */
  get verdict(): Verdict {
    return judge(this.grain, { best: this.total, dualBound: this.dualBound, provedExactly: this.provedExactly });
  }

  raiseDualBound(bound: number): void {
    if (bound > this.dualBound) this.dualBound = rounded(this.grain, bound);
  }

  legOf(from: number, to: number): number {
    return this.symmetric && from > to ? to * this.n + from : from * this.n + to;
  }

  legsOf(order: Int32Array): number[] {
    return Array.from(order, (from, i) => this.legOf(from, order[(i + 1) % this.n]));
  }

  /** Keeps a tour if it is allowed and better than the best; with `regardless`, if it is allowed. */
  offer(order: Int32Array, regardless: boolean = false): void {
    const { n, reduced, costs, constants, grain } = this;
    const legs = this.legsOf(order);
    if (legs.some((leg) => reduced[leg] === Infinity)) return;
    const cost = legs.reduce((sum, leg) => sum.add(costs[leg]), new Sum());
    const { magnitude } = cost;
    const length = constants.reduce((sum, constant) => sum.add(-constant), cost).nearest;
    if (length >= this.length && this.best && !regardless) return;
    invariant(order.length === n && new Set(order).size === n, "a tour visits every place once");
    this.best = order.slice();
    this.length = length;
    // Whole costs less whole constants leave an exact length, however large the costs add up to.
    const isWhole = grain.whole && legs.every((leg) => Math.abs(costs[leg]) <= grain.exactUpTo);
    this.magnitude = isWhole ? legs.reduce((sum, leg) => sum + Math.abs(reduced[leg]), 0) : magnitude;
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

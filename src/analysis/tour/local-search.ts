/**
 * Good tours, quickly: iterated local search (Martin, Otto and Felten, 1991).
 *
 * A descent makes 3-opt moves: two adjacent stretches of the tour change places or direction. Moves are sought only
 * among near neighbours, and only around places whose legs have changed. A kick is a double bridge within a short
 * stretch. Huge legs that cancel can make a move only seem to gain, so a descent has a limit on its visits.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Budget } from "../../solver/budget.ts";
import { nextIndex, type Random } from "../../solver/random.ts";
import type { Legs } from "./legs.ts";

const NEIGHBOURS = 8;
/** Relative to the legs that a move changes. */
const LEAST_GAIN = 1e-12;
const MOST_VISITS_PER_PLACE = 200;
const LONGEST_BRIDGE = 25;
const PLACE_WORK = 300;
const ATTEMPT_WORK = 80;

export class LocalSearch {
  private readonly legs: Legs;
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly neighbours: number[][];
  /** What a forbidden leg costs here: more than any allowed tour, so that descents drive such legs out. */
  private readonly penalty: number;
  private readonly order: Int32Array;
  /** By place: where it stands in `order`. */
  private readonly position: Int32Array;
  private readonly waiting = new Set<number>();
  /** 1 or -1: the way in which `order` is being read. */
  private heading = 1;
  /** By position: what going the other way would add to the legs before it. Their size is NaN when they are stale. */
  private readonly detours: Float64Array;
  private detourSize = NaN;

  constructor(legs: Legs, budget: Budget, random: Random) {
    const { n } = legs;
    this.legs = legs;
    this.budget = budget;
    this.random = random;
    this.neighbours = Array.from({ length: n }, (_, place) => legs.nearest(place, NEIGHBOURS, "to"));
    this.penalty = legs.length;
    this.order = new Int32Array(n);
    this.position = new Int32Array(n);
    this.detours = new Float64Array(n + 1);
    budget.spend(15 * n * n);
  }

  /** Starts afresh, going always to the open place whose leg has the most `favour`, and of equals the cheapest. */
  start(favour: ReadonlyMap<number, number> = new Map()): void {
    const { legs, order } = this;
    const open = new Set(order.keys());
    let place = nextIndex(this.random, legs.n);
    for (let i = 0; i < legs.n; i++) {
      order[i] = place;
      open.delete(place);
      let [most, least] = [-1, Infinity];
      for (const other of open) {
        const [liking, cost] = [favour.get(legs.legOf(order[i], other)) ?? 0, this.cost(order[i], other)];
        if (liking > most || (liking === most && cost < least)) [place, most, least] = [other, liking, cost];
      }
    }
    this.budget.spend(15 * legs.n ** 2);
    this.startFrom(order);
  }

  startFrom(order: Int32Array): void {
    this.adopt(order);
    this.wake(...order);
    this.descend();
    this.legs.offer(this.order);
  }

  /** Kicks and descends, keeping each result that is no longer. */
  *iterate(kicks: number): Paced {
    const { legs, order, budget } = this;
    const kept = order.slice();
    let keptLength = this.length();
    for (let kick = 0; kick < kicks && legs.n >= 5 && !legs.isSettled && !budget.over(); kick++) {
      this.kick();
      this.descend();
      const length = this.length();
      if (length < keptLength) legs.offer(order);
      if (length <= keptLength) kept.set(order);
      else this.adopt(kept);
      keptLength = Math.min(keptLength, length);
      budget.spend(1000 + 12 * legs.n);
      yield budget.lap();
    }
  }

  private cost(from: number, to: number): number {
    return Math.min(this.legs.reduced[from * this.legs.n + to], this.penalty);
  }

  private length(): number {
    const { order } = this;
    let length = this.cost(order[order.length - 1], order[0]);
    for (let i = 1; i < order.length; i++) length += this.cost(order[i - 1], order[i]);
    return length;
  }

  private adopt(order: Int32Array): void {
    this.order.set(order);
    this.detourSize = NaN;
    for (let i = 0; i < order.length; i++) this.position[order[i]] = i;
  }

  private wake(...places: number[]): void {
    for (const place of places) this.waiting.add(place);
  }

  /** The place `steps` further on; `steps` is from -n to n. */
  private after(place: number, steps: number): number {
    const { n } = this.legs;
    return this.order[(this.position[place] + this.heading * steps + n) % n];
  }

  private stepsBetween(from: number, to: number): number {
    const { n } = this.legs;
    return (this.heading * (this.position[to] - this.position[from]) + n) % n;
  }

  /** Replaces what follows `anchor` with the given stretches, each from one offset to another, either way round. */
  private splice(anchor: number, ...stretches: [from: number, to: number][]): void {
    const { n } = this.legs;
    const places: number[] = [];
    for (const [from, to] of stretches) {
      const step = from <= to ? 1 : -1;
      for (let offset = from; offset !== to + step; offset += step) places.push(this.after(anchor, offset));
      this.wake(this.after(anchor, from), this.after(anchor, to));
    }
    this.wake(anchor, this.after(anchor, places.length + 1));
    const start = this.position[anchor] + n;
    places.forEach((place, i) => {
      this.position[place] = (start + this.heading * (i + 1)) % n;
      this.order[this.position[place]] = place;
    });
    this.detourSize = NaN;
    this.budget.spend(400 + 20 * places.length);
  }

  private kick(): void {
    const { n } = this.legs;
    const stretch = (): number => 1 + nextIndex(this.random, Math.min(LONGEST_BRIDGE, Math.floor((n - 1) / 3)));
    const first = stretch();
    const second = first + stretch();
    const third = second + stretch();
    this.splice(nextIndex(this.random, n), [second + 1, third], [first + 1, second], [1, first]);
  }

  private descend(): void {
    let visitsLeft = MOST_VISITS_PER_PLACE * this.legs.n;
    for (const place of this.waiting) {
      this.waiting.delete(place);
      if (visitsLeft-- <= 0) continue;
      this.budget.spend(PLACE_WORK);
      this.heading = 1;
      if (this.improve(place) || !this.legs.symmetric) continue;
      this.heading = -1;
      this.improve(place);
    }
  }

  /** Makes the first move found that replaces the leg out of `a` with one to a neighbour. Offsets count from `a`. */
  private improve(a: number): boolean {
    const removed = this.cost(a, this.after(a, 1));
    for (const neighbour of this.neighbours[a]) {
      const gain = removed - this.cost(a, neighbour);
      if (gain <= 0) break;
      const b = this.stepsBetween(a, neighbour);
      if (this.attempt(a, b, 2, 1, 1) || this.cutBefore(a, b, gain) || this.cutAfter(a, b, gain)) return true;
    }
    return false;
  }

  /** Cutting the leg into `b` leaves a loop from `b` round to `a`, which a third cut at `c` opens. */
  private cutBefore(a: number, b: number, gained: number): boolean {
    const { n } = this.legs;
    const loose = this.after(a, b - 1);
    const open = gained + this.cost(loose, this.after(a, b));
    for (const neighbour of this.neighbours[loose]) {
      if (open <= this.cost(loose, neighbour)) break;
      const c = this.stepsBetween(a, neighbour) || n;
      if (c > b && (this.attempt(a, b, c - 1, 1, b - 1) || (c < n && this.attempt(a, b, c, b - 1, 1)))) return true;
    }
    return false;
  }

  /** Cutting the leg out of `b` is the 2-opt move. A second one follows, at `c`. */
  private cutAfter(a: number, b: number, gained: number): boolean {
    const loose = this.after(a, b + 1);
    const open = gained + this.cost(this.after(a, b), loose);
    for (const neighbour of this.neighbours[loose]) {
      if (open <= this.cost(loose, neighbour)) break;
      const c = this.stepsBetween(a, neighbour) || this.legs.n;
      if (c < b ? this.attempt(a, b, c + 1, 1, c) : c > b + 2 && this.attempt(a, b, 1, c - 1, b + 1)) return true;
    }
    return false;
  }

  /** Lets the stretch from `p` to `q`, and then that from `r` to `s`, follow `a`, if that is shorter. */
  private attempt(a: number, p: number, q: number, r: number, s: number): boolean {
    const [middle, end] = [Math.min(Math.max(p, q), Math.max(r, s)), Math.max(p, q, r, s)];
    const removed = this.leg(a, 0, 1) + this.leg(a, middle, middle + 1) + this.leg(a, end, end + 1);
    const added = this.leg(a, 0, p) + this.leg(a, q, r) + this.leg(a, s, end + 1);
    const gain = removed - added - this.turning(a, p, q) - this.turning(a, r, s);
    const turns = !this.legs.symmetric && (p > q || r > s);
    this.budget.spend(ATTEMPT_WORK);
    if (gain <= LEAST_GAIN * (Math.abs(removed) + Math.abs(added) + (turns ? this.detourSize : 0))) return false;
    this.splice(a, [p, q], [r, s]);
    return true;
  }

  private leg(a: number, from: number, to: number): number {
    return this.cost(this.after(a, from), this.after(a, to));
  }

  /** What it adds to go through a stretch from `from` to `to`, when that is against the way of the tour. */
  private turning(a: number, from: number, to: number): number {
    const { order, detours, legs } = this;
    if (from <= to || legs.symmetric) return 0;
    if (Number.isNaN(this.detourSize)) {
      this.detourSize = 0;
      for (let i = 0; i < legs.n; i++) {
        const next = order[i + 1 < legs.n ? i + 1 : 0];
        const detour = this.cost(next, order[i]) - this.cost(order[i], next);
        detours[i + 1] = detours[i] + detour;
        this.detourSize += Math.abs(detour);
      }
      this.budget.spend(8 * legs.n);
    }
    const [first, last] = [this.position[this.after(a, to)], this.position[this.after(a, from)]];
    return detours[last] - detours[first] + (last < first ? detours[legs.n] : 0);
  }
}

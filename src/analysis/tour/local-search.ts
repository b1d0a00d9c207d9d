/**
 * Good tours, quickly: iterated local search (Martin, Otto and Felten, 1991).
 *
 * A descent exchanges two adjacent stretches of the tour, which reverses nothing and so suits one-way distances; for
 * symmetric ones it also makes the 2-opt move and the 3-opt moves that two of those compose. Moves are sought only among
 * near neighbours, and only around places whose legs have changed. A kick is a double bridge within a short stretch.
 * Every move shortens the tour by more than rounding could account for, so a descent ends.
 */
import type { Budget } from "../../solver/budget.ts";
import { nextIndex, type Random } from "../../solver/random.ts";
import type { Atlas } from "./atlas.ts";

const NEIGHBOURS = 8;
/** Relative to the legs that a move removes. */
const LEAST_GAIN = 1e-12;
const LONGEST_BRIDGE = 25;
const PLACE_WORK = 500;

export class LocalSearch {
  private readonly atlas: Atlas;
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

  constructor(atlas: Atlas, budget: Budget, random: Random) {
    const { n } = atlas;
    this.atlas = atlas;
    this.budget = budget;
    this.random = random;
    this.neighbours = Array.from({ length: n }, (_, place) => atlas.nearest(place, NEIGHBOURS, "to"));
    this.penalty = atlas.length;
    this.order = new Int32Array(n);
    this.position = new Int32Array(n);
    budget.spend(15 * n * n);
  }

  /** Starts afresh, going always to the open place whose leg has the most `favour`, and of equals the cheapest. */
  start(favour: ReadonlyMap<number, number> = new Map()): void {
    const { atlas, order } = this;
    const open = new Set(order.keys());
    let place = nextIndex(this.random, atlas.n);
    for (let i = 0; i < atlas.n; i++) {
      order[i] = place;
      open.delete(place);
      let [most, least] = [-1, Infinity];
      for (const other of open) {
        const [liking, cost] = [favour.get(atlas.legOf(order[i], other)) ?? 0, this.cost(order[i], other)];
        if (liking > most || (liking === most && cost < least)) [place, most, least] = [other, liking, cost];
      }
    }
    this.budget.spend(15 * atlas.n ** 2);
    this.adopt(order);
    this.wake(...order);
    this.descend();
    atlas.offer(order);
  }

  /** Kicks and descends, keeping each result that is no longer. */
  iterate(kicks: number): void {
    const { atlas, order, budget } = this;
    const kept = order.slice();
    let keptLength = this.length();
    for (let kick = 0; kick < kicks && atlas.n >= 5 && atlas.floor <= atlas.cutoff && !budget.over(); kick++) {
      this.kick();
      this.descend();
      const length = this.length();
      if (length < keptLength) atlas.offer(order);
      if (length <= keptLength) kept.set(order);
      else this.adopt(kept);
      keptLength = Math.min(keptLength, length);
      budget.spend(1000 + 12 * atlas.n);
    }
  }

  private cost(from: number, to: number): number {
    return Math.min(this.atlas.reduced[from * this.atlas.n + to], this.penalty);
  }

  private length(): number {
    const { order } = this;
    let length = this.cost(order[order.length - 1], order[0]);
    for (let i = 1; i < order.length; i++) length += this.cost(order[i - 1], order[i]);
    return length;
  }

  private adopt(order: Int32Array): void {
    this.order.set(order);
    for (let i = 0; i < order.length; i++) this.position[order[i]] = i;
  }

  private wake(...places: number[]): void {
    for (const place of places) this.waiting.add(place);
  }

  /** The place `steps` further on; `steps` is from -n to n. */
  private after(place: number, steps: number): number {
    const { n } = this.atlas;
    return this.order[(this.position[place] + this.heading * steps + n) % n];
  }

  private stepsBetween(from: number, to: number): number {
    const { n } = this.atlas;
    return (this.heading * (this.position[to] - this.position[from]) + n) % n;
  }

  /** Replaces what follows `anchor` with the given stretches, each from one offset to another, either way round. */
  private splice(anchor: number, ...stretches: [from: number, to: number][]): void {
    const { n } = this.atlas;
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
    this.budget.spend(400 + 20 * places.length);
  }

  private kick(): void {
    const { n } = this.atlas;
    const stretch = (): number => 1 + nextIndex(this.random, Math.min(LONGEST_BRIDGE, Math.floor((n - 1) / 3)));
    const first = stretch();
    const second = first + stretch();
    const third = second + stretch();
    this.splice(nextIndex(this.random, n), [second + 1, third], [first + 1, second], [1, first]);
  }

  private descend(): void {
    for (const place of this.waiting) {
      this.waiting.delete(place);
      this.budget.spend(PLACE_WORK);
      this.heading = 1;
      if (this.improve(place) || !this.atlas.symmetric) continue;
      this.heading = -1;
      this.improve(place);
    }
  }

  /** Makes the first move found that replaces the leg out of `a` with one to a neighbour `b`. */
  private improve(a: number): boolean {
    const next = this.after(a, 1);
    const removed = this.cost(a, next);
    for (const b of this.neighbours[a]) {
      const gain = removed - this.cost(a, b);
      if (gain <= 0) break;
      const offset = this.stepsBetween(a, b);
      if (this.exchange(a, offset, gain) || (this.atlas.symmetric && this.reverse(a, offset, gain))) return true;
    }
    return false;
  }

  /** Offsets count from `a`. Cutting the leg into `b` leaves a loop from `b` round to `a`, which a third cut opens. */
  private exchange(a: number, b: number, gained: number): boolean {
    const [first, last] = [this.after(a, 1), this.after(a, b - 1)];
    const open = gained + this.cost(last, this.after(a, b));
    for (const neighbour of this.neighbours[last]) {
      const gain = open - this.cost(last, neighbour);
      if (gain <= 0) break;
      const c = this.stepsBetween(a, neighbour) || this.atlas.n;
      if (c < b) continue;
      const closes = (end: number): boolean => {
        const removed = this.cost(end, neighbour);
        return gain + removed - this.cost(end, first) > LEAST_GAIN * (this.scaleAt(a, last) + Math.abs(removed));
      };
      if (c > b && closes(this.after(a, c - 1))) this.splice(a, [b, c - 1], [1, b - 1]);
      else if (this.atlas.symmetric && c < this.atlas.n && closes(this.after(a, c + 1))) {
        this.splice(a, [b, c], [b - 1, 1]);
      } else continue;
      return true;
    }
    return false;
  }

  /** The 2-opt move, and failing that, the same followed by a second one. */
  private reverse(a: number, b: number, gained: number): boolean {
    const [first, joined, beyond] = [this.after(a, 1), this.after(a, b), this.after(a, b + 1)];
    const open = gained + this.cost(joined, beyond);
    const least = LEAST_GAIN * this.scaleAt(a, joined);
    if (open - this.cost(first, beyond) > least) {
      this.splice(a, [b, 1]);
      return true;
    }
    for (const neighbour of this.neighbours[beyond]) {
      const gain = open - this.cost(beyond, neighbour);
      if (gain <= 0) break;
      const c = this.stepsBetween(a, neighbour) || this.atlas.n;
      if (c === 1 || c === b || c === b + 2) continue;
      const end = this.after(a, c < b ? c + 1 : c - 1);
      const removed = this.cost(end, neighbour);
      if (gain + removed - this.cost(end, first) <= least + LEAST_GAIN * Math.abs(removed)) continue;
      if (c < b) this.splice(a, [b, c + 1], [1, c]);
      else this.splice(a, [b, 1], [c - 1, b + 1]);
      return true;
    }
    return false;
  }

  private scaleAt(a: number, b: number): number {
    return Math.abs(this.cost(a, this.after(a, 1))) + Math.abs(this.cost(b, this.after(b, 1)));
  }
}

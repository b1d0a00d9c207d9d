/**
 * Proves a tour optimal by branch and cut (Padberg and Rinaldi, 1991).
 *
 * The root prices every leg, so its bound holds for all tours. Only the legs whose reduced cost is within the gap can
 * improve on the best tour, and the search goes on among those; if they are too many, among the smallest, and the bound
 * is held at what any other would cost. A node is cut off only by a safe bound, or when its legs are all decided. Each
 * branch decides a leg, so the search ends. It dives until a node is cut off, then takes the open node of least bound.
 */
import type { Limit } from "../../problem/answer.ts";
import type { Budget } from "../../solver/budget.ts";
import type { Atlas } from "./atlas.ts";
import { Brancher } from "./branching.ts";
import type { LocalSearch } from "./local-search.ts";
import { Relaxation } from "./relaxation.ts";
import { VALUE_TOLERANCE } from "./simplex.ts";

const FIRST_NEIGHBOURS = 5;
const MAX_LEGS = 12_000;
/** Beyond this the search goes depth first, which adds no more. */
const MAX_OPEN_NODES = 20_000;
/** The share of the gap that three rounds of cuts must close for cutting to go on. */
const HEADWAY = { root: 0.001, node: 0.03 };
/** The share of the work that goes on looking for better tours. */
const HEURISTIC_SHARE = 0.1;

/** A decision is 2 * column + value. A node has its own and those of its ancestors. */
interface Node {
  readonly parent: Node | null;
  readonly decisions: number[];
  readonly bound: number;
}

export interface SearchContext {
  readonly atlas: Atlas;
  readonly local: LocalSearch;
  readonly budget: Budget;
  readonly seed: number;
  /** Is the gap as small as was asked? */
  readonly isCloseEnough: () => boolean;
}

export class Search {
  readonly relaxation: Relaxation;
  nodes = 0;
  private readonly context: SearchContext;
  private readonly brancher: Brancher;
  private heuristicWork = 0;

  constructor(context: SearchContext) {
    this.context = context;
    this.relaxation = new Relaxation(context.atlas, context.budget, context.seed);
    this.brancher = new Brancher(this.relaxation.simplex);
  }

  /** Raises `atlas.floor` until it passes the cutoff. Otherwise says what stopped it. */
  run(): Limit | null {
    const { atlas, budget, local } = this.context;
    const root = this.solveRoot();
    if (root === null) return this.stop() ?? (atlas.floor > atlas.cutoff ? null : "size");
    this.followSolution();
    local.iterate(10 * atlas.n);
    if (atlas.floor > atlas.cutoff) return null;
    const { legs, least } = this.smallestLegs(atlas.cutoff - root, MAX_LEGS);
    const outside = root + Math.max(0, least);
    this.relaxation.setLegs(legs);

    const open: Node[] = [{ parent: null, decisions: [], bound: atlas.floor }];
    for (let diving: boolean = true; ; ) {
      const lowest = open.reduce((best, node, i) => (node.bound <= open[best].bound ? i : best), 0);
      budget.spend(10 * open.length);
      atlas.floor = Math.max(atlas.floor, Math.min(outside, open[lowest]?.bound ?? Infinity));
      if (atlas.floor > atlas.cutoff) return null;
      if (open.length === 0 || open[lowest].bound > atlas.cutoff) return "size";
      const limit = this.stop();
      if (limit) return limit;
      const [node] = open.splice(diving || open.length > MAX_OPEN_NODES ? -1 : lowest, 1);
      const children: Node[] = node.bound > atlas.cutoff ? [] : this.expand(node);
      open.push(...children);
      diving = children.length > 0;
    }
  }

  private stop(): Limit | null {
    const { atlas, budget, isCloseEnough } = this.context;
    return atlas.floor > atlas.cutoff ? null : (budget.limit() ?? (isCloseEnough() ? "gap" : null));
  }

  /** The bound of the final duals over all legs; null when there is nothing left to search, or no way to. */
  private solveRoot(): number | null {
    const { relaxation } = this;
    const { atlas } = this.context;
    relaxation.setLegs(this.firstLegs());
    for (;;) {
      const { bound } = relaxation.tighten(HEADWAY.root);
      const known = new Set(relaxation.legs);
      const missing: [leg: number, reduced: number][] = [];
      let [charge, others] = [0, 0];
      relaxation.priceAll((leg, reduced) => {
        if (reduced >= 0 && others > 0) return;
        if (known.has(leg)) return;
        others++;
        charge += Math.min(0, reduced);
        if (reduced < 0 && missing.length < 10 * MAX_LEGS) missing.push([leg, reduced]);
      });
      if (bound === Infinity && others > 0) return null;
      atlas.floor = Math.max(atlas.floor, bound + charge * (1 + 1e-9));
      if (atlas.floor > atlas.cutoff || this.stop()) return null;
      if (missing.length === 0 || known.size >= MAX_LEGS) return bound + charge * (1 + 1e-9);
      const added = missing.sort((a, b) => a[1] - b[1]).slice(0, 2 * atlas.n);
      relaxation.setLegs([...known, ...added.map(([leg]) => leg)]);
    }
  }

  /** The best tour keeps the relaxation feasible. Without one, only many legs are likely to. */
  private firstLegs(): number[] {
    const { atlas, budget } = this.context;
    if (!atlas.best) return this.smallestLegs(Infinity, MAX_LEGS).legs;
    const legs = atlas.legsOf(atlas.best);
    for (let place = 0; place < atlas.n; place++) {
      for (const to of atlas.nearest(place, FIRST_NEIGHBOURS, "to")) legs.push(atlas.legOf(place, to));
      for (const from of atlas.nearest(place, FIRST_NEIGHBOURS, "from")) legs.push(atlas.legOf(from, place));
    }
    budget.spend(30 * atlas.n ** 2);
    return legs.filter((leg) => atlas.reduced[leg] <= 2 * Math.abs(atlas.length) + atlas.resolution);
  }

  /**
   * Up to `most` legs with a reduced cost up to `gap`, and the least reduced cost among those left out for want of
   * room.
   */
  private smallestLegs(gap: number, most: number): { legs: number[]; least: number } {
    const kept: [leg: number, reduced: number][] = [];
    let least = Infinity;
    const trim = (): void => {
      if (kept.length <= most) return;
      least = kept.sort((a, b) => a[1] - b[1])[most][1];
      this.context.budget.spend(200 * kept.length);
      kept.length = most;
    };
    this.relaxation.priceAll((leg, reduced) => {
      if (reduced <= gap && reduced < least && kept.push([leg, reduced]) >= 2 * most) trim();
    });
    trim();
    return { legs: kept.map(([leg]) => leg), least };
  }

  /** Builds a tour along the legs that the relaxation uses most. If those are a tour, it is that one or a better. */
  private followSolution(): void {
    const { atlas, local } = this.context;
    local.start(new Map(this.relaxation.usage().map(([from, to, value]) => [atlas.legOf(from, to), value])));
  }

  /** The children of a node, the more promising last. */
  private expand(node: Node): Node[] {
    const { relaxation } = this;
    const { atlas, budget, local } = this.context;
    const { lower, upper, values, capacity } = relaxation.simplex;
    const decide = (decision: number): void => {
      lower[capacity + (decision >> 1)] = upper[capacity + (decision >> 1)] = decision & 1;
    };
    this.nodes++;
    lower.fill(0, capacity);
    upper.fill(1, capacity);
    for (let above: Node | null = node; above; above = above.parent) above.decisions.forEach(decide);
    const { bound, solved } = relaxation.tighten(HEADWAY.node);
    if (bound > atlas.cutoff) return [];

    const free: number[] = [];
    for (let v = capacity; v < values.length; v++) if (lower[v] < upper[v]) free.push(v);
    const fractional = solved ? free.filter((v) => Math.min(values[v], 1 - values[v]) > 10 * VALUE_TOLERANCE) : [];
    const isDue = this.heuristicWork < HEURISTIC_SHARE * budget.work;
    if (fractional.length === 0 || isDue) {
      const before = budget.work;
      this.followSolution();
      if (isDue) local.iterate(atlas.n);
      this.heuristicWork += budget.work - before;
    }
    const { cutoff } = atlas;
    if (bound > cutoff) return [];
    if (free.length === 0) return solved || !budget.over() ? [] : [node];

    const { reduced } = relaxation.simplex.safeBound();
    const settled = new Set(free.filter((v) => bound + Math.abs(reduced[v]) * (1 - 1e-9) > cutoff));
    const decisions = Array.from(settled, (v) => 2 * (v - capacity) + Number(reduced[v] < 0));
    decisions.forEach(decide);
    budget.spend(20 * values.length);
    const parent = { parent: node, decisions, bound: Math.max(bound, node.bound) };
    const undecided = (fractional.length > 0 ? fractional : free).filter((v) => !settled.has(v));
    if (undecided.length === 0) return [parent];
    const { variable, first } =
      fractional.length > 0
        ? this.brancher.choose(undecided, cutoff)
        : { variable: undecided.find((v) => values[v] > 0.5) ?? undecided[0], first: 1 };
    return [1 - first, first].map((value) => ({
      parent,
      decisions: [2 * (variable - capacity) + value],
      bound: parent.bound,
    }));
  }
}

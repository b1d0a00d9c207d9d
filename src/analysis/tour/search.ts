/**
 * Proves a tour optimal by branch and cut (Padberg and Rinaldi, 1991), on the solver's own simplex method and search.
 *
 * The root prices every leg, so its bound holds for all tours. Only the legs whose reduced cost is within the gap can
 * improve on the best tour, and the search goes on among those; if they are too many, among the smallest, and the bound
 * is held at what any other would cost. As with assemblies, part of the gap is searched first, and then more.
 */

import type { Limit } from "../../problem/answer.ts";
import { atOnce, type Paced } from "../../problem/paced.ts";
import type { Budget } from "../../solver/budget.ts";
import { Relaxation, type Separator } from "../../solver/linear/relaxation.ts";
import type { SimplexStart } from "../../solver/linear/simplex.ts";
import { justAbove } from "../../solver/proof/gate.ts";
import { Sum, sumDown, sumUp } from "../../solver/proof/sums.ts";
import { FRACTION_TOLERANCE, ROUNDING } from "../../solver/proof/tolerances.ts";
import { newFrontier, pacedSearch, type TreeOutcome } from "../../solver/search/tree.ts";
import { searchStart } from "../../solver/search/widening.ts";
import type { Usage } from "./cuts.ts";
import type { Legs } from "./legs.ts";
import type { LocalSearch } from "./local-search.ts";
import { priceLegs, type TourCut, TourProgram } from "./program.ts";

const KICKS_PER_PLACE = 10;
const FIRST_NEIGHBOURS = 5;
const MAX_LEGS = 20_000;
/** The share of the gap that three rounds of cuts must close for cutting at the root to go on. */
const ROOT_HEADWAY = 0.001;
/** The share of the work that goes on looking for better tours. */
const HEURISTIC_SHARE = 0.1;
/** The shares of the gap that are searched in turn. */
const WIDENINGS = [0.5, 0.75, 1];
const TRIALS = { candidates: 6, pivots: 25 };

export interface SearchContext {
  readonly legs: Legs;
  readonly local: LocalSearch;
  readonly budget: Budget;
  readonly seed: number;
  readonly maxBytes: number;
  /** Is the gap as small as was asked? */
  readonly isCloseEnough: () => boolean;
}

/** What the root leaves: constants for its rows and cuts, and the bound that they prove over all legs. */
interface Root {
  readonly bound: number;
  readonly constants: Float64Array;
  readonly cuts: readonly TourCut[];
  readonly basis: SimplexStart["basis"];
  readonly usage: readonly Usage[];
}

export class TourSearch {
  readonly counts = { nodes: 0, pivots: 0, cuts: 0 };
  private readonly context: SearchContext;
  private heuristicWork = 0;

  constructor(context: SearchContext) {
    this.context = context;
  }

  /** Raises the dual bound until it passes the cutoff. Otherwise says what stopped it. */
  *run(): Paced<Limit | null> {
    const { legs, local } = this.context;
    const root = yield* this.solveRoot();
    if (root && !this.isOver()) {
      this.follow(root.usage);
      yield* local.iterate(KICKS_PER_PLACE * legs.n);
      for (const share of legs.best ? WIDENINGS : [1]) {
        const outcome = this.isOver() ? null : yield* this.widen(root, share);
        if (outcome !== "exhausted") break;
      }
    }
    return legs.isSettled ? null : (this.context.budget.limit() ?? (this.context.isCloseEnough() ? "gap" : "size"));
  }

  private isOver(): boolean {
    const { legs, budget, isCloseEnough } = this.context;
    return legs.isSettled || budget.over() || isCloseEnough();
  }

  private startFrom(earlier: Pick<Root, "constants" | "basis"> | null): SimplexStart {
    const { legs, seed, maxBytes } = this.context;
    const { constants = new Float64Array(), basis = null } = earlier ?? {};
    return searchStart({ constants, basis, seed, maxBytes, denseRows: 0, resolution: legs.resolution, units: legs.n });
  }

  private separator(tour: TourProgram, onSolution?: (usage: Usage[]) => void): Separator {
    return (simplex, stalled) => {
      const usage = tour.usage(simplex.counts());
      const isWhole = usage.every(([, , value]) => value > 1 - FRACTION_TOLERANCE);
      const cuts = stalled && !isWhole ? [] : tour.violatedCuts(usage);
      this.counts.cuts += cuts.length;
      if (cuts.length === 0) onSolution?.(usage);
      return cuts;
    };
  }

  /** Null when there is nothing left to search, or no way to. */
  private *solveRoot(): Paced<Root | null> {
    const { legs, budget } = this.context;
    for (let columns = this.firstLegs(), root: Root | null = null; ; ) {
      yield budget.lap();
      const tour = new TourProgram(legs, columns, budget);
      const cuts: TourCut[] = root?.cuts.map((cut) => tour.stated(cut)) ?? [];
      const relaxation = new Relaxation(tour.program, cuts, this.startFrom(root), budget);
      const tightening = { separate: this.separator(tour), headway: ROOT_HEADWAY, maxRounds: 10 * legs.n };
      const { bound } = yield* relaxation.tightenPaced(legs.cutoff, tightening);
      const { simplex } = relaxation;
      this.counts.pivots += relaxation.pivots;
      if (simplex.tooLarge) return null;
      const priced = { constants: simplex.constants(), cuts };
      const { missing, others, charge } = this.priceOthers(priced, new Set(columns));
      if (bound === Infinity && others > 0) return null;
      const overall = bound < Infinity ? sumDown(Math.min(bound, simplex.safeBound()), charge) : bound;
      legs.raiseDualBound(overall);
      if (this.isOver()) return null;
      root = { ...priced, bound: overall, basis: simplex.basis(), usage: tour.usage(simplex.counts()) };
      if (missing.length === 0 || columns.length >= MAX_LEGS) return root;
      const added = missing.sort((a, b) => a[1] - b[1]).slice(0, 2 * legs.n);
      columns = [...columns, ...added.map(([leg]) => leg)];
    }
  }

  /** The negative legs that are not `known`, and what they can take off the bound; and is there any other at all? */
  private priceOthers(
    priced: Pick<Root, "constants" | "cuts">,
    known: ReadonlySet<number>,
  ): { missing: [leg: number, reduced: number][]; others: number; charge: number } {
    const error = pricingError(priced);
    const missing: [number, number][] = [];
    const charge = new Sum();
    let others = 0;
    priceLegs(this.context.legs, priced, this.context.budget, (leg, reduced) => {
      if ((reduced >= error && others > 0) || known.has(leg)) return;
      others++;
      if (reduced < error) charge.add(Math.min(0, reduced) * (1 + ROUNDING) - error);
      if (reduced < error && missing.length < 10 * MAX_LEGS) missing.push([leg, reduced]);
    });
    return { missing, others, charge: charge.atLeast };
  }

  /** The best tour keeps the relaxation feasible. Without one, only many legs are likely to. */
  private firstLegs(): number[] {
    const { legs, budget } = this.context;
    if (!legs.best) return this.smallestLegs({ constants: new Float64Array(2 * legs.n), cuts: [] }, Infinity).columns;
    const columns = legs.legsOf(legs.best);
    const own = columns.length;
    for (let place = 0; place < legs.n; place++) {
      for (const to of legs.nearest(place, FIRST_NEIGHBOURS, "to")) columns.push(legs.legOf(place, to));
      for (const from of legs.nearest(place, FIRST_NEIGHBOURS, "from")) columns.push(legs.legOf(from, place));
    }
    budget.spend(30 * legs.n ** 2);
    return [
      ...new Set(
        columns.filter((leg, j) => j < own || legs.reduced[leg] <= 2 * Math.abs(legs.length) + legs.resolution),
      ),
    ];
  }

  /** Up to `MAX_LEGS` legs with a reduced cost up to `gap`, and the least reduced cost among the others. */
  private smallestLegs(priced: Pick<Root, "constants" | "cuts">, gap: number): { columns: number[]; least: number } {
    const { legs, budget } = this.context;
    const kept: [leg: number, reduced: number][] = [];
    let least = Infinity;
    const trim = (): void => {
      if (kept.length <= MAX_LEGS) return;
      least = Math.min(least, kept.sort((a, b) => a[1] - b[1])[MAX_LEGS][1]);
      budget.spend(200 * kept.length);
      kept.length = MAX_LEGS;
    };
    priceLegs(legs, priced, budget, (leg, reduced) => {
      if (reduced > gap || reduced >= least) least = Math.min(least, reduced);
      else if (kept.push([leg, reduced]) >= 2 * MAX_LEGS) trim();
    });
    trim();
    return { columns: kept.map(([leg]) => leg), least };
  }

  /** Builds a tour along the legs that the relaxation uses most. If those are a tour, it is that one or a better. */
  private follow(usage: readonly Usage[]): void {
    const { legs, local } = this.context;
    local.start(new Map(usage.map(([from, to, value]) => [legs.legOf(from, to), value])));
  }

  /** Searches every tour within `share` of the gap. */
  private *widen(root: Root, share: number): Paced<TreeOutcome> {
    const { legs, local, budget } = this.context;
    const limit = share < 1 ? root.bound + share * (legs.cutoff - root.bound) : legs.cutoff;
    const error = pricingError(root);
    const gap = limit < Infinity ? sumUp(limit, -root.bound) : Infinity;
    const { columns, least } = this.smallestLegs(root, gap * (1 + 4 * ROUNDING) + 2 * error);
    const tour = new TourProgram(legs, columns, budget);
    const improve = (usage: Usage[]): void => {
      if (this.heuristicWork >= HEURISTIC_SHARE * budget.work) return;
      const before = budget.work;
      this.follow(usage);
      atOnce(local.iterate(legs.n));
      this.heuristicWork += budget.work - before;
    };
    const goal = {
      cutoff: (): number => (this.isOver() ? -Infinity : Math.min(limit, legs.cutoff)),
      separate: this.separator(tour, improve),
      offer(counts: Float64Array): void {
        const order = tour.tourOf(counts);
        if (order) legs.offer(order);
      },
    };
    const frontier = newFrontier(root.cuts.map((cut) => tour.stated(cut)));
    const options = { start: this.startFrom(root), allowance: Infinity, trials: TRIALS };
    const outcome = yield* pacedSearch(tour.program, goal, frontier, options, budget);
    this.counts.nodes += frontier.nodes;
    this.counts.pivots += frontier.pivots;
    if (outcome !== "exhausted" || this.isOver()) return "paused";
    const outside = least < Infinity ? sumDown(root.bound, Math.max(0, least * (1 - ROUNDING) - error)) : Infinity;
    const searched = Math.min(limit, legs.cutoff, frontier.cutoff);
    legs.raiseDualBound(
      columns.length < MAX_LEGS ? justAbove(legs.grain, searched) : Math.min(outside, justAbove(legs.grain, searched)),
    );
    return outcome;
  }
}

/** Absolute: how far rounding can have moved the charge on a leg, which no more than all the constants make up. */
function pricingError({ constants, cuts }: Pick<Root, "constants" | "cuts">): number {
  const first = constants.length - cuts.length;
  let [size, terms] = [2 * constants.subarray(0, first).reduce((most, u) => Math.max(most, Math.abs(u)), 0), 2];
  for (const [c, { sets }] of cuts.entries()) {
    if (constants[first + c] !== 0)
      [size, terms] = [size + sets.length * Math.abs(constants[first + c]), terms + sets.length];
  }
  return ROUNDING * terms * size;
}

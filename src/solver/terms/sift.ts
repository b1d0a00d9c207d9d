/** Answers a sift from the terms, one member of a root dimension at a time, and says what it left unexplored. */
import type { Model } from "../../problem/model.ts";
import type { Budget } from "../budget.ts";
import { STEP_WORK } from "../run.ts";
import type { Sifted, SiftQuery } from "../sources/queries.ts";
import { Keeper, type Kept, sharesOf, type Walker } from "./keeper.ts";
import { SpanWalker } from "./neighbours.ts";
import { pairingsOf } from "./pairs.ts";
import { summandsOf } from "./summands.ts";
import { TermWalker } from "./walk.ts";

const WORK_PER_KEPT = 300;

/** Goes through the members of a root with one walker, giving each an equal part of the work that is left. */
class Sweep {
  readonly keeper: Keeper;
  readonly walker: Walker;
  private readonly root: number;
  private readonly size: number;
  private readonly budget: Budget;
  private charged = 0;
  isCutShort = false;

  constructor(model: Model, query: SiftQuery, root: number, budget: Budget) {
    const [{ span }, shares, { factor }] = [summandsOf(model), sharesOf(model, query), query.scale];
    this.walker = span
      ? new SpanWalker(span, root, shares, factor)
      : new TermWalker(model, root, shares, pairingsOf(model, budget).constants, factor);
    this.keeper = new Keeper(model, query);
    [this.root, this.size, this.budget] = [root, model.shape.sizes[root], budget];
  }

  /** `after` is told, for each member, the least that the cells which were left unexplored can have. */
  run(allowance: number, after: (index: number, unexplored: number) => void): void {
    const { walker, keeper, budget, size } = this;
    const end = walker.work + keeper.work + allowance;
    for (let index = 0; index < size; index++) {
      const done = walker.work + keeper.work;
      budget.spend(done - this.charged);
      this.charged = done;
      keeper.offerCorrected(this.root, index);
      const workStop = done >= end || budget.over() ? 0 : done + Math.min(STEP_WORK, (end - done) / (size - index));
      const unexplored = walker.walk(index, keeper, workStop);
      this.isCutShort ||= unexplored < keeper.limit - 4 * walker.margin;
      after(index, unexplored - 2 * walker.margin);
    }
  }

  /** Each member's best `quota` cells. `floors` gets the least that any other cell of each member can have. */
  each(quota: number, below: number, allowance: number, found: Kept[], floors?: Float64Array): void {
    const { keeper, walker } = this;
    keeper.begin(quota, below, walker.margin);
    this.run(allowance, (index, unexplored) => {
      if (floors) floors[index] = Math.min(unexplored, keeper.floor);
      keeper.takeInto(found);
      keeper.begin(quota, below, walker.margin);
    });
  }
}

/** It spends about `allowance` beyond a pass over the tables. */
export function siftTerms(model: Model, query: SiftQuery, budget: Budget, allowance: number): Sifted {
  const { starts, sizes, memberCount } = model.shape;
  const { keep, below, scale, constants } = query;
  const isWhole =
    scale.whole &&
    Number.isInteger(query.common ?? 0) &&
    constants.every((constant) => Math.ceil(constant) === constant);
  const sure = (floor: number): number => (isWhole ? Math.ceil(floor) + 0 : floor);
  let found: Kept[] = [];
  if ("perMember" in keep) {
    const floors = new Float64Array(memberCount).fill(Infinity);
    const roots = [...sizes.keys()].filter((d) => keep.perMember[d] > 0);
    let isCutShort = false;
    for (const d of roots) {
      const sweep = new Sweep(model, query, d, budget);
      sweep.each(keep.perMember[d], below, allowance / roots.length, found, floors.subarray(starts[d], starts[d + 1]));
      isCutShort ||= sweep.isCutShort;
    }
    return { ...distinct(found, budget), floors: floors.map(sure), isCutShort };
  }

  // The members' own best cells give a first limit, so that the walk for the best of all prunes from its start.
  const sweep = new Sweep(model, query, 0, budget);
  const open = constants.subarray(0, sizes[0]).filter(Number.isFinite).length;
  sweep.each(Math.ceil(keep.overall / Math.max(1, open)), below, allowance / 2, found);
  const limit = found.sort(byReduced)[keep.overall - 1]?.reduced;
  sweep.keeper.begin(keep.overall, limit === undefined ? below : limit - 2 * sweep.walker.margin, sweep.walker.margin);
  let floor = Infinity;
  sweep.run(allowance / 2, (_, unexplored) => {
    floor = Math.min(floor, unexplored);
  });
  floor = Math.min(floor, sweep.keeper.floor);
  sweep.keeper.takeInto(found);
  found = found.sort(byReduced);
  return { ...distinct(found, budget, keep.overall), floor: sure(floor) };
}

const byReduced = (a: Kept, b: Kept): number => a.reduced - b.reduced || a.cell - b.cell;

function distinct(found: readonly Kept[], budget: Budget, most: number = Infinity): Sifted {
  const seen = new Set<number>();
  const kept = found.filter(({ cell }) => seen.size < most && seen.size < seen.add(cell).size);
  budget.spend(WORK_PER_KEPT * found.length);
  const [cells, scores, reduced] = [0, 1, 2].map(() => new Float64Array(kept.length));
  for (let j = 0; j < kept.length; j++) {
    cells[j] = kept[j].cell;
    scores[j] = kept[j].score;
    reduced[j] = kept[j].reduced;
  }
  return { cells, scores, reduced };
}

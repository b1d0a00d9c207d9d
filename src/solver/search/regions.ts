/**
 * Gaps add across independent parts of a problem, but search trees multiply. In a large sparse problem the fractions lie
 * in a few small spots, so each spot is searched by itself, as a *region* of rows. The rows outside the regions keep their
 * constants and are no longer enforced; regions then share no row, and their optima add up to a bound.
 *
 * If the regions' solutions fit what the relaxation chose elsewhere, the whole meets that bound. If not, the rows where
 * they clash join the regions, and those that grew are searched again (Savchynskyy and others, 2013). Regions only grow,
 * so this ends, at worst with one region for each independent block.
 */
import type { Budget } from "../budget.ts";
import {
  activities,
  boundingSetSum,
  Cutter,
  type Part,
  type Program,
  pickFrom,
  reducedCosts,
} from "../linear/program.ts";
import { below, Sum, sumUp } from "../proof/sums.ts";
import { splitIntoBlocks } from "../simplify/blocks.ts";
import { fill, type Hubs } from "../simplify/hubs.ts";
import { newProgress, type Progress, type Subproblem, Widening } from "./widening.ts";

/** Plain data. A region is known by its first row and its size, since it can only grow. */
export interface Region {
  readonly firstRow: number;
  readonly size: number;
  readonly progress: Progress;
  /** Counts by column of the region. */
  best: { readonly counts: Float64Array; readonly cost: number } | null;
  tooLarge?: true;
}

/** Plain data. */
export interface Regions {
  /** By row: 1 in a region. */
  readonly marked: Uint8Array;
  regions: Region[];
}

export interface Layout extends Subproblem {
  /** The relaxation's counts. */
  readonly counts: Float64Array;
  readonly hubs: Hubs;
}

/** Regions that are left to other searchers. */
export interface OpenRegions {
  readonly sub: Subproblem;
  readonly marked: Uint8Array;
  readonly regions: readonly Region[];
}

export interface Round {
  readonly dualBound: number;
  /** Counts on every column, once each region has a solution. They need not meet the rows. */
  readonly counts: Float64Array | null;
  /** "grown" when rows have joined; "settled" when all fits; "crowded" when one region has most of the program. */
  readonly outcome: "paused" | "grown" | "settled" | "crowded" | "too large";
  readonly nodes: number;
  readonly pivots: number;
}

/** A region with this share of its block's columns takes in the rest, which spares growing to it. */
const CROWDED = 0.5;
/** A region with no more columns is searched without widening. */
const FEW_COLUMNS = 300;

/** Marks the rows of the fractional counts. */
export function firstRegions({ program, counts, hubs }: Pick<Layout, "program" | "counts" | "hubs">): Regions {
  const marked = new Uint8Array(program.upper.length);
  for (let j = 0; j < counts.length; j++) if (!Number.isInteger(counts[j])) markColumn(program, j, marked, hubs);
  return { marked, regions: [] };
}

function markColumn({ starts, rows }: Program, column: number, marked: Uint8Array, { kept }: Hubs): void {
  for (let e = starts[column]; e < starts[column + 1]; e++) marked[rows[e]] |= kept[rows[e]];
}

/**
 * Takes off the costs what needs no search: all of the constant of a row that is not enforced, and the whole part of that
 * of an enforced row whose total is fixed. What is left is small, however large the scores.
 */
export function shiftCosts(sub: Subproblem, enforced: Uint8Array | null): { shifted: Subproblem; base: Sum } {
  const { program, constants, whole } = sub;
  const shift = constants.map((constant, row) => {
    if (enforced && !enforced[row]) return constant;
    return program.lower[row] < program.upper[row] ? 0 : whole ? Math.round(constant) : constant;
  });
  const rest = constants.map((constant, row) => constant - shift[row]);
  const shifted = { ...sub, program: { ...program, costs: reducedCosts(program, shift) }, constants: rest };
  return { shifted, base: boundingSetSum(program, shift) };
}

/** Searches every region that is still open, sharing out `allowance`, and joins their solutions. */
export function searchRegions(
  layout: Layout,
  state: Regions,
  allowance: number,
  budget: Budget,
  deal?: (open: OpenRegions) => void,
): Round {
  const { program } = layout;
  const { parts, partOf } = splitIntoBlocks(program, state.marked);
  budget.spend(25 * program.rows.length + 40 * program.upper.length);
  const round = { dualBound: -Infinity, counts: null, nodes: 0, pivots: 0 };
  if (parts.some(({ columns }) => columns.length > CROWDED * partOf.length) && parts.length === 1) {
    return { ...round, outcome: "crowded" };
  }
  if (fillCrowdedBlocks(layout, parts, state.marked)) return { ...round, outcome: "grown" };

  const { shifted, base } = shiftCosts(layout, state.marked);
  const { costs } = shifted.program;
  for (let j = 0; j < costs.length; j++) if (partOf[j] < 0 && costs[j] < 0) base.add(costs[j], program.ranges[j]);
  const earlier = new Map(state.regions.map((region) => [region.firstRow, region]));
  state.regions = parts.map(({ rows }) => {
    const known = earlier.get(rows[0]);
    return known?.size === rows.length
      ? known
      : { firstRow: rows[0], size: rows.length, progress: newProgress(), best: null };
  });

  const searcher = new RegionSearch(shifted, budget);
  const isOpen = (region: Region): boolean => searcher.isOpen(region);
  // A region is dealt out only once it has outlasted a first try here.
  const hard = state.regions.filter((region) => isOpen(region) && region.progress.work > 0);
  const dealt = new Set(deal && hard.length > 1 ? hard : []);
  const workStop = budget.work + allowance;
  let waiting = state.regions.filter(isOpen).length - dealt.size;
  for (const [r, region] of state.regions.entries()) {
    if (isOpen(region) && !dealt.has(region)) {
      const { nodes, pivots } = region.progress;
      const share = (4 * (workStop - budget.work)) / waiting--;
      searcher.advance(region, parts[r], share, allowance);
      round.nodes += region.progress.nodes - nodes;
      round.pivots += region.progress.pivots - pivots;
    }
    if (region.tooLarge) return { ...round, outcome: "too large" };
    if (region.progress.dualBound === Infinity && !region.best)
      return { ...round, dualBound: Infinity, outcome: "settled" };
    base.add(below(Math.min(region.progress.dualBound, region.best?.cost ?? Infinity)));
  }
  const dualBound = base.atLeast;
  if (dealt.size > 0) deal?.({ sub: layout, marked: state.marked, regions: hard });
  if (state.regions.some(({ best }) => !best)) return { ...round, dualBound, outcome: "paused" };

  const counts = layout.counts.slice();
  for (const [r, { columns }] of parts.entries()) {
    for (let c = 0; c < columns.length; c++) counts[columns[c]] = state.regions[r].best?.counts[c] ?? 0;
  }
  const fillers = layout.hubs.fillers.filter(({ column }) => partOf[column] < 0);
  const totals = fill(program, fillers, counts);
  if (state.regions.some(isOpen)) return { ...round, dualBound, counts, outcome: "paused" };
  const grown = markClashes(layout, totals, state.marked, searcher.resolution);
  return { ...round, dualBound, counts, outcome: grown ? "grown" : "settled" };
}

/** Searches single regions of a subproblem whose costs have been shifted. */
export class RegionSearch {
  /** The regions' shares of the resolution must not add up to all of it. */
  readonly resolution: number;
  private readonly shifted: Subproblem;
  private readonly budget: Budget;
  private readonly cutter: Cutter;

  constructor(shifted: Subproblem, budget: Budget) {
    this.shifted = shifted;
    this.budget = budget;
    this.cutter = new Cutter(shifted.program);
    this.resolution = shifted.resolution / (4 * shifted.program.upper.length);
  }

  isOpen({ progress, best }: Region): boolean {
    return progress.dualBound < Infinity && !(best && progress.dualBound > sumUp(best.cost, -this.resolution));
  }

  /** For about `share` work, or as much as a region of its size needs to get anywhere; but for no more than `most`. */
  advance(region: Region, part: Part, share: number, most: number): void {
    const { shifted, budget } = this;
    const program = this.cutter.cut(part);
    const whole = program.costs.every(Number.isInteger);
    const sub = {
      ...shifted,
      program,
      constants: pickFrom(shifted.constants, part.rows),
      whole,
      resolution: whole ? 1 : this.resolution,
      firstColumns: program.costs.length <= FEW_COLUMNS ? Infinity : 1.5 * region.size,
      units: region.size,
    };
    const widening = new Widening(sub, region.progress, budget);
    const cutoff = (): number => (region.best ? sumUp(region.best.cost, -sub.resolution) : Infinity);
    const offer = (columns: Int32Array, own: Float64Array): void => {
      const counts = new Float64Array(program.costs.length);
      for (let c = 0; c < columns.length; c++) counts[columns[c]] = own[c];
      const cost = checkedCost(program, counts, budget);
      if (cost < (region.best?.cost ?? Infinity)) region.best = { counts, cost };
    };
    const workStop = budget.work + Math.min(most, Math.max(share, 3000 * program.rows.length));
    while (this.isOpen(region) && !region.tooLarge && !budget.over(workStop)) {
      if (widening.advance({ cutoff, offer }, workStop - budget.work) === "too large") region.tooLarge = true;
    }
  }
}

/** What whole counts cost, never rounded up. Infinity if they break a range or a row. */
export function checkedCost(program: Program, counts: Float64Array, budget: Budget): number {
  const cost = new Sum();
  for (let j = 0; j < counts.length; j++) {
    if (!(counts[j] >= 0 && counts[j] <= program.ranges[j])) return Infinity;
    if (counts[j] > 0) cost.add(program.costs[j], counts[j]);
  }
  budget.spend(1000 + 10 * counts.length);
  const fits = activities(program, counts).every(
    (total, row) => total >= program.lower[row] && total <= program.upper[row],
  );
  return fits ? cost.atLeast : Infinity;
}

/** Marks the whole of each block that one region has most of. Says whether that was news. */
function fillCrowdedBlocks({ program, hubs }: Layout, regions: readonly Part[], marked: Uint8Array): boolean {
  if (regions.every(({ columns }) => columns.length <= FEW_COLUMNS)) return false;
  const blocks = splitIntoBlocks(program, hubs.kept);
  let grown = false;
  for (const { columns } of regions) {
    const block = blocks.parts[blocks.partOf[columns[0]]];
    if (!block || columns.length <= CROWDED * block.columns.length) continue;
    for (const row of block.rows) grown ||= marked[row] === 0;
    for (const row of block.rows) marked[row] = 1;
  }
  return grown;
}

/**
 * Marks each row that is broken, or left short of the limit that its constant prices; and with it the rows of the
 * relaxation's groups there, which would be the next to break. Says whether there was any.
 */
function markClashes(layout: Layout, totals: Float64Array, marked: Uint8Array, resolution: number): boolean {
  const { program, constants, counts, hubs } = layout;
  const { lower, upper, starts, rows } = program;
  const clashes = marked.map((mark, row) => {
    const loss = constants[row] * (totals[row] - (constants[row] > 0 ? lower : upper)[row]);
    return Number(!mark && (totals[row] < lower[row] || totals[row] > upper[row] || loss > resolution));
  });
  for (let j = 0; j < counts.length; j++) {
    if (counts[j] === 0) continue;
    for (let e = starts[j]; e < starts[j + 1]; e++)
      if (clashes[rows[e]] && hubs.kept[rows[e]]) markColumn(program, j, marked, hubs);
  }
  // A hub comes back only when nothing else is amiss, since a clash elsewhere throws its total off too.
  const others = clashes.some((clash, row) => clash && hubs.kept[row]);
  for (let row = 0; row < marked.length; row++) if (hubs.kept[row] || !others) marked[row] |= clashes[row];
  return clashes.includes(1);
}

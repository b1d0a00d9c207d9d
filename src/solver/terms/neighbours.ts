/**
 * Lists the cells of least reduced cost between two lists of points, through a k-d tree over one of them.
 * A node of the tree has a box round its points and the least of their shares, which together bound all its cells.
 *
 * Where mass moves far, the shares fall as fast as the distance rises, and that bound is poor. So under squared distances
 * a node has a plane that lies below its shares, and the sum of the two is least at a point that can be written down.
 */
import { EARTH_RADIUS_KM } from "../../problem/metrics.ts";
import type { Span } from "../../problem/terms.ts";
import { ROUNDING } from "../proof/tolerances.ts";
import { type Keeper, reachOf, type Shares, type Walker } from "./keeper.ts";
import { LEAF_POINTS, type Tree, treeOf } from "./point-tree.ts";

/** Relative to the width of a box: points that lie closer along an axis give it no slope, which might be steep. */
const FLAT_SPREAD = 0.1;
/** Relative: distances on the sphere are bounded through chords, which round otherwise than the haversine does. */
const SPHERE_TOLERANCE = 1e-7;

export class SpanWalker implements Walker {
  readonly margin: number;
  work = 0;
  private readonly span: Span;
  private readonly root: number;
  private readonly tree: Tree;
  private readonly rootPoints: Float64Array;
  private readonly shares: Shares;
  /** From distances to costs. */
  private readonly factor: number;
  /** By node. */
  private readonly least: Float64Array;
  /** By node and axis, from the low corner of its box; null where the planes are level. */
  private readonly slopes: Float64Array | null;
  private readonly isManhattan: boolean;
  private readonly isRooted: boolean;
  private readonly isOnSphere: boolean;
  private readonly at = new Int32Array(2);

  constructor(span: Span, root: number, shares: Shares, factor: number) {
    const end = span.over.indexOf(root);
    [this.span, this.root, this.shares, this.factor] = [span, root, shares, factor * span.weight];
    this.isManhattan = span.distance === "manhattan";
    this.isRooted = span.distance === "euclidean" || span.distance === "mahalanobis";
    this.isOnSphere = span.distance === "haversine";
    this.tree = treeOf(span, 1 - end);
    this.rootPoints = treeOf(span, end).points;
    this.least = new Float64Array(this.tree.low.length / this.tree.axes);
    this.slopes =
      span.distance === "squared" && !span.round && this.factor > 0 ? new Float64Array(this.tree.low.length) : null;
    this.findLeast(1, 0, this.tree.order.length);
    this.margin =
      64 * span.axes * ROUNDING * (Math.abs(shares.rest) + reachOf(shares.byMember[0]) + reachOf(shares.byMember[1]));
    this.work = (this.slopes ? 200 : 20) * this.tree.order.length;
  }

  /** It always goes to the end, since a member has no more cells than the other list has points. */
  walk(index: number, keeper: Keeper): number {
    const own = this.shares.byMember[this.root][index] + this.shares.rest;
    this.at[this.root] = index;
    if (own + this.boundOf(1) < keeper.limit) this.visit(1, 0, this.tree.order.length, own, keeper);
    return Infinity;
  }

  private findLeast(node: number, from: number, to: number): number {
    const middle = (from + to) >> 1;
    let least = Infinity;
    if (to - from > LEAF_POINTS)
      least = Math.min(this.findLeast(2 * node, from, middle), this.findLeast(2 * node + 1, middle, to));
    else
      for (let i = from; i < to; i++) least = Math.min(least, this.shares.byMember[1 - this.root][this.tree.order[i]]);
    this.least[node] = this.slopes && least < Infinity ? this.fitPlane(node, from, to, this.slopes) : least;
    return least;
  }

  /** Each slope is fitted by least squares on its own. Returns the height at which the plane lies below every share. */
  private fitPlane(node: number, from: number, to: number, slopes: Float64Array): number {
    const { order, points, axes, low } = this.tree;
    const shares = this.shares.byMember[1 - this.root];
    for (let axis = 0, at = node * axes; axis < axes; axis++, at++) {
      let [count, sumX, sumY, sumXX, sumXY] = [0, 0, 0, 0, 0];
      for (let i = from; i < to; i++) {
        const x = points[order[i] * axes + axis] - low[at];
        const y = shares[order[i]];
        if (y === Infinity) continue;
        count++;
        sumX += x;
        sumY += y;
        sumXX += x * x;
        sumXY += x * y;
      }
      const spread = count * sumXX - sumX * sumX;
      slopes[at] =
        spread > FLAT_SPREAD * count * (this.tree.high[at] - low[at]) ** 2
          ? (count * sumXY - sumX * sumY) / spread || 0
          : 0;
    }
    let height = Infinity;
    for (let i = from; i < to; i++) {
      let rest = shares[order[i]];
      for (let axis = 0; axis < axes; axis++)
        rest -= slopes[node * axes + axis] * (points[order[i] * axes + axis] - low[node * axes + axis]);
      if (rest < height) height = rest;
    }
    return height;
  }

  private visit(node: number, from: number, to: number, own: number, keeper: Keeper): void {
    if (to - from <= LEAF_POINTS) {
      const { order } = this.tree;
      const shares = this.shares.byMember[1 - this.root];
      for (let i = from; i < to; i++) {
        const j = order[i];
        if (!(own + shares[j] + this.costToPoint(j) < keeper.limit)) continue;
        this.at[1 - this.root] = j;
        keeper.offer(this.at);
      }
      return;
    }
    const middle = (from + to) >> 1;
    const left = own + this.boundOf(2 * node);
    const right = own + this.boundOf(2 * node + 1);
    // Among ties, members start from different sides, or all would keep the same few partners.
    const isLeftFirst = left === right ? ((this.at[this.root] >> (31 - Math.clz32(node))) & 1) === 0 : left < right;
    if (isLeftFirst && left < keeper.limit) this.visit(2 * node, from, middle, own, keeper);
    if (right < keeper.limit) this.visit(2 * node + 1, middle, to, own, keeper);
    if (!isLeftFirst && left < keeper.limit) this.visit(2 * node, from, middle, own, keeper);
  }

  /** From the member in hand. */
  private costToPoint(point: number): number {
    const { rootPoints, isManhattan } = this;
    const { points, axes } = this.tree;
    let sum = 0;
    for (let axis = 0, own = this.at[this.root] * axes; axis < axes; axis++) {
      const difference = points[point * axes + axis] - rootPoints[own + axis];
      sum += isManhattan ? Math.abs(difference) : difference * difference;
    }
    this.work += 6 + 2 * axes;
    return this.costOf(sum, sum);
  }

  private boundOf(node: number): number {
    const { slopes, factor, rootPoints } = this;
    const { low, high, axes } = this.tree;
    if (!slopes) return this.least[node] + this.costToBox(node);
    if (this.span.within < Infinity && this.costToBox(node) === Infinity) return Infinity;
    let bound = this.least[node];
    for (let axis = 0, at = node * axes; axis < axes; axis++, at++) {
      const own = rootPoints[this.at[this.root] * axes + axis] - low[at];
      const free = own - slopes[at] / (2 * factor);
      const width = high[at] - low[at];
      const best = free < 0 ? 0 : Math.min(free, width);
      bound += factor * (own - best) * (own - best) + slopes[at] * best;
    }
    this.work += 8 + 5 * axes;
    return bound;
  }

  /** The least cost from the member in hand to any point of a node's box. */
  private costToBox(node: number): number {
    const { rootPoints, isManhattan } = this;
    const { low, high, axes } = this.tree;
    let near = 0;
    let far = 0;
    for (let axis = 0, at = node * axes, own = this.at[this.root] * axes; axis < axes; axis++, at++) {
      const under = low[at] - rootPoints[own + axis];
      const over = rootPoints[own + axis] - high[at];
      // Each is itself where positive, and otherwise zero. That takes no branch, and at most one is positive.
      const gap = (under + Math.abs(under) + (over + Math.abs(over))) / 2;
      near += isManhattan ? gap : gap * gap;
      if (this.factor < 0) far += isManhattan ? -Math.min(under, over) : Math.min(under, over) * Math.min(under, over);
    }
    this.work += 8 + 3 * axes;
    return this.costOf(near, far);
  }

  /** From the least and the greatest sum over the axes. Infinity if even the least is out of reach. */
  private costOf(nearSum: number, farSum: number): number {
    const { factor } = this;
    const { within, round } = this.span;
    let apart = this.distanceOf(nearSum, -SPHERE_TOLERANCE);
    if (apart > within) return Infinity;
    if (factor < 0) apart = Math.min(this.distanceOf(farSum, SPHERE_TOLERANCE), within);
    return factor * (round ? Math.floor(apart + 0.5) : apart);
  }

  private distanceOf(sum: number, leeway: number): number {
    return this.isRooted ? Math.sqrt(sum) : this.isOnSphere ? arcOf(sum) * (1 + leeway) + leeway : sum;
  }
}

function arcOf(squaredChord: number): number {
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(squaredChord) / 2));
}

/**
 * The supported trade-off curve of two criteria: the corners of the convex hull of all pairs of totals, on its good
 * side.
 *
 * Aneja and Nair's method (1979): between two known corners, solve with the weights that make them tie. Either that
 * finds a better point, which splits the stretch in two, or the stretch is an edge. The hull has finitely many corners.
 * The widest stretch goes first, so that a curve cut short is still evenly drawn.
 */

import { decimalPlaces } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Allowance } from "../allowance.ts";
import { tidy } from "../cells.ts";
import { blend, type Panel, totalsOf } from "./panel.ts";
import type { Curve } from "./schema.ts";

/** A pair of totals, each negated if need be so that less is better. */
type Point = readonly number[];

/** Relative to the totals: twice the solver's tolerance, within which a floating-point total is no better. */
const FLOAT_TOLERANCE = 2e-9;

/** `ends` are the totals of the two criteria's own solutions; `proved` says that those are corners. */
export function* tradeOff(
  panel: Panel,
  ends: number[][],
  proved: boolean,
  most: number,
  allowance: Allowance,
): Paced<Curve> {
  const { criteria } = panel;
  const turn = (totals: Point): number[] =>
    totals.map((total, c) => (criteria[c].sense === "min" ? total : -total) + 0);
  const normalOf = (a: Point, b: Point): number[] => {
    const places = decimalPlaces([...a, ...b]);
    return [tidy(a[1] - b[1], places), tidy(b[0] - a[0], places)];
  };
  /** Is `middle` on the good side of the line from `a` to `b`? */
  const bulges = (a: Point, middle: Point, b: Point): boolean => {
    const [p, q] = normalOf(a, b);
    const size = p * Math.abs(a[0]) + q * Math.abs(a[1]);
    const step = 10 ** -(2 * decimalPlaces([...a, ...middle, ...b]));
    return (
      p * (a[0] - middle[0]) + q * (a[1] - middle[1]) > (size < 2 ** 45 * step ? step / 2 : FLOAT_TOLERANCE * size)
    );
  };
  /** Drops the points that another beats or equals, and those that are no corner. */
  const hullOf = (points: Point[]): Point[] => {
    const hull: Point[] = [];
    for (const point of points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
      if (hull.length > 0 && point[1] >= hull[hull.length - 1][1]) continue;
      while (hull.length > 1 && !bulges(hull[hull.length - 2], hull[hull.length - 1], point)) hull.pop();
      hull.push(point);
    }
    return hull;
  };

  /** The first criterion's part of a pair of weights, as the composite takes them. */
  const shareOf = ([p, q]: number[]): number => (p * criteria[0].unit) / (p * criteria[0].unit + q * criteria[1].unit);

  let hull = hullOf(ends.map(turn));
  let complete = proved;
  /** The share at which each point was found, and at which each stretch was solved. */
  const foundAt = new Map(ends.map((totals, c) => [String(turn(totals)), 1 - c]));
  const tried = new Map<string, number>();
  for (;;) {
    const open = hull.slice(1).flatMap((b, i) => (tried.has(`${hull[i]};${b}`) ? [] : [[hull[i], b]]));
    if (open.length === 0) break;
    const area = ([a, b]: Point[]): number => (a[1] - b[1]) * (b[0] - a[0]);
    const [a, b] = open.reduce((widest, stretch) => (area(stretch) > area(widest) ? stretch : widest));
    const answer = allowance.spent() ? null : yield* allowance.answer(blend(panel, normalOf(a, b)), { share: 0.5 });
    allowance.budget.spend(20 * panel.masses.length + 500 * hull.length);
    const point = answer?.status === "optimal" ? turn(totalsOf(panel, answer.groups)) : null;
    const grown = point && hullOf([...hull, point]);
    if (!grown || grown.length > most) {
      complete = false;
      break;
    }
    tried.set(`${a};${b}`, shareOf(normalOf(a, b)));
    if (!foundAt.has(String(point))) foundAt.set(String(point), shareOf(normalOf(a, b)));
    hull = grown;
  }

  // Between the shares of its two edges, a corner is the only optimum.
  const edges = [1, ...hull.slice(1).map((b, i) => tried.get(`${hull[i]};${b}`)), 0];
  const points = hull.map((point, i) => {
    const known = [edges[i], edges[i + 1], foundAt.get(String(point))].filter((share) => share !== undefined);
    const share = (Math.min(...known) + Math.max(...known)) / 2;
    return { totals: turn(point), weights: [share, 1 - share] };
  });
  return { points, complete };
}

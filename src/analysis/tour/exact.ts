/** A small tour that doubles could not settle, in exact arithmetic: subtours are ruled out as the solutions show them. */
import { wholeMultiples } from "../../problem/numbers.ts";
import type { Budget } from "../../solver/budget.ts";
import { type Cut, FIRST_CUT_KEY, pickFrom, withCuts } from "../../solver/linear/program.ts";
import { solveExactly } from "../../solver/proof/exact-solver.ts";
import type { Legs } from "./legs.ts";
import { TourProgram } from "./program.ts";

const MAX_PLACES = 30;
const ALLOWANCE = 5e8;

/** `distances` are by leg, with less as better. Leaves `legs` as it was if the problem is too large or the work runs out. */
export function settleExactly(legs: Legs, distances: Float64Array, budget: Budget): void {
  const { n, symmetric, reduced } = legs;
  if (n > MAX_PLACES) return;
  const columns = [...reduced.keys()].filter(
    (leg) => reduced[leg] < Infinity && (!symmetric || Math.floor(leg / n) < leg % n),
  );
  const tour = new TourProgram(legs, columns, budget);
  const { multiples: costs } = wholeMultiples(pickFrom(distances, columns));
  const request = { costs, whole: true, solutions: 1, workStop: budget.work + ALLOWANCE };
  for (const cuts: Cut[] = []; ; ) {
    const [solution] = solveExactly(withCuts(tour.program, cuts), request, budget)?.solutions ?? [];
    if (!solution) return;
    const counts = Float64Array.from(solution.numerators, Number);
    const order = tour.tourOf(counts);
    if (order) {
      legs.offer(order, true);
      legs.provedExactly = true;
      return;
    }
    for (const cut of tour.violatedCuts(tour.usage(counts))) cuts.push({ ...cut, key: FIRST_CUT_KEY + cuts.length });
  }
}

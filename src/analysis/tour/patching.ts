/**
 * Karp's patching (1979), which turns an assignment of successors into a tour. It is at its best on one-way distances.
 */
import type { Budget } from "../../solver/budget.ts";
import type { Legs } from "./legs.ts";

/**
 * Joins the shortest cycle to another, by the cheapest exchange of two successors, until one is left. Changes
 * `successors`, and returns the places in order. The tour may have forbidden legs.
 */
export function patch({ n, reduced }: Legs, successors: Int32Array, budget: Budget): Int32Array {
  for (;;) {
    const [shortest, ...others] = cyclesOf(successors).sort((a, b) => a.length - b.length);
    if (others.length === 0) return Int32Array.from(shortest);
    const cost = (from: number, via: number): number => reduced[from * n + successors[via]];
    let [first, second, least] = [shortest[0], others[0][0], Infinity];
    for (const b of others.flat()) {
      for (const a of shortest) {
        const added = cost(a, b) + cost(b, a) - cost(a, a) - cost(b, b);
        if (added < least) [first, second, least] = [a, b, added];
      }
    }
    [successors[first], successors[second]] = [successors[second], successors[first]];
    budget.spend(n * (80 + 10 * shortest.length));
  }
}

function cyclesOf(successors: Int32Array): number[][] {
  const seen = new Uint8Array(successors.length);
  const cycles: number[][] = [];
  for (let start = 0; start < successors.length; start++) {
    const cycle: number[] = [];
    for (let place = start; !seen[place]; place = successors[place]) {
      seen[place] = 1;
      cycle.push(place);
    }
    if (cycle.length > 0) cycles.push(cycle);
  }
  return cycles;
}

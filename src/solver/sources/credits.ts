/**
 * Scores for staying unassigned. A total is what leaving everything unassigned would score, plus each cell's score less
 * that of its members. So a member has a *credit*, which comes off the cost of all its cells, and the engines know of
 * nothing else. Scores stay as given, and the answer adds them up anew.
 */
import { countsEveryCell, type Model } from "../../problem/model.ts";
import { hasVacancies, membersOf, NOBODY } from "../../problem/shape.ts";
import { Sum } from "../proof/sums.ts";
import { type CellSet, costOf, type Scale } from "./queries.ts";

export interface Credits {
  /** In costs. */
  readonly byMember: Float64Array;
  /** The sum of their magnitudes, each times its frequency. */
  readonly mass: number;
  /** The most that a cell's members take off its cost, and the most that they add. */
  readonly most: number;
  readonly least: number;
}

const known = new WeakMap<Model, { scale: Scale; credits: Credits }>();

/** Null where there are none, or scores are ignored. A scale for a model with credits has no offset. */
export function creditsOf(model: Model, scale: Scale): Credits | null {
  const { unassignedScores, frequencies, shape } = model;
  if (!unassignedScores || scale.factor === 0) return null;
  const last = known.get(model);
  if (last?.scale === scale) return last.credits;
  const byMember = unassignedScores.map((score) => (Number.isNaN(score) ? 0 : costOf(scale, score)));
  let [mass, most, least] = [0, 0, 0];
  for (let d = 0; d < shape.sizes.length; d++) {
    let [high, low] = [0, 0];
    for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
      mass += Math.abs(byMember[member]) * frequencies[member];
      high = Math.max(high, byMember[member]);
      low = Math.min(low, byMember[member]);
    }
    [most, least] = [most + high, least + low];
  }
  const credits = { byMember, mass, most, least };
  known.set(model, { scale, credits });
  return credits;
}

/** By cell: its cost, less the credits of its members. */
export function costsOf(model: Model, scale: Scale, { cells, scores }: CellSet): Float64Array {
  const costs = new Float64Array(scores.length);
  for (let j = 0; j < costs.length; j++) costs[j] = costOf(scale, scores[j]);
  const credits = creditsOf(model, scale)?.byMember;
  if (!credits) return costs;
  const [k, members] = [model.shape.sizes.length, membersOf(model.shape, cells)];
  for (let j = 0, i = 0; j < costs.length; j++) {
    for (let d = 0; d < k; d++, i++) if (members[i] !== NOBODY) costs[j] -= credits[members[i]];
  }
  return costs;
}

/** The first and the end of some rows that between them count every cell once. Their constants carry a scale's offset. */
export function offsetRows({ shape, sides, exact }: Model): [number, number] {
  const filled = exact.findIndex((isFilled, d) => isFilled && !hasVacancies(shape, d));
  const everyCell = shape.memberCount + sides.findLastIndex(countsEveryCell);
  return filled >= 0 ? [shape.starts[filled], shape.starts[filled + 1]] : [everyCell, everyCell + 1];
}

/** The cost of leaving everything unassigned. */
export function baseCost(model: Model, scale: Scale): Sum {
  const sum = new Sum();
  creditsOf(model, scale)?.byMember.forEach((credit, member) => {
    sum.add(credit, model.frequencies[member]);
  });
  return sum;
}

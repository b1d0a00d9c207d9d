/**
 * What is made best before the total. Each aim of a model has a *level*, which is the lower the better: the greatest use,
 * the least use negated, or the worst score (negated for `max`). The assemblies that reach given levels are those of a
 * plain model with narrower limits.
 */
import { type Aim, type Model, signOf } from "./model.ts";
import { membersOf, NOBODY } from "./shape.ts";

/** Counts on cells, in units. */
export interface Counted {
  readonly cells: Float64Array;
  readonly scores: Float64Array;
  readonly counts: Float64Array;
}

/** Relative to a frequency: what counts that were rounded may leave of it, though it is used up. */
const LEFT_OVER_TOLERANCE = 1e-11;

/** By member, in units. */
export function usesOf({ shape }: Model, { cells, counts }: Counted): Float64Array {
  const k = shape.sizes.length;
  const [uses, members] = [new Float64Array(shape.memberCount), membersOf(shape, cells)];
  for (let g = 0, i = 0; g < counts.length; g++) {
    for (let d = 0; d < k; d++, i++) if (members[i] !== NOBODY) uses[members[i]] += counts[g];
  }
  return uses;
}

/** By member: the units of its frequency that are not used. An unlimited member has none. */
export function unusedBy(model: Model, groups: Counted): Float64Array {
  const { frequencies, shape } = model;
  const left = usesOf(model, groups);
  const noise = !model.divisible && groups.counts.every(Number.isInteger) ? 0 : LEFT_OVER_TOLERANCE;
  for (let member = 0; member < left.length; member++) {
    const units = frequencies[member] - left[member];
    left[member] = units > noise * frequencies[member] ? units : 0;
  }
  for (const [d, free] of model.unlimited.entries()) if (free) left.fill(0, shape.starts[d], shape.starts[d + 1]);
  return left;
}

/** The groups' scores and counts, followed by those of what is left unused at a score. */
export function scoredParts(model: Model, groups: Counted): Omit<Counted, "cells"> {
  const { unassignedScores } = model;
  if (!unassignedScores) return groups;
  const left = unusedBy(model, groups);
  const isScored = (_: number, member: number): boolean => left[member] > 0 && !Number.isNaN(unassignedScores[member]);
  const join = (first: Float64Array, byMember: Float64Array): Float64Array => {
    const rest = byMember.filter(isScored);
    const joined = new Float64Array(first.length + rest.length);
    joined.set(first);
    joined.set(rest, first.length);
    return joined;
  };
  return { scores: join(groups.scores, unassignedScores), counts: join(groups.counts, left) };
}

/** The members that an even dimension compares: those that can be used at all. */
function comparedMembers({ shape, frequencies }: Model, dimension: number): number[] {
  const all = Array.from({ length: shape.sizes[dimension] }, (_, i) => shape.starts[dimension] + i);
  return all.filter((member) => frequencies[member] > 0);
}

/** -Infinity where there is nothing to measure. */
export function levelOf(model: Model, aim: Aim, groups: Counted): number {
  if (aim.kind === "worst") {
    return scoredParts(model, groups).scores.reduce((most, score) => Math.max(most, signOf(model) * score), -Infinity);
  }
  const [uses, sign] = [usesOf(model, groups), aim.kind === "greatest" ? 1 : -1];
  return comparedMembers(model, aim.dimension).reduce((most, m) => Math.max(most, sign * uses[m]), -Infinity);
}

/** The score of the worst group; null when there is none. Nothing at all unless the model aims at it. */
export function worstOf(model: Model, groups: Counted | undefined): { worst?: number | null } {
  const aim = model.aims.at(-1);
  if (aim?.kind !== "worst") return {};
  const level = groups ? levelOf(model, aim, groups) : -Infinity;
  return { worst: level === -Infinity ? null : signOf(model) * level + 0 };
}

/** No assembly has a lower level, by the frequencies and minimums alone. */
export function lowestLevel(model: Model, aim: Aim): number {
  if (aim.kind === "worst") return -Infinity;
  const members = comparedMembers(model, aim.dimension);
  const isShared = model.units !== null && members.length > 0 && !model.shape.ranked?.vacancies[aim.dimension];
  const share = isShared ? model.units / members.length : null;
  if (aim.kind === "greatest") {
    return members.reduce((most, m) => Math.max(most, model.minimums?.[m] ?? 0), Math.ceil(share ?? 0));
  }
  return -members.reduce((least, m) => Math.min(least, model.frequencies[m]), Math.floor(share ?? Infinity));
}

/** The model without aims whose assemblies reach `levels`, for the first so many aims. Null when plainly none does. */
export function atLevels(model: Model, levels: readonly number[]): Model | null {
  if (levels.length === 0) return { ...model, aims: [] };
  const frequencies = model.frequencies.slice();
  const minimums = model.minimums?.slice() ?? new Float64Array(frequencies.length);
  const unlimited = [...model.unlimited];
  let worstAllowed: number | null = null;
  levels.forEach((level, a) => {
    const aim = model.aims[a];
    if (aim.kind === "worst") {
      worstAllowed = signOf(model) * level;
      model.unassignedScores?.forEach((score, member) => {
        if (signOf(model) * score > level) minimums[member] = model.frequencies[member];
      });
      return;
    }
    unlimited[aim.dimension] = false;
    for (const member of comparedMembers(model, aim.dimension)) {
      if (aim.kind === "greatest") frequencies[member] = Math.min(frequencies[member], level);
      else minimums[member] = Math.max(minimums[member], -level);
    }
  });
  if (minimums.some((least, member) => least > frequencies[member])) return null;
  const hasMinimums = model.minimums !== null || minimums.some((least) => least > 0);
  return { ...model, aims: [], frequencies, minimums: hasMinimums ? minimums : null, unlimited, worstAllowed };
}

/** How often each member may be used, as the problem gives it: in counts, not yet in units. */
import { InputError, quote } from "./errors.ts";
import type { Roster } from "./roster.ts";
import { isList, type Problem } from "./schema.ts";
import { readTable, worstScore } from "./scores.ts";

export interface Uses {
  /** By member; 0 for an unavailable or an unlimited one. */
  readonly frequencies: Float64Array;
  readonly minimums: Float64Array | null;
  /** NaN for a member that has none. */
  readonly unassignedScores: Float64Array | null;
  /** By dimension. */
  readonly unlimited: boolean[];
  readonly unavailable: number[];
  /** Some frequency or minimum is fractional. */
  readonly divisible: boolean;
  readonly warnings: string[];
}

export type MemberEntry = { dimension: number | string; member: number | string };

export function locate(entry: MemberEntry, roster: Roster, field: string): [dimension: number, index: number] {
  const d = roster.dimension(entry.dimension, `${field}.dimension`);
  return [d, roster.member(d, entry.member, () => `${field}.member`)];
}

export function readUses(problem: Problem, roster: Roster): Uses {
  const { starts, sizes, memberCount } = roster.shape;
  const { dimensions = [] } = problem;
  const frequencies = new Float64Array(memberCount).fill(1);
  let minimums = dimensions.some((given) => given.minimums !== undefined) ? new Float64Array(memberCount) : null;
  const warnings: string[] = [];
  dimensions.forEach((given, d) => {
    const field = `dimensions[${d}]`;
    const most = frequencies.subarray(starts[d], starts[d + 1]);
    if (given.frequencies !== undefined) readCounts(given.frequencies, most, `${field}.frequencies`);
    if (given.fill === "any") most.fill(0);
    if (given.fill === "any" && given.frequencies !== undefined) {
      warnings.push(`The frequencies of ${roster.dimensionNames[d]} set no limit, since its fill is "any".`);
    }
    if (given.minimums === undefined || !minimums) return;
    if (given.fill === "exact") {
      throw new InputError("conflict", `${field}.minimums`, 'cannot go with fill "exact"; leave one of them out');
    }
    const least = minimums.subarray(starts[d], starts[d + 1]);
    readCounts(given.minimums, least, `${field}.minimums`);
    const over = given.fill === "any" ? -1 : least.findIndex((count, i) => count > most[i]);
    if (over < 0) return;
    const place = `${field}.minimums${typeof given.minimums === "number" ? "" : `[${over}]`}`;
    const cause = `${least[over]} is over the frequency, ${most[over]}, which is the most; raise that, or set fill "any"`;
    throw new InputError("conflict", place, cause);
  });

  const unassignedScores = readUnassignedScores(problem, roster);
  dimensions.forEach(({ unassignedScore }, d) => {
    for (let member = starts[d]; isList(unassignedScore) && member < starts[d + 1]; member++) {
      if (!Number.isNaN(unassignedScores?.[member])) continue;
      minimums ??= new Float64Array(memberCount);
      minimums[member] = frequencies[member];
    }
  });

  const divisible = !(areWhole(frequencies) && areWhole(minimums ?? []));
  const unavailable = wholeAbsences(problem, roster);
  for (const member of unavailable) for (const counts of [frequencies, minimums]) if (counts) counts[member] = 0;
  const unlimited = sizes.map((_, d) => dimensions[d]?.fill === "any");
  return { frequencies, minimums, unassignedScores, unlimited, unavailable, divisible, warnings };
}

function areWhole(counts: ArrayLike<number>): boolean {
  for (let i = 0; i < counts.length; i++) if (Math.floor(counts[i]) !== counts[i]) return false;
  return true;
}

/** NaN also where the score forbids leaving anything unused. */
function readUnassignedScores({ dimensions = [], sense }: Problem, { shape }: Roster): Float64Array | null {
  if (dimensions.every(({ unassignedScore }) => unassignedScore === undefined)) return null;
  const scores = new Float64Array(shape.memberCount).fill(NaN);
  dimensions.forEach(({ unassignedScore: given, fill }, d) => {
    if (given === undefined) return;
    const field = `dimensions[${d}].unassignedScore`;
    if (fill === "any") {
      throw new InputError("conflict", field, 'with fill "any" there is no frequency to leave unused; leave one out');
    }
    if (typeof given === "number") scores.fill(given, shape.starts[d], shape.starts[d + 1]);
    else scores.set(readTable(given, [shape.sizes[d]], field, worstScore(sense)), shape.starts[d]);
  });
  return scores;
}

function readCounts(given: number | ArrayLike<number>, counts: Float64Array, field: string): void {
  for (let i = 0; i < counts.length; i++) {
    const count = typeof given === "number" ? given : given[i];
    if (!Number.isFinite(count) || count < 0) {
      const place = typeof given === "number" ? field : `${field}[${i}]`;
      throw new InputError("invalid_field", place, `expected a number from 0 up, found ${quote(count)}`);
    }
    counts[i] = count;
  }
}

function wholeAbsences({ unavailable = [] }: Problem, roster: Roster): number[] {
  const members = unavailable.flatMap((entry, u) => {
    const [d, index] = locate(entry, roster, `unavailable[${u}]`);
    return entry.with ? [] : [roster.shape.starts[d] + index];
  });
  return [...new Set(members)];
}

/** Checks claimed groups against every condition of a problem, and adds up their scores, in rational arithmetic. */

import Fraction from "fraction.js";
import { InputError, quote } from "../../problem/errors.ts";
import { levelOf, worstOf } from "../../problem/levels.ts";
import type { Model } from "../../problem/model.ts";
import { decimalOf, intendedFraction, saturated, toDouble } from "../../problem/numbers.ts";
import type { Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Roster } from "../../problem/roster.ts";
import type { Constraint } from "../../problem/schema.ts";
import { cellAt, NOBODY, UNLISTED } from "../../problem/shape.ts";
import { ROUNDING } from "../../solver/proof/tolerances.ts";
import { type ScoreStore, storeOf } from "../../solver/sources/stores.ts";
import { scoresOf } from "../../solver/terms/summands.ts";
import { rosterOf } from "../request.ts";
import { brokenLimits, groupText, type Placed } from "./limits.ts";
import type { ClaimedAssembly, Finding } from "./schema.ts";

export interface Audit {
  /** Broken conditions. */
  readonly breaches: Finding[];
  /** Scores, names and totals that are not as stated. */
  readonly misstatements: Finding[];
  /** null when a group is forbidden. */
  readonly total: Fraction | null;
  /** The sum of |score| * count, or the largest double. */
  readonly magnitude: number;
  /** Of the model's aims. */
  readonly levels: number[];
  /** The same for equal assemblies, in whatever order their groups come. */
  readonly key: string;
}

/** Relative. It applies only when a fractional count comes without `exact`, and so may have been rounded. */
const COUNT_TOLERANCE = 1e-9;
const MAX_FRACTION_LENGTH = 2000;
/** Sums of counts need a common denominator, which unrelated fractions would make grow without end. */
const MAX_DENOMINATOR = 10n ** BigInt(MAX_FRACTION_LENGTH);
/** Reading a group, and adding it up. */
export const GROUP_WORK = 5000;
const ZERO = new Fraction(0);

interface ReadGroup extends Placed {
  readonly rounded: boolean;
  readonly score: unknown;
}

export class Auditor {
  private readonly parsed: Parsed;
  private readonly constraints: readonly Constraint[];
  private readonly roster: Roster;
  private readonly store: Pick<ScoreStore, "lookup">;
  private readonly hasBlankName: boolean[];

  constructor(parsed: Parsed, constraints: readonly Constraint[] = []) {
    const { model, scores } = parsed;
    this.parsed = parsed;
    this.constraints = constraints;
    this.roster = rosterOf(model);
    this.store = model.terms ? { lookup: (cells) => scoresOf(model, cells) } : storeOf(model.shape, scores);
    this.hasBlankName = model.memberNames.map((names) => names?.includes("") ?? false);
  }

  /** A `partial` assembly need not fill anything. */
  *audit(claimed: ClaimedAssembly, field: string, partial: boolean = false): Paced<Audit> {
    const { model } = this.parsed;
    const breaches: Finding[] = [];
    const misstatements: Finding[] = [];
    const groups: ReadGroup[] = [];
    for (let g = 0; g < claimed.groups.length; g++) {
      groups.push(this.read(claimed.groups[g], `${field}.groups[${g}]`, misstatements));
      yield GROUP_WORK / 2;
    }
    const scores = this.store
      .lookup(Float64Array.from(groups, ({ cell }) => Math.max(0, cell)))
      .map((score, g) => (groups[g].cell === UNLISTED ? NaN : score));
    const counts = new Map<number | string, Placed>();
    let [total, magnitude, denominator] = [ZERO, 0, new Fraction(1)];
    for (const [g, { at, cell, count, score }] of groups.entries()) {
      yield GROUP_WORK / 2;
      const note = (list: Finding[], message: string): void => {
        list.push({ field: `${field}.groups[${g}]`, message: `${groupText(model, at)} ${message}` });
      };
      if (count.n === 0n) continue;
      if (count.d !== 1n) denominator = denominator.lcm(count.d);
      if (denominator.n > MAX_DENOMINATOR) {
        throw new InputError("too_large", `${field}.groups`, "the counts have no common denominator of 2000 digits");
      }
      const place = cell === UNLISTED ? at.join() : cell;
      counts.set(place, { at, cell, count: counts.get(place)?.count.add(count) ?? count });
      if (count.d !== 1n && !model.divisible && !this.parsed.options.relax) {
        note(breaches, `has the count ${count.toFraction()}, but counts must be whole`);
      }
      if (Number.isNaN(scores[g])) {
        note(breaches, "is forbidden");
        continue;
      }
      if (score !== undefined && score !== scores[g]) note(misstatements, `scores ${scores[g]}, not ${quote(score)}`);
      total = total.add(decimalOf(scores[g]).mul(count));
      magnitude = saturated(magnitude + Math.abs(scores[g]) * toDouble(count));
    }

    const rests = unassignedParts(model, counts.values());
    for (const [score, left] of rests) {
      total = total.add(decimalOf(score).mul(left));
      magnitude = saturated(magnitude + Math.abs(score * toDouble(left)));
    }
    const tolerance = groups.some(({ rounded }) => rounded) ? COUNT_TOLERANCE : 0;
    const allowed = groups.every(({ count }, g) => count.n === 0n || !Number.isNaN(scores[g]));
    for (const message of brokenLimits(model, counts.values(), {
      constraints: this.constraints,
      denominator: denominator.n,
      tolerance,
      partial,
    })) {
      breaches.push({ field: `${field}.groups`, message });
    }
    const whole =
      magnitude <= Number.MAX_SAFE_INTEGER &&
      denominator.n === 1n &&
      scores.every(Number.isInteger) &&
      rests.every(([score, left]) => Number.isInteger(score) && left.d === 1n);
    const rounding = whole ? 0 : (tolerance + (groups.length + rests.length + 2) * ROUNDING) * magnitude;
    const placed = groups.flatMap(({ cell, count }, g) =>
      count.n === 0n || Number.isNaN(scores[g]) ? [] : [[cell, scores[g], toDouble(count.mul(model.unitsPerCount))]],
    );
    const [cells, own, units] = [0, 1, 2].map((i) => Float64Array.from(placed, (entry) => entry[i]));
    const counted = { cells, scores: own, counts: units };
    const { worst } = worstOf(model, counted);
    if (allowed && worst !== undefined && claimed.worst !== undefined && claimed.worst !== worst) {
      misstatements.push({ field: `${field}.worst`, message: `the worst score is ${worst}, not ${claimed.worst}` });
    }
    const levels = model.aims.map((aim) => levelOf(model, aim, counted));
    if (allowed) misstatements.push(...wrongTotals(claimed, field, total, rounding));
    const key = [...counts].map(([place, { count }]) => `${place}:${count.toFraction()}`).sort();
    return { breaches, misstatements, total: allowed ? total : null, magnitude, levels, key: key.join() };
  }

  private read(group: unknown, field: string, misstatements: Finding[]): ReadGroup {
    if (typeof group !== "object" || group === null) {
      throw new InputError("invalid_field", field, `expected a list of members or { at }, found ${quote(group)}`);
    }
    const { at, members, count, exact, score }: Record<string, unknown> = Array.isArray(group)
      ? { at: group }
      : { ...group };
    const byName = at === undefined && members;
    const tuple = this.tupleOf(byName ? members : at, `${field}.${byName ? "members" : "at"}`);
    const place = { at: tuple, cell: cellAt(this.roster.shape, tuple) };
    if (!byName && members && this.tupleOf(members, `${field}.members`, tuple).some((index, d) => index !== tuple[d])) {
      misstatements.push({ field: `${field}.members`, message: "these are not the members that at names" });
    }
    if (count !== undefined && !(typeof count === "number" && count >= 0 && count < Infinity)) {
      throw new InputError("invalid_field", `${field}.count`, `expected a number from 0 up, found ${quote(count)}`);
    }
    if (exact === undefined) {
      return { ...place, count: intendedFraction(count ?? 1), rounded: !Number.isInteger(count ?? 1), score };
    }
    const fraction = readFraction(exact, `${field}.exact`);
    if (fraction.s < 0n) throw new InputError("invalid_field", `${field}.exact`, "a count cannot be negative");
    if (count !== undefined && Math.abs(toDouble(fraction) - count) > COUNT_TOLERANCE * Math.max(1, count)) {
      misstatements.push({ field: `${field}.count`, message: `${count} is not ${quote(exact)}` });
    }
    return { ...place, count: fraction, rounded: false, score };
  }

  /**
   * As in an answer, members without names of their own are called by their index, and nobody is -1 or "". Where a
   * member is named "", that means the member, unless `known` has nobody there.
   */
  private tupleOf(references: unknown, field: string, known?: Int32Array): Int32Array {
    const { memberNames } = this.roster;
    const resolve = (reference: unknown, d: number): unknown => {
      if (reference === NOBODY) return null;
      if (reference === "") return this.hasBlankName[d] && known?.[d] !== NOBODY ? reference : null;
      return typeof reference === "string" && !memberNames[d] && /^\d+$/.test(reference)
        ? Number(reference)
        : reference;
    };
    const tuple = new Int32Array(memberNames.length);
    this.roster.readTuple(Array.isArray(references) ? references.map(resolve) : references, () => field, tuple);
    return tuple;
  }
}

/** For each member that is left unassigned at a score: that score, and the count that is left. */
function unassignedParts(model: Model, groups: Iterable<Placed>): [score: number, left: Fraction][] {
  const { unassignedScores, frequencies, unitsPerCount, shape } = model;
  if (!unassignedScores) return [];
  const left = Array.from(frequencies, (units) => new Fraction(BigInt(units), BigInt(unitsPerCount)));
  for (const { at, count } of groups) {
    for (const [d, index] of at.entries()) {
      if (index !== NOBODY) left[shape.starts[d] + index] = left[shape.starts[d] + index].sub(count);
    }
  }
  return left.flatMap((count, member) =>
    count.n === 0n || Number.isNaN(unassignedScores[member]) ? [] : [[unassignedScores[member], count]],
  );
}

function readFraction(text: unknown, field: string): Fraction {
  const parts =
    typeof text === "string" && text.length <= MAX_FRACTION_LENGTH && /^(-?\d+)(?:\/([1-9]\d*))?$/.exec(text);
  if (!parts) throw new InputError("invalid_field", field, `expected a fraction such as "1/2", found ${quote(text)}`);
  return new Fraction(BigInt(parts[1]), BigInt(parts[2] ?? 1));
}

/** `rounding` is absolute: what adding the scores in doubles could have done to the total. */
function wrongTotals(claimed: ClaimedAssembly, field: string, total: Fraction, rounding: number): Finding[] {
  const faults: Finding[] = [];
  const sum = saturated(toDouble(total));
  if (typeof claimed.total === "number" && Math.abs(claimed.total - sum) > rounding) {
    faults.push({ field: `${field}.total`, message: `the groups add up to ${sum}, not ${claimed.total}` });
  }
  if (
    typeof claimed.exactTotal === "string" &&
    !readFraction(claimed.exactTotal, `${field}.exactTotal`).equals(total)
  ) {
    faults.push({ field: `${field}.exactTotal`, message: `the groups add up to ${total.toFraction()}` });
  }
  return faults;
}

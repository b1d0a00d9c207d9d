/** Checks claimed groups against every condition of a problem, and adds up their scores, in rational arithmetic. */
import Fraction from "fraction.js";
import { InputError, quote } from "../../problem/errors.ts";
import { memberName, rowLimits } from "../../problem/model.ts";
import { decimalOf, intendedFraction, toDouble } from "../../problem/numbers.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Roster } from "../../problem/roster.ts";
import { dimensionOf, membersOf } from "../../problem/shape.ts";
import { SideIndex } from "../../problem/sides.ts";
import { type ScoreStore, storeOf } from "../../solver/scan/stores.ts";
import { placeOf } from "../cells.ts";
import { rosterOf } from "../request.ts";
import type { ClaimedAssembly, Finding } from "./schema.ts";

export interface Audit {
  /** Broken conditions. */
  readonly breaches: Finding[];
  /** Scores, names and totals that are not as stated. */
  readonly misstatements: Finding[];
  /** null when a group is forbidden. */
  readonly total: Fraction | null;
  /** The sum of |score| * count. */
  readonly magnitude: number;
  /** The same for equal assemblies, in whatever order their groups come. */
  readonly key: string;
}

/** Relative. It applies only when a fractional count comes without `exact`, and so may have been rounded. */
const COUNT_TOLERANCE = 1e-9;
const MAX_FRACTION_LENGTH = 2000;
/** Sums of counts need a common denominator, which unrelated fractions would make grow without end. */
const MAX_DENOMINATOR = 10n ** BigInt(MAX_FRACTION_LENGTH);
const ZERO = new Fraction(0);

interface ReadGroup {
  readonly cell: number;
  readonly count: Fraction;
  readonly rounded: boolean;
  readonly score: unknown;
}

export class Auditor {
  private readonly parsed: Parsed;
  private readonly roster: Roster;
  private readonly store: ScoreStore;
  private readonly sideIndex: SideIndex;

  constructor(parsed: Parsed) {
    const { model, scores } = parsed;
    this.parsed = parsed;
    this.roster = rosterOf(model);
    this.store = storeOf(model.shape, scores);
    this.sideIndex = new SideIndex(model);
  }

  /** A `partial` assembly need not fill anything. */
  audit(claimed: ClaimedAssembly, field: string, partial: boolean = false): Audit {
    const { model } = this.parsed;
    const breaches: Finding[] = [];
    const misstatements: Finding[] = [];
    const groups = Array.from(claimed.groups, (group, g) => this.read(group, `${field}.groups[${g}]`, misstatements));
    const scores = this.store.lookup(Float64Array.from(groups, ({ cell }) => cell));
    const counts = new Map<number, Fraction>();
    let [total, magnitude, denominator] = [ZERO, 0, new Fraction(1)];
    groups.forEach(({ cell, count, score }, g) => {
      const note = (list: Finding[], message: string): void => {
        list.push({
          field: `${field}.groups[${g}]`,
          message: `(${placeOf(model, cell).members.join(", ")}) ${message}`,
        });
      };
      if (count.n === 0n) return;
      denominator = denominator.lcm(count.d);
      if (denominator.n > MAX_DENOMINATOR) {
        throw new InputError("too_large", `${field}.groups`, "the counts have no common denominator of 2000 digits");
      }
      counts.set(cell, count.add(counts.get(cell) ?? ZERO));
      if (count.d !== 1n && !model.divisible && !this.parsed.options.relax) {
        note(breaches, `has the count ${count.toFraction()}, but counts must be whole`);
      }
      if (Number.isNaN(scores[g])) {
        note(breaches, "is forbidden");
        return;
      }
      if (score !== undefined && score !== scores[g]) note(misstatements, `scores ${scores[g]}, not ${quote(score)}`);
      total = total.add(decimalOf(scores[g]).mul(count));
      magnitude += Math.abs(scores[g]) * toDouble(count);
    });

    const tolerance = groups.some(({ rounded }) => rounded) ? COUNT_TOLERANCE : 0;
    const allowed = groups.every(({ count }, g) => count.n === 0n || !Number.isNaN(scores[g]));
    for (const message of this.brokenLimits(counts, tolerance, partial)) {
      breaches.push({ field: `${field}.groups`, message });
    }
    const whole = magnitude <= Number.MAX_SAFE_INTEGER && denominator.n === 1n && scores.every(Number.isInteger);
    const rounding = whole ? 0 : (tolerance + (groups.length + 2) * Number.EPSILON) * magnitude;
    if (allowed) misstatements.push(...wrongTotals(claimed, field, total, rounding));
    const key = [...counts].map(([cell, count]) => `${cell}:${count.toFraction()}`).sort();
    return { breaches, misstatements, total: allowed ? total : null, magnitude, key: key.join() };
  }

  private read(group: unknown, field: string, misstatements: Finding[]): ReadGroup {
    if (typeof group !== "object" || group === null) {
      throw new InputError("invalid_field", field, `expected a list of members or { at }, found ${quote(group)}`);
    }
    const { at, members, count, exact, score }: Record<string, unknown> = Array.isArray(group)
      ? { at: group }
      : { ...group };
    const cell =
      at === undefined && members ? this.cellOf(members, `${field}.members`) : this.cellOf(at, `${field}.at`);
    if (at !== undefined && members && this.cellOf(members, `${field}.members`) !== cell) {
      misstatements.push({ field: `${field}.members`, message: "these are not the members that at names" });
    }
    if (count !== undefined && !(typeof count === "number" && count >= 0 && count < Infinity)) {
      throw new InputError("invalid_field", `${field}.count`, `expected a number from 0 up, found ${quote(count)}`);
    }
    if (exact === undefined) {
      return { cell, count: intendedFraction(count ?? 1), rounded: !Number.isInteger(count ?? 1), score };
    }
    const fraction = readFraction(exact, `${field}.exact`);
    if (fraction.s < 0n) throw new InputError("invalid_field", `${field}.exact`, "a count cannot be negative");
    if (count !== undefined && Math.abs(toDouble(fraction) - count) > COUNT_TOLERANCE * Math.max(1, count)) {
      misstatements.push({ field: `${field}.count`, message: `${count} is not ${quote(exact)}` });
    }
    return { cell, count: fraction, rounded: false, score };
  }

  /** Members without names of their own are called by their index, as in an answer. */
  private cellOf(references: unknown, field: string): number {
    const { memberNames } = this.roster;
    const resolve = (reference: unknown, d: number): unknown =>
      typeof reference === "string" && !memberNames[d] && /^\d+$/.test(reference) ? Number(reference) : reference;
    return this.roster.cell(Array.isArray(references) ? references.map(resolve) : references, () => field);
  }

  private *brokenLimits(counts: Map<number, Fraction>, tolerance: number, partial: boolean): Generator<string> {
    const { model } = this.parsed;
    const { shape, sides, unitsPerCount } = model;
    const { lower, upper } = rowLimits(model);
    const inCounts = (units: number): Fraction => new Fraction(BigInt(units), BigInt(unitsPerCount));
    const isOver = (a: Fraction, b: Fraction): boolean => a.gt(b) && toDouble(a.sub(b)) >= tolerance * toDouble(a);
    const cap = model.maxPerCell === null ? null : inCounts(model.maxPerCell);
    const used: Fraction[] = new Array(upper.length).fill(ZERO);
    for (const [cell, count] of counts) {
      if (cap && isOver(count, cap)) {
        yield `(${placeOf(model, cell).members.join(", ")}) has the count ${toDouble(count)}, over maxPerCell`;
      }
      const rows = [...membersOf(shape, [cell]), ...this.sideIndex.matching(cell).map((s) => shape.memberCount + s)];
      for (const row of rows) used[row] = used[row].add(count);
    }
    for (let row = 0; row < used.length; row++) {
      const over = isOver(used[row], inCounts(upper[row]));
      if (!over && (partial || !isOver(inCounts(lower[row]), used[row]))) continue;
      const d = dimensionOf(shape, row);
      const subject =
        row < shape.memberCount
          ? `${model.dimensionNames[d]} ${memberName(model, d, row - shape.starts[d])}`
          : sides[row - shape.memberCount].origin;
      const relation = lower[row] === upper[row] ? "exactly" : over ? "at most" : "at least";
      const limit = (over ? upper : lower)[row] / unitsPerCount;
      yield `the counts for ${subject} total ${toDouble(used[row])}, but must total ${relation} ${limit}`;
    }
  }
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
  if (typeof claimed.total === "number" && Math.abs(claimed.total - toDouble(total)) > rounding) {
    faults.push({ field: `${field}.total`, message: `the groups add up to ${toDouble(total)}, not ${claimed.total}` });
  }
  if (
    typeof claimed.exactTotal === "string" &&
    !readFraction(claimed.exactTotal, `${field}.exactTotal`).equals(total)
  ) {
    faults.push({ field: `${field}.exactTotal`, message: `the groups add up to ${total.toFraction()}` });
  }
  return faults;
}

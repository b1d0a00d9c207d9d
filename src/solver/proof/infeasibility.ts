/** Says, in the user's own names, why no assembly exists. */
import { dimensionTotals, type Model, memberName, type Side, scaleOf } from "../../problem/model.ts";
import { dimensionOf, hasVacancies } from "../../problem/shape.ts";
import type { Run } from "../run.ts";
import { positionsWhere } from "../sources/cell-sets.ts";
import type { Certificate, Infeasibility } from "../state/state.ts";
import { RAY_TOLERANCE } from "./tolerances.ts";

const MOST_NAMED = 12;

function listOf(names: readonly string[]): string {
  if (names.length > MOST_NAMED)
    return `${names.slice(0, MOST_NAMED).join(", ")} and ${names.length - MOST_NAMED} more`;
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}

/** Such as `row 1`, or `pilot P3`. */
export function describeMember(model: Model, member: number): string {
  const d = dimensionOf(model.shape, member);
  const name = memberName(model, d, member - model.shape.starts[d]);
  const dimension = model.dimensionNames[d];
  return dimension === `dimension ${d}` ? `member ${name} of ${dimension}` : `${dimension} ${name}`;
}

/** One rule of an `each` also names its members: `constraints[0][3][5] (nurse Ann, day 5)`. */
export function describeSide(model: Model, side: Side): string {
  if (!side.origin.includes("][") || !("pattern" in side)) return side.origin;
  const members = side.pattern.flatMap((index, d) =>
    index < 0 ? [] : describeMember(model, model.shape.starts[d] + index),
  );
  return `${side.origin} (${members.join(", ")})`;
}

function describeMembers(model: Model, members: readonly number[]): string {
  return listOf(members.map((member) => describeMember(model, member)));
}

/** Faults that show in the frequencies alone. */
export function conflictingTotals(model: Model): Infeasibility | null {
  const { shape, dimensionNames, exact, units, unitsPerCount, sides } = model;
  const totals = dimensionTotals(model);
  const least = model.minimums ? dimensionTotals({ shape, frequencies: model.minimums }) : totals.map(() => 0);
  if (units === null) return null;
  const isShort = (d: number): boolean => totals[d] < units && !hasVacancies(shape, d);
  const d = totals.findIndex((total, d) => isShort(d) || (exact[d] ? total : least[d]) > units);
  if (d < 0) return null;
  const byGroups = sides.some((side) => side.origin === "groups");
  const asker = byGroups
    ? "groups asks for"
    : `filling ${dimensionNames[exact.findIndex((filled, d) => filled && !hasVacancies(shape, d))]} exactly takes`;
  const offer = isShort(d)
    ? "can supply only"
    : exact[d]
      ? "must be filled exactly, which takes"
      : "has minimums that take";
  const absent = model.unavailable.filter((member) => dimensionOf(model.shape, member) === d);
  const without = absent.length > 0 ? ` without ${describeMembers(model, absent)}` : "";
  const [wanted, held] = [units / unitsPerCount, (isShort(d) || exact[d] ? totals : least)[d] / unitsPerCount];
  return {
    reason: `The totals conflict: ${asker} ${wanted}, but ${dimensionNames[d]} ${offer} ${held}${without}.`,
    members: absent,
  };
}

/** `minima` is infinite for a member that has no allowed cell with members of any frequency. */
export function membersWithoutCells({ model, limits }: Run, minima: Float64Array): Infeasibility | null {
  const members = positionsWhere(minima.length, (member) => minima[member] === Infinity && limits.lower[member] > 0);
  if (members.length === 0) return null;
  return { reason: `No allowed group includes ${describeMembers(model, members)}, which must be used.`, members };
}

/** Reads a proof of infeasibility: positive constants mark what is asked for, negative ones what falls short. */
export function blockedBy(run: Run, certificate: Certificate): Infeasibility {
  const { model, isNetwork } = run;
  const { constants, held } = certificate;
  const { shape, frequencies, sides } = model;
  const weights = isNetwork ? constants : withoutCommonParts(model, constants);
  const marked = (sign: number): number[] =>
    positionsWhere(shape.memberCount, (member) => frequencies[member] > 0 && sign * weights[member] > RAY_TOLERANCE);
  const [asking, giving] = [marked(1), marked(-1)];
  const conditions = sides
    .filter((side, s) => Math.abs(constants[shape.memberCount + s]) * scaleOf(model, side) > RAY_TOLERANCE)
    .map((side) => describeSide(model, side));
  if (conditions.length > MOST_NAMED)
    conditions.splice(MOST_NAMED, Infinity, `${conditions.length - MOST_NAMED} more conditions`);
  if (held.cells.length > 0) conditions.push("maxPerCell");

  const members = isNetwork && asking.length > 0 ? asking : [...asking, ...giving].sort((a, b) => a - b);
  const counted = isNetwork && countOut(run, certificate, asking, giving);
  if (counted) return { reason: counted, members };
  const limits = model.minimums ? "frequencies and minimums" : "frequencies";
  const parties = members.length > 0 ? [`the ${limits} of ${describeMembers(model, members)}`] : ["the frequencies"];
  return { reason: `The allowed cells cannot meet all of: ${[...parties, ...conditions].join("; ")}.`, members };
}

/** Such as `these 2 papers (P1 and P4)`. Null unless the members are all of one dimension. */
function describeSet(model: Model, members: readonly number[]): string | null {
  const d = dimensionOf(model.shape, members[0]);
  if (dimensionOf(model.shape, members.at(-1) ?? 0) !== d) return null;
  if (members.length === 1) return describeMember(model, members[0]);
  const name = model.dimensionNames[d];
  const things = /^[a-z]*([b-df-hj-np-rtw]|[^aeiou]e)(?<!ch|sh|man|son|ple|ff|ild|ren|ta)$/i.test(name)
    ? `${name}s`
    : /^[a-z]+s$/i.test(name)
      ? name
      : `members of ${name}`;
  const names = members.map(
    (member) => model.memberNames[d]?.[member - model.shape.starts[d]] ?? describeMember(model, member),
  );
  return `these ${members.length} ${things} (${listOf(names)})`;
}

/** A cut of a flow, in numbers: what some rows need, and the less that all those which they reach can give. */
function countOut(
  { model, limits }: Run,
  { constants, held }: Certificate,
  asking: number[],
  giving: number[],
): string | null {
  if (constants.some((constant, row) => limits.upper[row] > 0 && constant !== 0 && Math.abs(constant) !== 1))
    return null;
  const { shape, sides, unitsPerCount, maxPerCell } = model;
  const party = (members: readonly number[], sign: number): { names: string[]; units: number } => {
    const own = positionsWhere(sides.length, (s) => sign * constants[shape.memberCount + s] > 0);
    const rows = [...members, ...own.map((s) => shape.memberCount + s)];
    const named = members.length > 0 ? [describeSet(model, members) ?? describeMembers(model, members)] : [];
    const units = rows.reduce((sum, row) => sum + (sign > 0 ? limits.lower : limits.upper)[row], 0);
    return { names: [...named, ...own.map((s) => describeSide(model, sides[s]))], units };
  };
  const [needs, gives] = [party(asking, 1), party(giving, -1)];
  const capped = -held.reduced.reduce((sum, reduced) => sum + reduced, 0) * (maxPerCell ?? 0);
  if (capped > 0)
    gives.names.push(
      `${held.cells.length} ${gives.names.length > 0 ? "other " : ""}pair${held.cells.length > 1 ? "s" : ""} at maxPerCell`,
    );
  const [need, give] = [needs.units / unitsPerCount, (gives.units + capped) / unitsPerCount];
  if (need <= give) return null;
  const verb = needs.names.length > 1 || asking.length > 1 ? "need" : "needs";
  const sources =
    gives.names.length > 0
      ? `the allowed cells reach only ${listOf(gives.names)}, which can give ${give}`
      : "no allowed cell can give any";
  return `There is no full assembly: ${listOf(needs.names)} ${verb} ${need}, but ${sources}.`;
}

/** A constant common to a filled dimension singles nobody out, so each such dimension loses its commonest value. */
function withoutCommonParts({ shape, exact }: Model, constants: Float64Array): Float64Array {
  const weights = constants.slice();
  exact.forEach((filled, d) => {
    if (!filled || hasVacancies(shape, d)) return;
    const own = weights.subarray(shape.starts[d], shape.starts[d + 1]);
    const tally = new Map<number, number>();
    for (const weight of own.toSorted())
      tally.set(Math.round(weight * 1e9), (tally.get(Math.round(weight * 1e9)) ?? 0) + 1);
    const [commonest] = [...tally].reduce((a, b) => (b[1] > a[1] ? b : a));
    for (let i = 0; i < own.length; i++) own[i] -= commonest / 1e9;
  });
  return weights;
}

export const NO_ASSEMBLY: Infeasibility = {
  reason: "The allowed cells cannot meet all the frequencies and conditions, even with fractional counts.",
  members: [],
};

export const NO_WHOLE_ASSEMBLY: Infeasibility = {
  reason:
    "The conditions can be met with fractional counts (relax shows how), but a complete search found no whole ones.",
  members: [],
};

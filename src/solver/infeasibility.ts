/** Says, in the user's own names, why no assembly exists. */
import { dimensionTotals, type Model, memberName } from "../problem/model.ts";
import { dimensionOf } from "../problem/shape.ts";
import { positionsWhere } from "./cell-sets.ts";
import type { Run } from "./run.ts";
import type { Certificate, Infeasibility } from "./state.ts";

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

function describeMembers(model: Model, members: readonly number[]): string {
  return listOf(members.map((member) => describeMember(model, member)));
}

/** Faults that show in the frequencies alone. */
export function conflictingTotals(model: Model): Infeasibility | null {
  const { dimensionNames, exact, units, unitsPerCount, sides } = model;
  if (units === null) return null;
  const totals = dimensionTotals(model);
  const d = totals.findIndex((total, d) => total < units || (exact[d] && total > units));
  if (d < 0) return null;
  const byGroups = sides.some((side) => side.origin === "groups");
  const asker = byGroups ? "groups asks for" : `filling ${dimensionNames[exact.indexOf(true)]} exactly takes`;
  const offer = totals[d] < units ? "can supply only" : "must be filled exactly, which takes";
  const absent = model.unavailable.filter((member) => dimensionOf(model.shape, member) === d);
  const without = absent.length > 0 ? ` without ${describeMembers(model, absent)}` : "";
  const [wanted, held] = [units / unitsPerCount, totals[d] / unitsPerCount];
  return {
    reason: `The totals conflict: ${asker} ${wanted}, but ${dimensionNames[d]} ${offer} ${held}${without}.`,
    members: absent,
  };
}

/** `minima` is infinite for a member that has no allowed cell with members of any frequency. */
export function membersWithoutCells(model: Model, minima: Float64Array): Infeasibility | null {
  const members = positionsWhere(
    minima.length,
    (member) =>
      minima[member] === Infinity && model.frequencies[member] > 0 && model.exact[dimensionOf(model.shape, member)],
  );
  if (members.length === 0) return null;
  return { reason: `No allowed group includes ${describeMembers(model, members)}, which must be used.`, members };
}

/** Reads a proof of infeasibility: positive constants mark what is asked for, negative ones what falls short. */
export function blockedBy({ model, isNetwork }: Run, { constants, held }: Certificate): Infeasibility {
  const { shape, frequencies, sides } = model;
  const weights = isNetwork ? constants : withoutCommonParts(model, constants);
  const marked = (sign: number): number[] =>
    positionsWhere(shape.memberCount, (member) => frequencies[member] > 0 && sign * weights[member] > 1e-7);
  const [asking, giving] = [marked(1), marked(-1)];
  const conditions = sides
    .filter((_, s) => Math.abs(constants[shape.memberCount + s]) > 1e-7)
    .map((side) => side.origin);
  if (held.cells.length > 0) conditions.push("maxPerCell");

  if (isNetwork && asking.length > 0 && conditions.length === 0) {
    const total = (members: number[]): number =>
      members.reduce((sum, m) => sum + frequencies[m], 0) / model.unitsPerCount;
    const supply = `${describeMembers(model, giving)}, with a total frequency of ${total(giving)}`;
    const reason = `${total(asking)} must be placed from ${describeMembers(model, asking)}, but the allowed cells reach only ${supply}.`;
    return { reason, members: asking };
  }
  const members = isNetwork && asking.length > 0 ? asking : [...asking, ...giving].sort((a, b) => a - b);
  const parties = members.length > 0 ? [`the frequencies of ${describeMembers(model, members)}`] : ["the frequencies"];
  return { reason: `The allowed cells cannot meet all of: ${[...parties, ...conditions].join("; ")}.`, members };
}

/** A constant common to a filled dimension singles nobody out, so each such dimension loses its commonest value. */
function withoutCommonParts({ shape, exact }: Model, constants: Float64Array): Float64Array {
  const weights = constants.slice();
  exact.forEach((filled, d) => {
    if (!filled) return;
    const own = weights.subarray(shape.starts[d], shape.starts[d + 1]);
    const tally = new Map<number, number>();
    for (const weight of own.toSorted())
      tally.set(Math.round(weight * 1e9), (tally.get(Math.round(weight * 1e9)) ?? 0) + 1);
    const [commonest] = [...tally].reduce((a, b) => (b[1] > a[1] ? b : a));
    for (let i = 0; i < own.length; i++) own[i] -= commonest / 1e9;
  });
  return weights;
}

export const NO_WHOLE_ASSEMBLY: Infeasibility = {
  reason:
    "The conditions can be met with fractional counts (relax shows how), but a complete search found no whole ones.",
  members: [],
};

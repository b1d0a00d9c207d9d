/**
 * Gives the members of a problem the frequencies in a table of capacities, matching by name wherever there are
 * names.
 */
import { InputError, quote } from "../problem/errors.ts";
import { findDimension, memberFinder, requireDimension, sameMembers } from "./members.ts";
import { type Axis, axisName, type Reading } from "./reading.ts";
import { likelyDimensions, reconcile } from "./reconcile.ts";
import type { Capacity, CapacityList } from "./table/capacity-list.ts";

/** The entries for one dimension, and which of each entry's names is the member's. Without one, order decides. */
interface Share {
  readonly d: number;
  readonly entries: readonly Capacity[];
  readonly nameAt?: number;
}

/** Returns the dimensions that were given frequencies. */
export function applyCapacities(axes: Axis[], whole: CapacityList, reading: Reading): number[] {
  const { capacityOf } = reading.options;
  const stated = capacityOf ? undefined : byStatedDimension(axes, whole);
  const open = capacityOf ? [requireDimension(axes, capacityOf, "capacityOf")] : likelyDimensions(axes, whole);
  const shares = stated ?? byMembers(axes, open, reconcile(axes, open, whole, reading));
  for (const share of shares) {
    const entries = inOrderOfMembers(axes, share);
    for (const [size, field] of [
      ["most", "frequencies"],
      ["least", "minimums"],
    ] as const) {
      if (entries[0][size] === undefined) continue;
      if (axes[share.d][field]) {
        const cause = `${quote(axisName(axes, share.d))} has its ${field} already; give them in one place only`;
        throw new InputError("conflict", share.entries[0].place, cause);
      }
      axes[share.d][field] = entries.map((entry) => entry[size] ?? 0);
    }
  }
  return shares.map(({ d }) => d);
}

const namesAt = (entries: readonly Capacity[], at: number): string[] => entries.map(({ names }) => names[at]);

/** Rows of dimension, member and capacity. */
function byStatedDimension(axes: Axis[], { headings, entries }: CapacityList): Share[] | undefined {
  if (headings.length < 2) return undefined;
  const dimensionOf = (name: string): number | undefined =>
    /^\d+$/.test(name) ? undefined : findDimension(axes, name);
  const at = [0, 1].find((i) => namesAt(entries, i).every((name) => dimensionOf(name) !== undefined));
  if (at === undefined) return undefined;
  return axes
    .map((_, d) => ({ d, nameAt: 1 - at, entries: entries.filter(({ names }) => dimensionOf(names[at]) === d) }))
    .filter((share) => share.entries.length > 0);
}

function byMembers(axes: Axis[], open: number[], list: CapacityList): Share[] {
  const { headings, entries } = list;
  const matches = open.flatMap((d): Share[] => {
    const { members, size } = axes[d];
    if (!members || headings.length === 0) return [];
    const nameAt = headings.findIndex((_, at) => size === entries.length && sameMembers(members, namesAt(entries, at)));
    return nameAt < 0 ? [] : [{ d, entries, nameAt }];
  });
  const byCount = open.filter((d) => axes[d].size === entries.length && (!axes[d].members || headings.length === 0));
  const fits =
    matches.length > 0 ? matches : byCount.map((d) => ({ d, entries, nameAt: headings.length > 0 ? 0 : undefined }));
  if (fits.length === 0) return mixedOrFaulty(axes, open, list);
  const headed = fits.filter(({ d }) => headings.some((heading) => findDimension(axes, heading) === d));
  const lacking = fits.filter(({ d }) => !axes[d].frequencies);
  const settled = [fits, headed, lacking].find(({ length }) => length === 1);
  if (settled) return settled;
  const names = fits.map(({ d }) => quote(axisName(axes, d)));
  const cause = `these ${entries.length} capacities fit ${names.join(" and ")} alike; set the option capacityOf to one`;
  throw new InputError("ambiguous_file", entries[0].place, cause);
}

/**
 * One list for several dimensions, whose members' names differ. Or a list with a fault, for `inOrderOfMembers` to
 * name.
 */
function mixedOrFaulty(axes: Axis[], open: number[], { headings, entries }: CapacityList): Share[] {
  const candidates = open.flatMap((d) => {
    const find = memberFinder(axes[d].members ?? []);
    const known = headings.map((_, nameAt) => ({
      d,
      nameAt,
      entries: entries.filter((e) => find(e.names[nameAt]) !== undefined),
    }));
    return known.sort((a, b) => b.entries.length - a.entries.length).slice(0, 1);
  });
  const shares = candidates.filter((share) => share.entries.length > 0);
  const claimed = shares.flatMap((share) => share.entries);
  if (claimed.length === entries.length && new Set(claimed).size === entries.length) return shares;
  const misses = ({ d, entries: known }: Share): number => entries.length + axes[d].size - 2 * known.length;
  const [closest] = shares.sort((a, b) => misses(a) - misses(b));
  if (closest) return [{ ...closest, entries }];
  const sizes = open.map((d) => `${quote(axisName(axes, d))} has ${axes[d].size}`).join(", ");
  const cause = `these ${entries.length} capacities match no dimension's members, by name or in number (${sizes})`;
  throw new InputError("shape_mismatch", entries[0].place, cause);
}

function inOrderOfMembers(axes: Axis[], { d, entries, nameAt }: Share): readonly Capacity[] {
  const axis = axes[d];
  if (nameAt === undefined) return entries;
  const members = axis.members ?? adoptNames(axis, namesAt(entries, nameAt));
  const find = memberFinder(members);
  const dimension = quote(axisName(axes, d));
  const given: (Capacity | undefined)[] = members.map(() => undefined);
  for (const entry of entries) {
    const name = quote(entry.names[nameAt]);
    const i = find(entry.names[nameAt]);
    if (i === undefined) {
      const findListed = memberFinder(namesAt(entries, nameAt));
      const lacking = members.find((member) => findListed(member) === undefined);
      const cause = `${dimension} has no member ${name}${axis.open && lacking ? `, and ${quote(lacking)} has no capacity` : ""}`;
      throw new InputError("unknown_member", entry.place, `${cause}; correct or remove it`);
    }
    if (given[i]) throw new InputError("duplicate", entry.place, `${name} is also at ${given[i].place}; keep one`);
    given[i] = entry;
  }
  return given.map((entry, i) => {
    if (entry) return entry;
    const cause = `it has no capacity for ${quote(members[i])} of ${dimension}; add one, or 0 to leave the member out`;
    throw new InputError("shape_mismatch", "file", cause);
  });
}

/** Members without names take those of the list: numbers as counting from 0 or 1, words in the order given. */
function adoptNames(axis: Axis, names: string[]): string[] {
  const counting = [0, 1].map((from) => Array.from({ length: axis.size }, (_, i) => String(from + i)));
  const members = counting.find((run) => sameMembers(run, names)) ?? names;
  if (members.length !== axis.size) return counting[0];
  axis.members = members;
  return members;
}

/** Brings a table of capacities and the members of a problem to the same names, where they differ for a good reason. */
import { InputError, quote } from "../problem/errors.ts";
import { findDimension, memberFinder, sameMembers } from "./members.ts";
import { type Axis, axisName, quoteSome, type Reading } from "./reading.ts";
import type { Capacity, CapacityList } from "./table/capacity-list.ts";
import { sumOf } from "./table/evidence.ts";

const isCounted = (members: readonly string[] = [""]): boolean => members.every((member) => /^\d+$/.test(member));
const columnsOf = ({ headings, entries }: CapacityList): string[][] =>
  headings.map((_, at) => entries.map(({ names }) => names[at]));

/** The dimensions that a list may be for. Where people chose, it is for what they chose, even if both go by number. */
export function likelyDimensions(axes: Axis[], list: CapacityList): number[] {
  const all = axes.map((_, d) => d);
  const [chosen, ...others] = all.filter((d) => axes[d].open);
  if (chosen === undefined || others.length > 0 || axes[chosen].frequencies) return all;
  const find = memberFinder(axes[chosen].members ?? []);
  const isNamed = columnsOf(list).some((names) => names.some((name) => find(name) !== undefined));
  return isNamed || list.headings.length === 0 || list.entries.length !== axes[0].size ? [chosen] : all;
}

/** The list with another first column of names, if that makes it fit; `axes` may gain members. */
export function reconcile(axes: Axis[], open: number[], list: CapacityList, reading: Reading): CapacityList {
  const named = open.filter((d) => axes[d].members);
  const columns = columnsOf(list);
  const fits = (members: readonly string[] = [], names: string[]): number[] | undefined =>
    members.length === names.length ? sameMembers(members, names) : undefined;
  if (named.length < open.length || named.some((d) => columns.some((names) => fits(axes[d].members, names))))
    return list;
  const under = (names: string[], entries: readonly Capacity[] = list.entries): CapacityList => ({
    headings: [list.headings[0] ?? ""],
    entries: entries.map((entry, e) => ({ ...entry, names: [names[e]] })),
  });
  for (const { members = [], aliases = [] } of named.map((d) => axes[d])) {
    const order = aliases.flatMap((alias) => columns.map((names) => fits(alias, names))).find(Boolean);
    if (order) return under(order.map((i) => members[i]));
  }

  // People may also write the number with the title, or choose by the place in a list that has no numbers.
  const joined = columns.length > 1 ? [list.entries.map(({ names }) => `${names[0]} ${names[1]}`)] : [];
  const covers = named.flatMap((d) => {
    const { members = [], open: grows } = axes[d];
    const from = members.includes("0") ? 0 : 1;
    const byPlace =
      grows && open.length === 1 && isCounted(members) && !columns.some(isCounted)
        ? [list.entries.map((_, e) => String(from + e))]
        : [];
    const covering = [...columns, ...joined, ...byPlace].flatMap((names) => {
      const find = memberFinder(names);
      const found = members.length > names.length ? [] : members.flatMap((member) => find(member) ?? []);
      return new Set(found).size === members.length && new Set(names).size === names.length
        ? [{ d, names, used: new Set(found), byPlace: byPlace.includes(names) }]
        : [];
    });
    return covering.slice(0, 1);
  });
  const headed = covers.filter(({ d }) => list.headings.some((heading) => findDimension(axes, heading) === d));
  const [cover, rival] = headed.length > 0 ? headed : covers;
  if (!cover || rival) {
    const [only] = open;
    if (open.length > 1 || !axes[only].open || columns.length > 0) return list;
    throw new InputError(
      "invalid_file",
      list.entries[0].place,
      "choices have no order of their own, so write each one's name beside its capacity",
    );
  }
  const { d, names, used } = cover;
  const { notes } = reading.findings;
  const [above, last] = [list.entries.slice(0, -1), list.entries.length - 1];
  if (last > 2 && !used.has(last) && list.entries[last].most === sumOf(above.map(({ most }) => most))) {
    notes.push(`Skipped the capacity of ${quote(names[last])}, which nobody has, and which is the sum of the others.`);
    return reconcile(axes, open, { ...list, entries: above }, reading);
  }
  const extra = names.filter((_, e) => !used.has(e));
  // One list may serve several dimensions.
  const findElsewhere = memberFinder(named.flatMap((other) => (other === d ? [] : (axes[other].members ?? []))));
  if (extra.some((name) => findElsewhere(name) !== undefined) && headed.length === 0) return list;
  if (cover.byPlace) notes.push(`The numbers that were chosen count the entries of the capacities from ${names[0]}.`);
  if (extra.length === 0) return under(names);
  if (axes[d].open) {
    axes[d].members = [...(axes[d].members ?? []), ...extra];
    axes[d].size += extra.length;
    notes.push(`Nobody has ${quoteSome(extra)}, which the capacities list.`);
    return under(names);
  }
  const needy = list.entries.findIndex(({ least = 0 }, e) => least > 0 && !used.has(e));
  if (needy >= 0) {
    const cause = `${quote(axisName(axes, d))} has no member ${quote(names[needy])}, which yet has a least size; correct or remove it`;
    throw new InputError("unknown_member", list.entries[needy].place, cause);
  }
  notes.push(`Skipped the capacities of ${quoteSome(extra)}, which have no scores.`);
  return under(
    names.filter((_, e) => used.has(e)),
    list.entries.filter((_, e) => used.has(e)),
  );
}

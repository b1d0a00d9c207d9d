/** Finds members and dimensions by the names that another table, or an option, gives them. */
import { InputError, quote } from "../problem/errors.ts";
import { axisName } from "./reading.ts";
import { looseKey, nameKey } from "./table/words.ts";

/** Looks a name up as it is spelled, and then ever more leniently, provided that only one member answers to it. */
export function memberFinder(members: readonly string[]): (name: string) => number | undefined {
  const finders = [String, nameKey, looseKey].map((keyOf) => {
    let index: Map<string, number | undefined> | undefined;
    const build = (): Map<string, number | undefined> =>
      members.reduce((keys, member, i) => {
        const key = keyOf(member);
        return keys.set(key, keys.has(key) && keyOf !== String ? undefined : i);
      }, new Map());
    return (name: string) => {
      index ??= build();
      return index.get(keyOf(name));
    };
  });
  return (name) => finders[0](name) ?? finders[1](name) ?? finders[2](name);
}

/** Where each of `names` stands in `members`, when the two are the same names in some order. */
export function sameMembers(members: readonly string[], names: readonly string[]): number[] | undefined {
  const find = memberFinder(members);
  const order = names.flatMap((name) => find(name) ?? []);
  return names.length === members.length && new Set(order).size === members.length ? order : undefined;
}

type Named = readonly { name?: string }[];

export function findDimension(axes: Named, reference: string): number | undefined {
  const named = memberFinder(axes.map((_, d) => axisName(axes, d)))(reference);
  if (named !== undefined) return named;
  const key = nameKey(reference).replace(/s$/, "");
  const d = /^\d+$/.test(key) ? Number(key) : axes.length === 2 ? ["row", "column"].indexOf(key) : -1;
  return d >= 0 && d < axes.length ? d : undefined;
}

export function requireDimension(axes: Named, reference: string, option: string): number {
  const d = findDimension(axes, reference);
  if (d !== undefined) return d;
  const known = axes.map((_, d) => quote(axisName(axes, d))).join(", ");
  throw new InputError("invalid_field", option, `${quote(reference)} is none of ${known}, nor an index from 0`);
}

/**
 * Reads an option with a value for each of `items`: all in order ("4,3", blank to skip one) or some by name
 * ("paper:3").
 */
export function valuesFor(items: Named, option: string, list: string | undefined): (string | undefined)[] {
  const values: (string | undefined)[] = items.map(() => undefined);
  if (list === undefined) return values;
  const entries = list.split(",").map((entry) => /^(?:(.*)[:=])?(.*)$/s.exec(entry) as RegExpExecArray);
  if (entries.every(([, name]) => name === undefined) && entries.length === items.length) {
    return entries.map(([, , value]) => value.trim() || undefined);
  }
  for (const [entry, name, value] of entries) {
    if (name === undefined) {
      const example = quote(`${axisName(items, items.length - 1)}:${entry.trim()}`);
      const cause = `give ${items.length} values separated by commas, or give each with its name, as in ${example}`;
      throw new InputError("invalid_field", option, cause);
    }
    const i = requireDimension(items, name.trim(), option);
    if (values[i] !== undefined) throw new InputError("duplicate", option, `${quote(name)} is given twice; keep one`);
    values[i] = value.trim();
  }
  return values;
}

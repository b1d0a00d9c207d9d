/** The rules that the page adds to a table. They go by names, so that they outlast edits to it. */

/** One of the lists of a table, with how often each member may be used. */
export interface List {
  readonly name: string;
  readonly members: readonly string[];
  readonly least: readonly number[];
  /** Infinity where there is no limit. */
  readonly most: readonly number[];
}

export interface Who {
  readonly list: number;
  readonly name: string;
}

export interface Limit {
  readonly list: number;
  /** Without one it holds for all in the list. */
  readonly name?: string;
  readonly end: "least" | "most";
  readonly value: number;
}

export interface Pairing {
  readonly kind: "together" | "apart";
  readonly a: Who;
  readonly b: Who;
}

/** For three lists or more: how often every pair from two of them occurs. */
export interface Quota {
  readonly lists: readonly [number, number];
  readonly op: "=" | "<=" | ">=";
  readonly value: number;
}

export interface Rules {
  /** A later one overrides an earlier. */
  readonly limits: readonly Limit[];
  readonly pairings: readonly Pairing[];
  readonly absent: readonly Who[];
  readonly quotas: readonly Quota[];
  /** No group is formed twice. */
  readonly once?: boolean;
  /** Of the second list's members that begin with the same word, as a day's shifts do, each of the first gets one. */
  readonly oneADay?: boolean;
  /** The list whose members are used evenly. */
  readonly even?: number;
  readonly worstFirst?: boolean;
  /** The seed of the draw that settles ties. */
  readonly lottery?: number;
  /** What it costs to leave out a member of a list. */
  readonly price?: { readonly list: number; readonly value: number };
  readonly teamSize?: number;
}

export const NO_RULES: Rules = { limits: [], pairings: [], absent: [], quotas: [] };

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const isSame = (a: Who, b: Who): boolean => a.list === b.list && a.name === b.name;
/** Whether each member is used once at most, as people are. */
export const isSingly = ({ most }: List): boolean => most.every((count) => count <= 1);

export function withLimits(lists: readonly List[], { limits }: Rules): List[] {
  return lists.map((list, d) => {
    const ends = { least: [...list.least], most: [...list.most] };
    for (const { name, end, value } of limits.filter((limit) => limit.list === d)) {
      if (name === undefined) ends[end].fill(value);
      else if (list.members.includes(name)) ends[end][list.members.indexOf(name)] = value;
    }
    return { ...list, ...ends };
  });
}

/** The absent have no places. */
export function withoutAbsent(lists: readonly List[], { absent }: Rules): List[] {
  return lists.map((list, d) => {
    const away = new Set(absent.filter((who) => who.list === d).map(({ name }) => name));
    const present = (counts: readonly number[]): number[] => counts.map((n, i) => (away.has(list.members[i]) ? 0 : n));
    return { ...list, least: present(list.least), most: present(list.most) };
  });
}

/** Sets a limit, or without a value goes back to the table's. One for all replaces those for single members. */
export function withLimit(rules: Rules, limit: Omit<Limit, "value">, value: number | undefined): Rules {
  const isReplaced = ({ list, end, name }: Limit): boolean =>
    list === limit.list && end === limit.end && (limit.name === undefined || name === limit.name);
  const others = rules.limits.filter((other) => !isReplaced(other));
  return { ...rules, limits: value === undefined ? others : [...others, { ...limit, value }] };
}

/** A pair is together or apart, so the new word on it replaces the old. */
export function withPairing(rules: Rules, pairing: Pairing): Rules {
  const isOther = ({ a, b }: Pairing): boolean =>
    ![a, b].every((who) => isSame(who, pairing.a) || isSame(who, pairing.b));
  return { ...rules, pairings: [...rules.pairings.filter(isOther), pairing] };
}

/** The positions of the members that share a first word, such as "Mon early" and "Mon late", by that word. */
export function daysOf({ members }: List): number[][] {
  const days = new Map<string, number[]>();
  members.forEach((name, i) => {
    const [day] = name.split(" ");
    if (!days.get(day)?.push(i)) days.set(day, [i]);
  });
  return days.size > 1 ? [...days.values()].filter(({ length }) => length > 1) : [];
}

export function pairingText({ kind, a, b }: Pairing): string {
  return `${a.name} and ${b.name} ${kind === "together" ? "must be together" : "are never together"}`;
}

export const QUOTA_WORDS = { "<=": "at most", "=": "exactly", ">=": "at least" } as const;

export function quotaText({ lists: pair, op, value }: Quota, lists: readonly List[]): string {
  return `Each ${pair.map((d) => lists[d]?.name).join(" and ")} together ${QUOTA_WORDS[op]} ${value === 1 ? "once" : `${value} times`}`;
}

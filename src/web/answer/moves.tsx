/** Who is somewhere else than in an earlier answer. Members go by name, since an edit may have shifted them. */
import type { VNode } from "preact";
import type { Group } from "../../problem/answer.ts";
import { countText } from "../format.ts";
import { Table } from "../parts/table.tsx";
import { membersOf } from "./groups.tsx";

const keyOf = ({ members, count }: Group): string => JSON.stringify([members, count]);

export function isNewSince(earlier: readonly Group[]): (group: Group) => boolean {
  const keys = new Set(earlier.map(keyOf));
  return (group) => !keys.has(keyOf(group));
}

/** A group as one of its members sees it. */
export function partnersIn(group: Group, list: number): string {
  const partners = membersOf(group).filter((_, d) => d !== list);
  return partners.join(" and ") + (group.count === 1 ? "" : ` (${countText(group)})`);
}

export type Move = readonly [name: string, from: string, to: string];

export function movesBetween(earlier: readonly Group[], later: readonly Group[]): Move[] {
  const sides = [earlier.filter(isNewSince(later)), later.filter(isNewSince(earlier))];
  const moves = new Map<string, string[][]>();
  for (const [side, groups] of sides.entries()) {
    for (const group of groups) {
      const [name] = membersOf(group);
      const own = moves.get(name) ?? [[], []];
      own[side].push(partnersIn(group, 0));
      moves.set(name, own);
    }
  }
  const text = (partners: string[]): string => partners.join(", ") || "nothing";
  return Array.from(moves, ([name, [from, to]]) => [name, text(from), text(to)]);
}

export function Moves({ title, name, moves }: { title: string; name: string; moves: readonly Move[] }): VNode {
  return <Table title={title} names={3} header={[name, "gives up", "gets"]} rows={moves} />;
}

/** An assembly as a table. */
import type { VNode } from "preact";
import type { Group } from "../../problem/answer.ts";
import { NOBODY } from "../../problem/shape.ts";
import { countText, NONE } from "../format.ts";
import { Table } from "../parts/table.tsx";

interface GroupTableProps {
  title: string;
  groups: readonly Group[];
  /** Of the dimensions. */
  names: readonly string[];
  /** Writes every fractional count as a fraction. */
  fractions?: boolean;
  /** Where the scores are ranks: their names, from the first. */
  ranks?: readonly string[];
  /** What the scores are. */
  measure?: string;
  pageRows?: number;
  isChanged?(group: Group): boolean;
}

export const membersOf = ({ at, members }: Pick<Group, "at" | "members">): string[] =>
  members.map((name, d) => (at[d] === NOBODY ? NONE : name));

export function GroupTable({
  title,
  groups,
  names,
  fractions,
  ranks,
  measure = "score",
  pageRows,
  isChanged,
}: GroupTableProps): VNode {
  const hasCounts = groups.some(({ count }) => count !== 1);
  const countOf = (group: Group): string[] => (hasCounts ? [(fractions && group.exact) || countText(group)] : []);
  const rows = groups.map((group) => [...membersOf(group), ...countOf(group), ranks?.[group.score - 1] ?? group.score]);
  return (
    <Table
      title={title}
      names={names.length}
      header={[
        ...names,
        ...(hasCounts ? ["amount"] : []),
        ranks ? "got their" : hasCounts ? `${measure} of each` : measure,
      ]}
      rows={rows}
      pageRows={pageRows}
      marked={new Set(rows.filter((_, g) => isChanged?.(groups[g])))}
    />
  );
}

/** An assembly as tables, and as a file. */
import type { VNode } from "preact";
import { answerToCsv } from "../../formats/answer-csv.ts";
import type { Group, LeftOver } from "../../problem/answer.ts";
import { NOBODY } from "../../problem/shape.ts";
import { countText, NONE } from "../format.ts";
import { Table } from "../parts/table.tsx";

interface Named {
  /** Of the dimensions. */
  names: readonly string[];
}

interface GroupTableProps extends Named {
  title: string;
  groups: readonly Group[];
  /** Writes every fractional count as a fraction. */
  fractions?: boolean;
}

export function GroupTable({ title, groups, names, fractions }: GroupTableProps): VNode {
  const hasCounts = groups.some(({ count }) => count !== 1);
  const countOf = (group: Group): string[] => (hasCounts ? [(fractions && group.exact) || countText(group)] : []);
  const membersOf = ({ at, members }: Group): string[] => members.map((name, d) => (at[d] === NOBODY ? NONE : name));
  return (
    <Table
      title={title}
      names={names.length}
      header={[...names, ...(hasCounts ? ["count", "score of each"] : ["score"])]}
      rows={groups.map((group) => [...membersOf(group), ...countOf(group), group.score])}
    />
  );
}

export function LeftOvers({ unassigned, names }: Named & { unassigned: readonly LeftOver[] }): VNode | null {
  if (unassigned.length === 0) return null;
  const rows = unassigned.map(({ dimension, name, count }) => [name, names[dimension], count]);
  return (
    <>
      <h3>Left over</h3>
      <Table title="Left over" names={2} header={["member", "of", "unused"]} rows={rows} />
    </>
  );
}

/** Long enough for any browser to have begun the download. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export function Download({ assembly, names }: Named & { assembly: Parameters<typeof answerToCsv>[0] }): VNode {
  const save = (): void => {
    // Without the byte-order mark, Excel would misread names outside ASCII.
    const href = URL.createObjectURL(new Blob(["\ufeff", answerToCsv(assembly, names)], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: "groups.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
  };
  return (
    <button type="button" class="end" onClick={save}>
      Download CSV
    </button>
  );
}

/** The least and the most for each member of a list. A blank field keeps what the table says, and shows it faintly. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { noun, number, range } from "../format.ts";
import { Pager } from "../parts/controls.tsx";
import { Fold } from "../parts/display.tsx";
import { NumberField } from "../parts/fields.tsx";
import { type List, type Rules, sum, withLimit } from "./rules.ts";

const PAGE_ROWS = 6;
const ENDS = ["least", "most"] as const;

export interface RulesProps {
  lists: readonly List[];
  rules: Rules;
  onChange(change: (rules: Rules) => Rules, stroke?: string): void;
}

const amount = (count: number): string => (count === Infinity ? "any" : number(count));

/** `lists` have the limits in force. */
export function Places({
  lists,
  list,
  rules,
  startsOpen,
  onChange,
}: RulesProps & { list: number; startsOpen: boolean }): VNode {
  const [start, setStart] = useState(0);
  const own = lists[list];
  const first = start < own.members.length ? start : 0;
  const shared = (counts: readonly number[]): string => (new Set(counts).size === 1 ? amount(counts[0]) : "varies");
  const row = (i?: number): VNode => {
    const name = i === undefined ? undefined : own.members[i];
    return (
      <tr key={i ?? "all"} class={i === undefined ? "all" : undefined}>
        <th scope="row">{name ?? "All"}</th>
        {ENDS.map((end) => (
          <td key={end}>
            <NumberField
              isBare
              label={`At ${end} for ${name ?? `each ${noun(own.name)}`}`}
              value={
                rules.limits.find((limit) => limit.list === list && limit.end === end && limit.name === name)?.value
              }
              placeholder={i === undefined ? shared(own[end]) : amount(own[end][i])}
              onChange={(value) =>
                onChange((before) => withLimit(before, { list, name, end }, value), `${list} ${end} ${i}`)
              }
            />
          </td>
        ))}
      </tr>
    );
  };
  const title = (
    <>
      Places for each {noun(own.name)} <span class="quiet">{amount(sum(own.most))} in all</span>
    </>
  );
  return (
    <Fold title={title} startsOpen={startsOpen}>
      <table class="places" aria-label={`Places for each ${noun(own.name)}`}>
        <thead>
          <tr>
            <td />
            <th scope="col">At least</th>
            <th scope="col">At most</th>
          </tr>
        </thead>
        <tbody>
          {row()}
          {range(Math.min(PAGE_ROWS, own.members.length - first), first).map(row)}
        </tbody>
      </table>
      <Pager thing="name" first={first} size={PAGE_ROWS} total={own.members.length} onChange={setStart} />
    </Fold>
  );
}

/** A card for each place or team: who is in it, and how full it is. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { number } from "../format.ts";
import { Pager } from "../parts/controls.tsx";
import { Changed } from "../parts/display.tsx";
import { usePrinting } from "../parts/use-printing.ts";
import { Meter } from "./charts.tsx";

const PAGE_CARDS = 12;
const MAX_ENTRIES = 40;

export interface Card {
  readonly name: string;
  readonly remark: string;
  /** The share of its places that are taken, where it has a limit. */
  readonly share?: number;
  readonly entries: readonly { readonly text: string; readonly isChanged?: boolean }[];
}

export function Cards({ title, cards }: { title: string; cards: readonly Card[] }): VNode {
  const [first, setFirst] = useState(0);
  const isPrinting = usePrinting();
  const most = isPrinting ? Infinity : MAX_ENTRIES;
  return (
    <section class="stack tight" aria-label={title}>
      <h3>{title}</h3>
      <ul class="cards">
        {(isPrinting ? cards : cards.slice(first, first + PAGE_CARDS)).map(({ name, remark, share, entries }) => (
          <li key={name}>
            <header>
              <h4>{name}</h4>
              <span class="quiet">{remark}</span>
            </header>
            {share !== undefined && <Meter share={share} />}
            <ul>
              {entries.slice(0, most).map(({ text, isChanged }, e) => (
                <li key={e} class={isChanged ? "changed" : undefined}>
                  {text}
                  {isChanged && <Changed />}
                </li>
              ))}
              {entries.length > most && (
                <li class="quiet">and {number(entries.length - most)} more, in the download</li>
              )}
            </ul>
          </li>
        ))}
      </ul>
      <Pager thing="card" first={first} size={PAGE_CARDS} total={cards.length} onChange={setFirst} />
    </section>
  );
}

/** The cards that went in and came out, the printer's paper, and the program's listings. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { COLUMNS, punchCard } from "../../replay/cards.ts";
import type { ReplayResponse } from "../../replay/schema.ts";
import { range } from "../format.ts";
import { Pager, Segments } from "../parts/controls.tsx";
import { Fold, Panel, Scroller } from "../parts/display.tsx";

const DECKS = { input: "Data", program: "Program", punched: "Punched", printed: "Printed" } as const;
type Deck = keyof typeof DECKS;

/** The bit of each row of a card, from the top: 12, 11, then 0 to 9. */
const ROW_BITS = [11, 10, ...range(10)];
/** In hundredths of an inch, as on the real card. */
const columnX = (column: number): number => 25 + 8.7 * column;
const rowY = (row: number): number => 25 + 25 * row;
const EVERY_COLUMN = range(COLUMNS).map(columnX).join(" ");

function Card({ text }: { text: string }): VNode {
  const holes = Array.from(punchCard(text)).flatMap((bits, column) =>
    ROW_BITS.flatMap((bit, row) =>
      (bits >> bit) & 1 ? [`M${columnX(column) - 2.75} ${rowY(row) - 6}h5.5v12h-5.5z`] : [],
    ),
  );
  return (
    <svg class="card" viewBox="0 0 737.5 325" role="img" aria-label="The holes of the card">
      <path class="stock" d="M15 0H737.5V325H0V26z" />
      {range(10).map((digit) => (
        <text key={digit} x={EVERY_COLUMN} y={rowY(digit + 2) + 3.5}>
          {String(digit).repeat(COLUMNS)}
        </text>
      ))}
      <path class="holes" d={holes.join("")} />
    </svg>
  );
}

function Lines({ title, lines }: { title: string; lines: readonly string[] }): VNode {
  return (
    <Scroller title={title}>
      <pre class="paper">{lines.join("\n")}</pre>
    </Scroller>
  );
}

export function Decks({ run: { decks, listing } }: { run: ReplayResponse }): VNode {
  const [{ deck, card }, setPlace] = useState<{ deck: Deck; card: number }>({ deck: "input", card: 0 });
  const choices = (Object.keys(DECKS) as Deck[])
    .filter((name) => decks[name].length > 0)
    .map((name) => ({ value: name, label: DECKS[name] }));
  const cards = decks[deck];
  return (
    <Panel title="Cards">
      <div class="row spread">
        <Segments label="Deck" choices={choices} value={deck} onChange={(name) => setPlace({ deck: name, card: 0 })} />
        {deck !== "printed" && (
          <Pager
            thing="card"
            first={card}
            size={1}
            total={cards.length}
            onChange={(to) => setPlace({ deck, card: to })}
          />
        )}
      </div>
      {deck === "printed" ? (
        <Lines title="Printed lines" lines={cards} />
      ) : (
        <>
          <Card text={cards[card]} />
          <code class="quiet legible">{cards[card]}</code>
        </>
      )}
      {listing && (
        <div>
          <Fold title="The program's source">
            <Lines title="Source" lines={listing.autocode} />
          </Fold>
          <Fold title="Its assembly listing">
            <Lines title="Assembly listing" lines={listing.assembly} />
          </Fold>
        </div>
      )}
    </Panel>
  );
}

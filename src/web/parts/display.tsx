/** Panels, figures and messages. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { inEverydayWords } from "../../wording/everyday.ts";
import type { Fault } from "../service.ts";

interface Titled {
  title: string;
  children?: ComponentChildren;
}

interface PanelProps extends Titled {
  aside?: ComponentChildren;
  /** Its number, where panels are worked through in order. */
  step?: number;
}

export function Panel({ title, aside, step, children }: PanelProps): VNode {
  return (
    <section class="panel" aria-label={title}>
      <header>
        {step && <span class="step">{step}</span>}
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

interface FoldProps {
  title: ComponentChildren;
  startsOpen?: boolean;
  children?: ComponentChildren;
}

/** A disclosure whose contents are not built until it opens. */
export function Fold({ title, startsOpen = false, children }: FoldProps): VNode {
  const [open, setOpen] = useState(startsOpen);
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {open && <div class="stack">{children}</div>}
    </details>
  );
}

/** Whatever is too wide or too long scrolls within this, by the arrow keys too. */
export function Scroller({ title, children }: Titled): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex lint/a11y/useSemanticElements: a keyboard scrolls only what has the focus
    <div class="scroller" role="group" aria-label={title} tabIndex={0}>
      {children}
    </div>
  );
}

export type Figure = readonly [name: string, value: string, remark?: string];

export function Figures({ figures }: { figures: readonly Figure[] }): VNode {
  return (
    <dl class="figures">
      {figures.map(([name, value, remark]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class="value">{value}</dd>
          {remark && <dd class="quiet">{remark}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Badge({ tone, children }: { tone: "good" | "fair" | "bad"; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

export const Changed = (): VNode => <span class="tag"> changed</span>;

export function Notes({
  notes,
  kind = "notes",
}: {
  notes: readonly string[];
  kind?: "notes" | "warnings";
}): VNode | null {
  if (notes.length === 0) return null;
  return (
    <ul class={kind}>
      {notes.map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
}

export function Alert({ fault }: { fault: Fault | undefined }): VNode | null {
  return fault ? (
    <p class="alert" role="alert">
      {inEverydayWords(fault.detail)}
    </p>
  ) : null;
}

/** Inputs for numbers, ticks and files. */
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

interface NumberProps {
  label: string;
  /** For a field whose row and column already say what it is. */
  isBare?: boolean;
  value: number | undefined;
  placeholder?: string;
  /** A blank gives undefined. Anything else but a number from 0 up is marked in the field, and not passed on. */
  onChange(value: number | undefined): void;
}

const amountIn = (text: string): number | undefined =>
  /^\s*(\d+\.?\d*|\.\d+|\d+,\d{0,2})\s*$/.test(text) ? Number(text.replace(",", ".")) : undefined;

export function NumberField({ label, isBare, value, placeholder, onChange }: NumberProps): VNode {
  const [text, setText] = useState(String(value ?? ""));
  useEffect(() => setText((typed) => (amountIn(typed) === value ? typed : String(value ?? ""))), [value]);
  const isFaulty = text.trim() !== "" && amountIn(text) === undefined;
  const type = (typed: string): void => {
    setText(typed);
    if (amountIn(typed) !== undefined || typed.trim() === "") onChange(amountIn(typed));
  };
  return (
    <div class="field amount">
      <label>
        <span class={isBare ? "unseen" : undefined}>{label}</span>
        <input
          type="text"
          inputMode="decimal"
          autocomplete="off"
          value={text}
          placeholder={placeholder}
          aria-invalid={isFaulty}
          onInput={(event) => type(event.currentTarget.value)}
        />
      </label>
      {isFaulty && (
        <span class="quiet" role="alert">
          Write a number from 0 up, such as 6 or 2.5.
        </span>
      )}
    </div>
  );
}

interface TickProps {
  label: string;
  hint?: string;
  checked: boolean | undefined;
  onChange(checked: boolean): void;
}

export function Tick({ label, hint, checked = false, onChange }: TickProps): VNode {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>
        {label} {hint && <span class="quiet">{hint}</span>}
      </span>
    </label>
  );
}

export function FileButton({ label, onChoose }: { label: string; onChoose(files: File[]): void }): VNode {
  const choose = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    // Otherwise choosing the same file again, after mending it, would go unnoticed.
    input.value = "";
    if (files.length > 0) onChoose(files);
  };
  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" multiple onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}

export function Button({ label, style, onPress }: { label: string; style?: string; onPress(): void }): VNode {
  return (
    <button type="button" class={style} onClick={() => onPress()}>
      {label}
    </button>
  );
}

interface ChipsProps {
  title: string;
  chips: readonly { readonly text: string; remove(): void }[];
}

/** What has been set, each with a button that takes it back. */
export function Chips({ title, chips }: ChipsProps): VNode | null {
  if (chips.length === 0) return null;
  return (
    <ul class="chips" aria-label={title}>
      {chips.map(({ text, remove }, c) => (
        <li key={c}>
          <span>{text}</span>
          <button type="button" aria-label={`Remove: ${text}`} onClick={remove}>
            ×
          </button>
        </li>
      ))}
    </ul>
  );
}

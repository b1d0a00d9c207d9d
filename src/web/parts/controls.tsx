/** Labelled inputs. */
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { number } from "../format.ts";

export interface Choice<T> {
  readonly value: T;
  readonly label: string;
  readonly disabled?: boolean;
}

interface ChoiceProps<T> {
  label: string;
  choices: readonly Choice<T>[];
  value: T | undefined;
  onChange(value: T): void;
}

/** Radio buttons, side by side. */
export function Segments<T extends string | number>({ label, choices, value, onChange }: ChoiceProps<T>): VNode {
  const name = useId();
  return (
    <fieldset class="field">
      <legend>{label}</legend>
      <div class="segments">
        {choices.map((choice) => (
          <label key={choice.value}>
            <input
              type="radio"
              name={name}
              checked={choice.value === value}
              disabled={choice.disabled}
              onChange={() => onChange(choice.value)}
            />
            <span>{choice.label}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function Select<T extends string | number>({ label, choices, value, onChange }: ChoiceProps<T>): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(choices[event.currentTarget.selectedIndex].value)}>
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Search({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(text: string): void;
}): VNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onInput={(event) => onChange(event.currentTarget.value)}
    />
  );
}

interface PagerProps {
  /** What is paged through, in the singular. */
  thing: string;
  first: number;
  size: number;
  total: number;
  onChange(first: number): void;
}

/** Its buttons are never `disabled`, which would drop the keyboard's focus at either end. */
export function Pager({ thing, first, size, total, onChange }: PagerProps): VNode | null {
  if (total <= size) return null;
  const last = Math.min(total, first + size);
  const move = (label: string, sign: string, to: number): VNode => (
    <button
      type="button"
      aria-label={`${label} ${thing}s`}
      aria-disabled={to === first}
      onClick={() => to !== first && onChange(to)}
    >
      {sign}
    </button>
  );
  return (
    <div class="pager">
      {move("Earlier", "‹", Math.max(0, first - size))}
      {move("Later", "›", last < total ? last : first)}
      <span aria-live="polite">
        {last - first > 1 ? `${thing}s ${number(first + 1)}–${number(last)}` : `${thing} ${number(last)}`} of{" "}
        {number(total)}
      </span>
    </div>
  );
}

/** A register as the console shows it: in bi-quinary on the 650, and in binary on the 704. */
import type { VNode } from "preact";
import type { ReplayResponse } from "../../replay/schema.ts";
import { range } from "../format.ts";

export type Register = ReplayResponse["trace"]["registers"][number];

const lamp = (on: boolean, key: number | string): VNode => <i key={key} class={on ? "lamp on" : "lamp"} />;

/** One lamp of the upper two is for 0 or 5, and one of the five below adds 0 to 4. */
function decimalLamps(digit: number): VNode[] {
  return [lamp(digit < 5, "0"), lamp(digit >= 5, "5"), ...range(5).map((unit) => lamp(digit % 5 === unit, `+${unit}`))];
}

function binaryLamps(digit: number, bits: number): VNode[] {
  return range(bits).map((bit) => lamp(((digit >> (bits - 1 - bit)) & 1) === 1, bit));
}

export function Lights({
  register: { name, notation, description },
  value,
}: {
  register: Register;
  value: string;
}): VNode {
  const sign = /^[+-]/.exec(value)?.[0];
  const digits = Array.from(value.slice(sign?.length), Number);
  // A signed octal register is the 704's accumulator, whose first digit holds only the bit Q.
  const lampsOf = (digit: number, place: number): VNode[] =>
    notation === "decimal"
      ? decimalLamps(digit)
      : binaryLamps(digit, notation === "bits" || (sign && place === 0) ? 1 : 3);
  return (
    <div class="register" title={description}>
      <dt>{name}</dt>
      <dd>
        <span class="unseen">{value}</span>
        <span class="digits" aria-hidden="true">
          {sign && (
            <span class="digit">
              <span class="lamps bits">{lamp(sign === "-", "sign")}</span>
              {sign === "-" ? "−" : "+"}
            </span>
          )}
          {digits.map((digit, place) => (
            <span key={place} class="digit">
              <span class={`lamps ${notation}`}>{lampsOf(digit, place)}</span>
              {digit}
            </span>
          ))}
        </span>
      </dd>
    </div>
  );
}

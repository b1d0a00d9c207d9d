/** What the two emulators have in common: enough to run one, watch its console and collect its output. */
import type { Card } from "./cards.ts";

/** Cards that the punch's stacker holds, and lines that the printer's paper does. They bound a runaway's output. */
export const OUTPUT_CAPACITY = 5000;

/** Why a machine is standing still. Only `program` is a stop that the program asked for. */
export const STOP_CAUSES = {
  program: "a programmed stop",
  opcode: "an invalid operation code",
  address: "an invalid address",
  divide: "a quotient too large for a word, or division by zero",
  digit: "a branch on a digit that is neither 8 nor 9",
  overflow: "an overflow, with the OVERFLOW switch at stop",
  "reader-empty": "a read with no card left in the hopper",
  "output-full": "a full stacker, the end of the paper or the end of the tape",
  unit: "an input or output instruction with no suitable unit selected",
} as const;
export type StopCause = keyof typeof STOP_CAUSES;

export interface Stop {
  readonly cause: StopCause;
  /** Where the instruction at fault lies. */
  readonly location: number;
  /** The address part of a programmed stop, which tells the operator why; otherwise null. */
  readonly code: number | null;
}

/** Time spent in reading and writing instructions, waits included, and in all the rest. */
export interface Seconds {
  readonly input: number;
  readonly computing: number;
  readonly output: number;
}

/** An instruction as the console shows it. */
export interface Shown {
  readonly location: string;
  readonly word: string;
  readonly text: string;
}

export interface Register {
  readonly name: string;
  readonly notation: "decimal" | "octal" | "bits";
  readonly description: string;
}

export interface Machine {
  /** Instructions begun so far. */
  readonly instructions: number;
  /** Where the next instruction lies. */
  readonly location: number;
  readonly stop: Stop | null;
  readonly cardsRead: number;
  readonly punched: readonly Card[];
  readonly printed: readonly Card[];
  /** Executes `count` instructions, or fewer if the machine stops. */
  run(count: number): void;
  seconds(): Seconds;
  addressText(address: number): string;
  nextInstruction(): Shown;
  /** The registers, in the order of the installation's `registers`. */
  console(): string[];
}

export function totalSeconds({ input, computing, output }: Seconds): number {
  return Math.round((input + computing + output) * 1e6) / 1e6;
}

/**
 * The 44 operations of the basic 650: their SOAP II names, and the delays of SOAP II's optimizing tables.
 * The emulator charges these delays and the assembler places words by them, so the two cannot drift apart.
 */
import { BAND, DRUM_WORDS, LOWER } from "./words.ts";

/** Word times to wait, by whether the time they are added to is even or odd. */
export type Delay = readonly [even: number, odd: number];

export type Kind = "load" | "store" | "lookup" | "branch" | "shift" | "card" | "idle";

export interface Operation {
  readonly code: number;
  readonly name: string;
  readonly kind: Kind;
  /** From reading the instruction to reaching its data; for a branch, to the instruction at D. */
  readonly toData: Delay;
  /** From the data to the next instruction; from the instruction itself where no data is reached. */
  readonly toNext: Delay;
}

function group(kind: Kind, toData: Delay, toNext: Delay, codes: Record<string, number>): Operation[] {
  return Object.entries(codes).map(([name, code]) => ({ code, name, kind, toData, toNext }));
}

const NONE: Delay = [0, 0];
const ADDS = { AUP: 10, SUP: 11, ALO: 15, SLO: 16, AML: 17, SML: 18 };
const RESETS = { RAU: 60, RSU: 61, RAL: 65, RSL: 66, RAM: 67, RSM: 68 };
const DIGIT_BRANCHES = { BD1: 91, BD2: 92, BD3: 93, BD4: 94, BD5: 95, BD6: 96, BD7: 97, BD8: 98 };

export const OPERATIONS: readonly Operation[] = [
  ...group("idle", NONE, [4, 4], { NOP: 0, HLT: 1 }),
  ...group("load", [3, 3], [5, 4], { ...ADDS, ...RESETS }),
  ...group("load", [3, 3], [3, 3], { LDD: 69 }),
  ...group("load", [3, 3], [21, 20], { MPY: 19 }),
  ...group("load", [3, 3], [61, 60], { DIV: 14, DVR: 64 }),
  ...group("store", [3, 3], [3, 3], { STD: 24 }),
  ...group("store", [5, 4], [3, 3], { STL: 20 }),
  ...group("store", [4, 5], [3, 3], { STU: 21 }),
  ...group("store", [3, 4], [3, 3], { SDA: 22, SIA: 23 }),
  ...group("lookup", [3, 3], [5, 6], { TLU: 84 }),
  ...group("shift", NONE, [3, 2], { SRT: 30, SLT: 35, SCT: 36 }),
  ...group("shift", NONE, [5, 4], { SRD: 31 }),
  ...group("branch", [3, 4], [4, 5], { NZU: 44 }),
  ...group("branch", [4, 3], [5, 4], { NZE: 45 }),
  ...group("branch", [3, 3], [4, 4], { BMI: 46 }),
  ...group("branch", [3, 3], [5, 5], { BOV: 47, ...DIGIT_BRANCHES }),
  ...group("branch", [4, 4], [5, 5], { BD0: 90, BD9: 99 }),
  ...group("card", NONE, NONE, { RD1: 70, WR1: 71 }),
];

export const BY_CODE: readonly (Operation | undefined)[] = Array.from({ length: 100 }, (_, code) =>
  OPERATIONS.find((operation) => operation.code === code),
);

export const after = (time: number, delay: Delay): number => time + delay[time & 1];

/** The places that a shift's data address asks for. */
export const shiftCount = (code: number, data: number): number => data % 10 || (code === 31 ? 10 : 0);

/** Two word times a place, but a plain shift of fewer than two places takes as long as one of two. */
export function afterShift(time: number, { code, toNext }: Operation, places: number): number {
  return after(time, toNext) + 2 * (code === 31 ? places : Math.max(2, places));
}

/** The first time from `time` on at which `address` can be reached. */
export function reach(time: number, address: number): number {
  if (address >= DRUM_WORDS) return address < LOWER ? time : time + ((time ^ address) & 1);
  return time + ((address + BAND - (time % BAND)) % BAND);
}

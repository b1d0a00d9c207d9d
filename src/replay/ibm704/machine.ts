/**
 * The IBM 704's processor: its registers, and the few steps that instructions share.
 * The clock counts cycles of 12 microseconds. All addresses and index values are cut to the size of the core.
 */
import type { Card } from "../cards.ts";
import type { Machine, Register, Seconds, Shown, Stop, StopCause } from "../machine.ts";
import { Channel } from "./channel.ts";
import { execute } from "./cycle.ts";
import { BY_CODE, isTypeA, subOperationAt } from "./operations.ts";
import { CYCLE_MICROSECONDS, READER } from "./units.ts";
import { addressOf, decrementOf, highBits, octal, withField } from "./words.ts";

type Indicator = "acOverflow" | "mqOverflow" | "divideCheck" | "tapeCheck" | "endOfTape";

export const REGISTERS_704: readonly Register[] = [
  { name: "AC", notation: "octal", description: "Accumulator: a sign, then 37 bits: Q, P and 1 to 35." },
  { name: "MQ", notation: "octal", description: "Multiplier-quotient: 36 bits, of which the first is the sign." },
  { name: "A", notation: "octal", description: "Index register A (tag 1): 15 bits." },
  { name: "B", notation: "octal", description: "Index register B (tag 2): 15 bits." },
  { name: "C", notation: "octal", description: "Index register C (tag 4): 15 bits. It links subroutines." },
  { name: "AC overflow", notation: "bits", description: "On after a carry into P, until tested." },
  { name: "MQ overflow", notation: "bits", description: "On after a floating-point spill in the MQ, until tested." },
  { name: "divide check", notation: "bits", description: "On after a quotient that does not fit, until tested." },
  { name: "trapping", notation: "bits", description: "On while transfers are trapped to location 1." },
  { name: "sense lights", notation: "bits", description: "Sense lights 1 to 4, from the left." },
];

export class Ibm704 implements Machine {
  readonly core: Float64Array;
  readonly channel: Channel;
  /** The accumulator's 37-bit magnitude. */
  ac = 0;
  acNegative = false;
  /** A whole word, sign included. */
  mq = 0;
  /** By tag: the OR of the registers that it names. Entries 1, 2 and 4 are the registers themselves. */
  readonly indexes = new Int32Array(8);
  acOverflow = false;
  mqOverflow = false;
  divideCheck = false;
  tapeCheck = false;
  endOfTape = false;
  trapping = false;
  /** Light or switch n is bit n - 1. */
  lights = 0;
  switches = 0;

  location = 0;
  instructions = 0;
  clock = 0;
  stop: Stop | null = null;
  /** The location, tag and decrement of the last instruction that went through the table. */
  current = 0;
  tag = 0;
  decrement = 0;
  /** Cuts an address to the size of the core. */
  readonly mask: number;

  constructor(coreWords: number, hopper: readonly Card[] = []) {
    this.core = new Float64Array(coreWords);
    this.mask = coreWords - 1;
    this.channel = new Channel(this, hopper);
  }

  /** The load button: two words from the first card go to locations 0 and 1, and the reader stays selected. */
  loadCards(): void {
    this.channel.select(READER, false);
    if (!(this.channel.copy(0) && this.channel.copy(1))) this.halt("reader-empty");
    this.location = 0;
  }

  run(count: number): void {
    this.instructions += execute(this, count);
  }

  setAc(magnitude: number, negative: boolean): void {
    this.ac = magnitude;
    this.acNegative = negative;
  }

  setMq(word: number): void {
    this.mq = word;
  }

  setLights(lights: number): void {
    this.lights = lights;
  }

  setTrapping(on: boolean): void {
    this.trapping = on;
  }

  store(address: number, word: number): void {
    this.core[address] = word;
  }

  index(): number {
    return this.indexes[this.tag];
  }

  /** Loads every register that the tag names, and returns the value. */
  setIndex(value: number, tag: number = this.tag): number {
    const { indexes } = this;
    const cut = value & this.mask;
    if (tag & 1) indexes[1] = cut;
    if (tag & 2) indexes[2] = cut;
    if (tag & 4) indexes[4] = cut;
    indexes[3] = indexes[1] | indexes[2];
    indexes[5] = indexes[1] | indexes[4];
    indexes[6] = indexes[2] | indexes[4];
    indexes[7] = indexes[3] | indexes[4];
    return cut;
  }

  /** Reads an indicator and turns it off. */
  take(indicator: Indicator): boolean {
    if (!this[indicator]) return false;
    this[indicator] = false;
    return true;
  }

  jump(address: number): void {
    this.location = address;
  }

  skip(count: number): void {
    this.location = (this.location + count) & this.mask;
  }

  /** In trapping mode a transfer notes its location in word 0, taken or not, and goes to 1 instead. */
  transfer(taken: boolean, address: number): void {
    if (this.trapping) this.core[0] = withField(this.core[0], 0, 15, this.current);
    if (taken) this.location = this.trapping ? 1 : address;
  }

  halt(cause: StopCause, code: number | null = null): void {
    this.stop ??= { cause, location: this.current, code };
  }

  haltAndTransfer(address: number): void {
    this.halt("program", address);
    this.jump(address);
  }

  get cardsRead(): number {
    return this.channel.reader.fed;
  }

  get punched(): readonly Card[] {
    return this.channel.punch.records;
  }

  get printed(): readonly Card[] {
    return this.channel.printer.records;
  }

  seconds(): Seconds {
    const { input, output } = this.channel.spent;
    const inSeconds = (cycles: number): number => (cycles * CYCLE_MICROSECONDS) / 1e6;
    return { input: inSeconds(input), computing: inSeconds(this.clock - input - output), output: inSeconds(output) };
  }

  addressText(address: number): string {
    return octal(address, 5);
  }

  nextInstruction(): Shown {
    const word = this.core[this.location];
    const [code, address, tag] = [highBits(word, 24), addressOf(word), (word >> 15) & 7];
    const sub = tag === 0 ? subOperationAt(code, address) : undefined;
    const fields = [octal(address, 5), tag, octal(decrementOf(word), 5)].slice(0, isTypeA(code) ? 3 : tag ? 2 : 1);
    const text = sub ? `${sub.name} ${address - sub.address || ""}` : `${BY_CODE[code].name} ${fields.join(",")}`;
    return { location: octal(this.location, 5), word: octal(word, 12), text: text.trimEnd() };
  }

  console(): string[] {
    const bit = (on: boolean | number): string => (on ? "1" : "0");
    return [
      (this.acNegative ? "-" : "+") + octal(this.ac, 13),
      octal(this.mq, 12),
      ...[1, 2, 4].map((tag) => octal(this.indexes[tag], 5)),
      ...[this.acOverflow, this.mqOverflow, this.divideCheck, this.trapping].map(bit),
      [1, 2, 4, 8].map((light) => bit(this.lights & light)).join(""),
    ];
  }
}

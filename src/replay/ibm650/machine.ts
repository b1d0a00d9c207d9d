/**
 * The basic IBM 650: a 2000-word drum and one 533 card read-punch.
 *
 * The clock counts word times of 96 microseconds. Between instructions it holds the earliest time at which the next
 * can be read; every access then waits for its word to come round. Seeking the next instruction does not overlap
 * arithmetic here, as it could on the real machine, so times are estimates that err on the long side.
 */
import { type Card, ROW_12 } from "../cards.ts";
import {
  type Machine,
  OUTPUT_CAPACITY,
  type Register,
  type Seconds,
  type Shown,
  type Stop,
  type StopCause,
} from "../machine.ts";
import { Accumulator } from "./accumulator.ts";
import { after, afterShift, BY_CODE, type Operation, reach, shiftCount } from "./operations.ts";
import {
  addressText,
  BAND,
  bandStart,
  cardOfWords,
  DISTRIBUTOR,
  DRUM_WORDS,
  digitSum,
  isAddress,
  isNegative,
  LOWER,
  lowDigits,
  POWERS,
  SWITCHES,
  WORDS_PER_CARD,
  withSign,
  wordsOfCard,
  wordText,
} from "./words.ts";

const WORD_TIME_MICROSECONDS = 96;
const wordTimes = (milliseconds: number): number => Math.ceil((milliseconds * 1000) / WORD_TIME_MICROSECONDS);
/** Both sides of the 533 are buffered: a card holds the program briefly, and its own feed for a whole cycle. */
const READ = { hold: wordTimes(30), cycle: wordTimes(300) };
const PUNCH = { hold: wordTimes(35), cycle: wordTimes(600) };
const [READ_ANGLE, PUNCH_ANGLE, TABLE_ANGLES] = [1, 27, 48];

export const REGISTERS_650: readonly Register[] = [
  { name: "upper", notation: "decimal", description: "Upper accumulator (8003): a sign and the ten high digits." },
  { name: "lower", notation: "decimal", description: "Lower accumulator (8002): a sign and the ten low digits." },
  { name: "distributor", notation: "decimal", description: "Distributor (8001): the last word to or from the drum." },
  { name: "overflow", notation: "bits", description: "The overflow light." },
  { name: "angle", notation: "decimal", description: "The word of each band now under the heads, 0 to 49." },
];

export class Ibm650 implements Machine {
  readonly drum = new Float64Array(DRUM_WORDS);
  readonly accumulator = new Accumulator();
  distributor = 0;
  /** The console's storage-entry switches, and whether its PROGRAMMED and OVERFLOW switches are at stop. */
  switches = 0;
  stopsOnHalt = true;
  stopsOnOverflow = false;

  location = SWITCHES;
  instructions = 0;
  clock = 0;
  stop: Stop | null = null;
  cardsRead = 0;
  readonly punched: Card[] = [];
  readonly printed: readonly Card[] = [];

  private readonly hopper: readonly Card[];
  private readonly reader = { ...READ, freeAt: 0, spent: 0 };
  private readonly punch = { ...PUNCH, freeAt: 0, spent: 0 };
  /** Where control goes after the instruction in hand. */
  private next = 0;

  constructor(hopper: readonly Card[] = []) {
    this.hopper = hopper;
  }

  run(count: number): void {
    for (let i = 0; i < count && this.stop === null; i++) {
      this.step();
      if (this.stop === null) this.location = this.next;
    }
  }

  private step(): void {
    this.instructions++;
    if (!isAddress(this.location)) {
      this.halt("address");
      return;
    }
    this.clock = reach(this.clock, this.location);
    const word = Math.abs(this.read(this.location));
    const head = (word / 1e4) | 0;
    const operation = BY_CODE[(head / 1e4) | 0];
    const data = head % 1e4;
    this.next = (word - head * 1e4) | 0;
    if (!operation) this.halt("opcode");
    else if (!isAddress(data)) this.halt("address");
    else this.execute(operation, data);
    if (this.stopsOnOverflow && this.accumulator.overflow) this.halt("overflow");
  }

  private execute(operation: Operation, data: number): void {
    const { kind } = operation;
    if (kind === "load") this.load(operation, data);
    else if (kind === "branch") this.branch(operation, data);
    else if (kind === "shift") this.shift(operation, data);
    else if (kind === "idle") this.idle(operation, data);
    else if (data >= DRUM_WORDS) this.halt("address");
    else if (kind === "store") this.store(operation, data);
    else if (kind === "lookup") this.lookUp(operation, data);
    else if (operation.code === 70) this.readCard(data);
    else this.punchCard(data);
  }

  private halt(cause: StopCause, code: number | null = null): void {
    this.stop ??= { cause, location: this.location, code };
  }

  private read(address: number): number {
    if (address < DRUM_WORDS) return this.drum[address];
    if (address === SWITCHES) return this.switches;
    if (address === DISTRIBUTOR) return this.distributor;
    return address === LOWER ? this.accumulator.lowerWord() : this.accumulator.upperWord();
  }

  private passData({ toData, toNext }: Operation, data: number): void {
    this.clock = after(reach(after(this.clock, toData), data), toNext);
  }

  private idle({ code, toNext }: Operation, data: number): void {
    this.clock = after(this.clock, toNext);
    if (code === 1 && this.stopsOnHalt) this.halt("program", data);
  }

  private load(operation: Operation, data: number): void {
    const { accumulator } = this;
    const { code } = operation;
    const word = this.read(data);
    this.distributor = word;
    this.passData(operation, data);
    if (code === 19) {
      this.clock += 2 * digitSum(accumulator.upper);
      accumulator.multiply(word);
    } else if (code === 14 || code === 64) {
      if (accumulator.divide(word, code === 14)) this.clock += 2 * digitSum(accumulator.lower);
      else this.halt("divide");
    } else if (code !== 69) {
      if (code >= 60) accumulator.reset();
      this.add(code % 10, word);
    }
  }

  /** The units digit of the code tells which: 0 and 1 upper, 5 and 6 lower, 7 and 8 magnitude; add, then subtract. */
  private add(variant: number, word: number): void {
    const { accumulator } = this;
    const subtracts = variant === 1 || variant === 6 || variant === 8;
    const negative = subtracts !== (variant < 7 && isNegative(word));
    // Only op 10 or 15 of -0 leaves an accumulator of -0 as it was.
    if (accumulator.isZero() && subtracts) accumulator.negative = false;
    if (variant < 5) accumulator.add(Math.abs(word), 0, negative);
    else accumulator.add(0, Math.abs(word), negative);
  }

  private store(operation: Operation, data: number): void {
    const { accumulator, distributor } = this;
    const { code } = operation;
    if (code === 20) this.distributor = accumulator.lowerWord();
    else if (code === 21) this.distributor = accumulator.upperWord();
    else if (code !== 24) {
      const merged = replaceAddress(Math.abs(distributor), accumulator.lower, code === 22 ? 4 : 0);
      this.distributor = withSign(merged, isNegative(distributor));
    }
    this.drum[data] = this.distributor;
    this.passData(operation, data);
  }

  private shift(operation: Operation, data: number): void {
    const { accumulator } = this;
    let places = shiftCount(operation.code, data);
    if (operation.code === 35) accumulator.shiftLeft(places);
    else if (operation.code === 30) accumulator.shiftRight(places);
    else if (operation.code === 31) accumulator.shiftAndRound(places);
    else places = accumulator.shiftAndCount(places);
    this.clock = afterShift(this.clock, operation, places);
  }

  private branch({ code, toData, toNext }: Operation, data: number): void {
    const taken = this.test(code);
    if (taken) this.next = data;
    this.clock = after(this.clock, taken ? toData : toNext);
  }

  private test(code: number): boolean {
    const { accumulator } = this;
    if (code === 44) return accumulator.upper !== 0;
    if (code === 45) return !accumulator.isZero();
    if (code === 46) return accumulator.negative;
    if (code === 47) {
      const { overflow } = accumulator;
      accumulator.overflow = false;
      return overflow;
    }
    const position = code - 90 || 10;
    const digit = lowDigits(Math.floor(Math.abs(this.distributor) / POWERS[position - 1]), 1);
    if (digit < 8) this.halt("digit");
    return digit === 8;
  }

  private lookUp({ toData, toNext }: Operation, data: number): void {
    const [key, first] = [Math.abs(this.distributor), bandStart(data)];
    let hit = first;
    while (hit < DRUM_WORDS && (Math.abs(this.drum[hit]) < key || hit % BAND >= TABLE_ANGLES)) hit++;
    this.clock = after(reach(after(this.clock, toData), first) + hit - first, toNext);
    if (hit === DRUM_WORDS) this.halt("address");
    else this.accumulator.lower = replaceAddress(this.accumulator.lower, (hit + data - first) * 1e4, 4);
  }

  /** A load card, marked by a 12 punch in column 1, sends control to D. */
  private readCard(data: number): void {
    const card = this.hopper[this.cardsRead];
    if (!card) {
      this.halt("reader-empty");
      return;
    }
    this.cardsRead++;
    this.drum.set([...wordsOfCard(card), 0, 0], bandStart(data) + READ_ANGLE);
    if (card[0] & ROW_12) this.next = data;
    this.feed(this.reader);
  }

  private punchCard(data: number): void {
    if (this.punched.length === OUTPUT_CAPACITY) {
      this.halt("output-full");
      return;
    }
    const first = bandStart(data) + PUNCH_ANGLE;
    this.punched.push(cardOfWords(this.drum.subarray(first, first + WORDS_PER_CARD)));
    this.feed(this.punch);
  }

  private feed(side: typeof this.reader): void {
    const start = Math.max(this.clock, side.freeAt);
    side.freeAt = start + side.cycle;
    side.spent += start + side.hold - this.clock;
    this.clock = start + side.hold;
  }

  seconds(): Seconds {
    const [input, output] = [this.reader.spent, this.punch.spent];
    const inSeconds = (time: number): number => (time * WORD_TIME_MICROSECONDS) / 1e6;
    return { input: inSeconds(input), computing: inSeconds(this.clock - input - output), output: inSeconds(output) };
  }

  addressText(address: number): string {
    return addressText(address);
  }

  nextInstruction(): Shown {
    const word = wordText(isAddress(this.location) ? this.read(this.location) : 0);
    const name = isAddress(this.location) ? BY_CODE[Number(word.slice(1, 3))]?.name : undefined;
    const text = `${name ?? "???"} ${word.slice(3, 7)} ${word.slice(7)}`;
    return { location: addressText(this.location), word, text };
  }

  console(): string[] {
    const { accumulator } = this;
    const words = [accumulator.upperWord(), accumulator.lowerWord(), this.distributor].map(wordText);
    return [...words, accumulator.overflow ? "1" : "0", String(this.clock % BAND).padStart(2, "0")];
  }
}

/** `target`, with the four digits above its last `below` taken from the same place in `source`. */
function replaceAddress(target: number, source: number, below: number): number {
  const field = (magnitude: number): number => lowDigits(magnitude, below + 4) - lowDigits(magnitude, below);
  return target - field(target) + field(source);
}

/**
 * The 704's one path to its units. The program selects a unit for a record and copies every word itself, through the
 * MQ, waiting until each is due. A new selection waits for the last record to finish.
 */
import { type Card, IMAGE_WORDS } from "../cards.ts";
import type { Ibm704 } from "./machine.ts";
import { CardReader, CardWriter, Drum, PRINTER, PUNCH, READER, REEL_WORDS, Tape, type Transfer } from "./units.ts";

const [FIRST_BCD_TAPE, FIRST_BINARY_TAPE, TAPES] = [0o201, 0o221, 10];
const [FIRST_DRUM, DRUMS] = [0o301, 8];
/** WRS 333 selects nothing; it only waits. */
const DELAY = 0o333;
const INSTRUCTION_CYCLES = 2;
/** Words on all tapes together: a little over one reel. This bounds the emulator's memory. */
const TAPE_CAPACITY = 1_000_000;

type Direction = "input" | "output";

export class Channel {
  readonly reader: CardReader;
  readonly punch = new CardWriter(100);
  readonly printer = new CardWriter(150);
  /** Cycles spent in input and output instructions. */
  readonly spent = { input: 0, output: 0 };

  private readonly machine: Ibm704;
  private readonly tapes = Array.from({ length: TAPES }, () => new Tape());
  private readonly drums: Drum[] = [];
  private transfer: Transfer | null = null;
  private unit = 0;
  private copied = 0;
  private freeAt = 0;

  constructor(machine: Ibm704, hopper: readonly Card[]) {
    this.machine = machine;
    this.reader = new CardReader(hopper);
  }

  /** RDS and WRS. */
  select(unit: number, writing: boolean): void {
    this.disconnect();
    this.wait(this.freeAt, writing ? "output" : "input");
    this.unit = unit;
    this.copied = 0;
    if (writing && unit === DELAY) return;
    const transfer = this.begin(unit, writing);
    if (transfer) this.transfer = transfer;
    else this.machine.halt(transfer === null ? "output-full" : "unit");
  }

  /** Null when the unit is full; undefined when there is no such unit for this direction. */
  private begin(unit: number, writing: boolean): Transfer | null | undefined {
    const { clock } = this.machine;
    const tape = this.tapeAt(unit);
    if (tape) return this.beginTape(tape, unit >= FIRST_BINARY_TAPE, writing);
    if (unit >= FIRST_DRUM && unit < FIRST_DRUM + DRUMS) {
      this.drums[unit - FIRST_DRUM] ??= new Drum();
      return this.drums[unit - FIRST_DRUM].begin(clock, writing);
    }
    if (!writing) return unit === READER ? this.reader.begin(clock) : undefined;
    if (unit === PUNCH) return this.punch.begin(clock);
    return unit === PRINTER ? this.printer.begin(clock) : undefined;
  }

  private beginTape(tape: Tape, binary: boolean, writing: boolean): Transfer | null {
    const { machine } = this;
    if (writing) {
      const room = this.spareTape() + tape.used;
      const transfer = tape.beginWrite(machine.clock, binary, room);
      return tape.used > room ? null : transfer;
    }
    machine.mq = 0;
    if (tape.mismatches(binary)) machine.tapeCheck = true;
    return tape.beginRead(machine.clock);
  }

  private tapeAt(unit: number): Tape | undefined {
    const number = unit - (unit >= FIRST_BINARY_TAPE ? FIRST_BINARY_TAPE : FIRST_BCD_TAPE);
    return number >= 0 && number < TAPES ? this.tapes[number] : undefined;
  }

  private spareTape(): number {
    return this.tapes.reduce((spare, tape) => spare - tape.used, TAPE_CAPACITY);
  }

  /** CPY. True if a word moved; otherwise it has skipped one at an end of file, or two at an end of record. */
  copy(address: number): boolean {
    const { machine, transfer } = this;
    if (!transfer) return this.refuse();
    this.wait(transfer.due(this.copied), transfer.read ? "input" : "output");
    const word = transfer.read ? transfer.read(this.copied) : machine.core[address];
    if (typeof word !== "number") {
      machine.skip(word === "end-of-file" ? 1 : 2);
      this.disconnect();
      return false;
    }
    machine.mq = word;
    machine.core[address] = word;
    if (transfer.write) this.write(transfer, word);
    this.copied++;
    return true;
  }

  private write(transfer: Transfer, word: number): void {
    const tape = this.tapeAt(this.unit);
    const fits = transfer.write?.(this.copied, word);
    if (tape && tape.used > REEL_WORDS) this.machine.endOfTape = true;
    // A card machine has disconnected by the time of a copy past its image.
    if (!fits) this.machine.halt(!tape && this.copied >= IMAGE_WORDS ? "unit" : "output-full");
  }

  /** BST, WEF and REW. */
  moveTape(unit: number, motion: "backspace" | "endFile" | "rewind"): void {
    const tape = this.tapeAt(unit);
    if (!tape) {
      this.refuse();
      return;
    }
    this.disconnect();
    this.wait(this.freeAt, motion === "endFile" ? "output" : "input");
    this.freeAt = this.machine.clock + tape[motion]();
    if (motion === "endFile" && this.spareTape() < 0) this.machine.halt("output-full");
  }

  /** LDA. */
  locate(address: number): void {
    const { transfer } = this;
    if (!transfer?.locate) {
      this.refuse();
      return;
    }
    this.wait(0, transfer.read ? "input" : "output");
    transfer.locate(address);
    this.copied = 0;
  }

  private refuse(): false {
    this.machine.clock += INSTRUCTION_CYCLES;
    this.machine.halt("unit");
    return false;
  }

  private disconnect(): void {
    if (this.transfer) this.freeAt = this.transfer.end(this.copied);
    this.transfer = null;
  }

  private wait(until: number, direction: Direction): void {
    const cycles = Math.max(0, until - this.machine.clock) + INSTRUCTION_CYCLES;
    this.machine.clock += cycles;
    this.spent[direction] += cycles;
  }
}

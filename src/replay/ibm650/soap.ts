/**
 * An assembler in the manner of SOAP II, with optimum placement on the drum.
 *
 * A line is `LABEL OP DATA NEXT`. An address is a number, a symbol, or blank (left out, or `-`) for the following
 * line. Lines are taken in order, and a word gets its place when it is first mentioned: the first free one to reach
 * the heads once the mentioning instruction is ready for it. So code that matters most should come first.
 *
 * Pseudo-operations: `DEC n`, a constant; `BSS`, a word that is not loaded; `NAME EQU address`; `BLR first last`,
 * a block to keep clear; `END start`. A number as a label fixes that line's location.
 */
import { quote } from "../../problem/errors.ts";
import { type Card, ROW_12 } from "../cards.ts";
import { type Assembly, endOf, expectOperands, readSource, type SourceLine, SYMBOL, sourceFault } from "../source.ts";
import { after, afterShift, BY_CODE, OPERATIONS, type Operation, reach, shiftCount } from "./operations.ts";
import { addressText, BAND, cardOfWords, DRUM_WORDS, instruction, isAddress, SWITCHES, wordText } from "./words.ts";

/** Load cards land here, so no word of the program can. */
export const READ_AREA = { first: 1951, last: 1960 };
/** RD1 1951: what the console switches hold at start-up. */
export const START_UP = instruction(70, READ_AREA.first, 9999);

const DIRECTIVES = ["", "EQU", "BLR", "END"];
const NUMBER = /^\d{1,4}$/;

/** A line that becomes a word. Its location is null until something mentions it. */
interface Word {
  readonly line: SourceLine;
  location: number | null;
  value: number | null;
}

class Layout {
  readonly words: Word[];
  private readonly symbols = new Map<string, Pick<Word, "location">>();
  private readonly taken = new Uint8Array(DRUM_WORDS).fill(1, READ_AREA.first, READ_AREA.last + 1);

  constructor(lines: readonly SourceLine[]) {
    this.words = lines
      .filter(({ operation }) => !DIRECTIVES.includes(operation))
      .map((line) => ({ line, location: null, value: null }));
    for (const word of this.words) {
      if (NUMBER.test(word.line.label)) this.fix(word);
      else if (word.line.label) this.define(word.line, word);
    }
    for (const line of lines) {
      if (line.operation === "EQU") this.equate(line);
      if (line.operation === "BLR") this.reserve(line);
    }
  }

  private define(line: SourceLine, meaning: Pick<Word, "location">): void {
    if (!SYMBOL.test(line.label)) throw sourceFault(line, `${quote(line.label)} is no symbol; begin with a letter`);
    if (this.symbols.has(line.label)) throw sourceFault(line, `${quote(line.label)} is defined twice; rename one`);
    this.symbols.set(line.label, meaning);
  }

  private fix(word: Word): void {
    word.location = Number(word.line.label);
    if (this.taken[word.location] !== 0) {
      throw sourceFault(word.line, `${word.line.label} is off the drum, in use, or in the read area 1951-1960`);
    }
    this.taken[word.location] = 1;
  }

  private equate(line: SourceLine): void {
    const [location] = numbers(line, 1);
    this.define(line, { location });
    if (location < DRUM_WORDS) this.taken[location] = 1;
  }

  private reserve(line: SourceLine): void {
    const [first, last] = numbers(line, 2);
    if (first > last || last >= DRUM_WORDS) throw sourceFault(line, "give a first and a last address from 0 to 1999");
    this.taken.fill(1, first, last + 1);
  }

  /** The address that `operand` stands for in `line`. A word that has no place yet gets one, from `time` on. */
  resolve(operand: string, line: SourceLine, following: Word | undefined, time: number): number {
    if (NUMBER.test(operand)) return Number(operand);
    const meaning = operand === "-" ? following : this.symbols.get(operand);
    if (meaning) return this.place(meaning, line, time);
    if (operand === "-") throw sourceFault(line, "a blank address means the following line, and there is none");
    throw sourceFault(line, `${quote(operand)} is neither a label nor an address of up to four digits`);
  }

  place(word: Pick<Word, "location">, line: SourceLine, time: number): number {
    word.location ??= this.firstFree(time);
    if (word.location === null) throw sourceFault(line, "the drum is full; shorten the program", "too_large");
    this.taken[word.location] = 1;
    return word.location;
  }

  /** The nearest angle wins; among bands, the lowest. */
  private firstFree(time: number): number | null {
    for (let wait = 0; wait < BAND; wait++) {
      for (let address = (time + wait) % BAND; address < DRUM_WORDS; address += BAND) {
        if (!this.taken[address]) return address;
      }
    }
    return null;
  }
}

function numbers(line: SourceLine, count: number): number[] {
  expectOperands(line, count, count);
  if (line.operands.every((operand) => NUMBER.test(operand))) return line.operands.map(Number);
  throw sourceFault(line, `${line.operation} takes addresses of up to four digits`);
}

function operationOf(line: SourceLine): Operation {
  const named = OPERATIONS.find(({ name }) => name === line.operation);
  const operation = /^\d\d$/.test(line.operation) ? BY_CODE[Number(line.operation)] : named;
  if (!operation) throw sourceFault(line, `the basic 650 has no operation ${quote(line.operation)}`);
  return operation;
}

/** When the instruction read at `time` is ready for the next one. The digits of a product cannot be known here. */
function readyForNext(operation: Operation, time: number, data: number): number {
  const { kind, code, toData, toNext } = operation;
  if (kind === "shift") return afterShift(time, operation, shiftCount(code, data));
  if (kind === "branch" || kind === "idle" || kind === "card" || !isAddress(data)) return after(time, toNext);
  return after(reach(after(time, toData), data), toNext);
}

function assembleWord(layout: Layout, word: Word, following: Word | undefined): number | null {
  const { line } = word;
  if (line.operation === "BSS") {
    expectOperands(line, 0, 0);
    return null;
  }
  if (line.operation === "DEC") {
    expectOperands(line, 1, 1);
    if (/^[+-]?\d{1,10}$/.test(line.operands[0])) return Number(line.operands[0]);
    throw sourceFault(line, `${quote(line.operands[0])} is not a whole number of up to ten digits`);
  }
  const operation = operationOf(line);
  expectOperands(line, operation.kind === "idle" ? 0 : 1, 2);
  const [dataOperand = "0", nextOperand = "-"] = line.operands;
  const time = layout.place(word, line, 0);
  const data = layout.resolve(dataOperand, line, following, after(time, operation.toData));
  const next = layout.resolve(nextOperand, line, following, readyForNext(operation, time, data));
  return instruction(operation.code, data, next);
}

function loadCard(words: readonly number[]): Card {
  const card = cardOfWords(words);
  card[0] |= ROW_12;
  return card;
}

/** One word to a card: LDD 1954 picks it up, STD puts it in place, and the switches read the next card. */
function wordCard(location: number, value: number): Card {
  const { first } = READ_AREA;
  return loadCard([instruction(69, first + 3, first + 2), 0, instruction(24, location, SWITCHES), value]);
}

function listed({ location, value }: Word): string {
  const word = value === null ? "" : wordText(value).replace(/(.{3})(.{4})/, "$1 $2 ");
  return `${addressText(location ?? 0)}  ${word}`;
}

export function assembleSoap(source: string): Assembly {
  const lines = readSource(source);
  const end = endOf(lines);
  const layout = new Layout(lines);
  const { words } = layout;
  for (const [i, word] of words.entries()) word.value = assembleWord(layout, word, words[i + 1]);
  const entry = layout.resolve(end.operands[0], end, undefined, 0);
  const deck = words.flatMap((word) => {
    const location = layout.place(word, word.line, 0);
    return word.value === null ? [] : [wordCard(location, word.value)];
  });
  deck.push(loadCard([instruction(0, 0, entry)]));
  const margins = new Map(words.map((word) => [word.line, listed(word)]));
  const listing = lines.map((line) => ((margins.get(line) ?? "").padEnd(21) + line.text).trimEnd());
  return { deck, entry, words: words.length, listing };
}

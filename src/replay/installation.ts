/** Each machine with what stood round it: compiler, assembler, keypunch and operator. */
import { parseAutocode } from "./autocode/parse.ts";
import { FIELDS_WRITTEN } from "./autocode/syntax.ts";
import { type Card, cardText, inGroupsOf, lineText, octalText, punchCard } from "./cards.ts";
import { Compiler650 } from "./ibm650/compiler.ts";
import { Ibm650, REGISTERS_650 } from "./ibm650/machine.ts";
import { assembleSoap, START_UP } from "./ibm650/soap.ts";
import { cardOfWords, DRUM_WORDS, WORD, WORDS_PER_CARD, wordsOfCard } from "./ibm650/words.ts";
import { Compiler704 } from "./ibm704/compiler.ts";
import { FIELD_COLUMNS, FIELDS_PER_CARD } from "./ibm704/library.ts";
import { Ibm704, REGISTERS_704 } from "./ibm704/machine.ts";
import { assembleSap } from "./ibm704/sap.ts";
import { SIGN } from "./ibm704/words.ts";
import type { Machine, Register } from "./machine.ts";
import type { Assembly } from "./source.ts";

export const MACHINES = ["650", "704"] as const;
export type MachineName = (typeof MACHINES)[number];

/** The largest core that a 704 of 1956 is known to have had. */
export const CORE_OF_1956 = 8192;

export interface Switches {
  /** The 650's OVERFLOW switch. */
  readonly stopOnOverflow: boolean;
  /** The 704's sense switches that are down, from 1 to 6. */
  readonly senseSwitches: readonly number[];
}

export interface Installation {
  readonly name: MachineName;
  readonly largestWord: number;
  /** A word and the storage, in the period's terms. */
  readonly word: string;
  readonly storage: string;
  readonly storageWords: number;
  readonly registers: readonly Register[];
  /** Autocode to assembly source. */
  compile(source: string): string;
  assemble(source: string): Assembly;
  /** The written form of a card of the object deck. */
  objectCardText(card: Card): string;
  /** Cards from which Autocode's READ takes these numbers. */
  punchNumbers(numbers: readonly number[]): Card[];
  /** Puts the cards in the hopper and starts the machine on the first. */
  start(cards: readonly Card[], switches: Switches): Machine;
  /** The numbers of each WRITE, from the cards punched or the lines printed. */
  readNumbers(machine: Machine): number[][];
}

const IBM_650: Installation = {
  name: "650",
  largestWord: WORD - 1,
  word: "a 650 word of ten digits",
  storage: `the 650's drum of ${DRUM_WORDS} words`,
  storageWords: DRUM_WORDS,
  registers: REGISTERS_650,
  compile: (source) => new Compiler650().generate(parseAutocode(source, WORD - 1)),
  assemble: assembleSoap,
  objectCardText: cardText,
  punchNumbers: (numbers) => inGroupsOf(WORDS_PER_CARD, numbers).map(cardOfWords),
  start(cards, { stopOnOverflow }) {
    const machine = new Ibm650(cards);
    machine.switches = START_UP;
    machine.stopsOnOverflow = stopOnOverflow;
    return machine;
  },
  // Adding 0 turns the machine's -0 into 0.
  readNumbers: ({ punched }) =>
    punched.map((card) => Array.from(wordsOfCard(card).slice(0, FIELDS_WRITTEN), (n) => n + 0)),
};

function ibm704(coreWords: number): Installation {
  const field = (number: number): string => String(number).padStart(FIELD_COLUMNS);
  const fields = (line: string): number[] =>
    Array.from({ length: FIELDS_WRITTEN }, (_, i) => Number(line.slice(i * FIELD_COLUMNS, (i + 1) * FIELD_COLUMNS)));
  return {
    name: "704",
    largestWord: SIGN - 1,
    word: "a 704 word of 35 bits and a sign",
    storage: `the 704's core of ${coreWords} words`,
    storageWords: coreWords,
    registers: REGISTERS_704,
    compile: (source) => new Compiler704().generate(parseAutocode(source, SIGN - 1)),
    assemble: (source) => assembleSap(source, coreWords),
    objectCardText: octalText,
    punchNumbers: (numbers) => inGroupsOf(FIELDS_PER_CARD, numbers).map((card) => punchCard(card.map(field).join(""))),
    start(cards, { senseSwitches }) {
      const machine = new Ibm704(coreWords, cards);
      for (const number of senseSwitches) machine.switches |= 1 << (number - 1);
      machine.loadCards();
      return machine;
    },
    readNumbers: ({ printed }) => printed.map(lineText).map(fields),
  };
}

export function installationOf(name: MachineName, coreWords: number = CORE_OF_1956): Installation {
  return name === "650" ? IBM_650 : ibm704(coreWords);
}

/**
 * The 704's instruction set as delivered in 1955-56: one table for the emulator, the assembler and the console.
 *
 * A code is a word's first twelve bits, so the manual's -0500 is 0o4500. A type A instruction has only the first three.
 * In every action `m` is the machine and `y` the effective address.
 */
import { add, addLogical, compare, divide, multiply, rotateLeft, round, shiftLeft, shiftRight } from "./fixed.ts";
import { floatAdd, floatDivide, floatMultiply } from "./float.ts";
import type { Ibm704 } from "./machine.ts";
import {
  addressOf,
  and,
  decrementOf,
  HALF,
  highBits,
  isNegative,
  lowBits,
  magnitudeOf,
  or,
  Q_BIT,
  SIGN,
  withField,
  wordOf,
} from "./words.ts";

type Action = (m: Ibm704, y: number) => unknown;

export interface Operation {
  readonly name: string;
  readonly code: number;
  /** Of 12 microseconds. Long shifts, floating additions and waits for a unit add to them. */
  readonly cycles: number;
  /** False where the tag names a register to work on, rather than one to subtract from the address. */
  readonly indexed: boolean;
  readonly execute: Action;
}

const op = (name: string, code: number, execute: Action, cycles: number = 2): Operation => ({
  name,
  code,
  cycles,
  indexed: true,
  execute,
});
const onIndex = (name: string, code: number, execute: Action): Operation => ({
  ...op(name, code, execute),
  indexed: false,
});

/** The places that a shift moves, charging a cycle for each twelve past the ninth. */
function places(m: Ibm704, y: number): number {
  const count = y & 255;
  m.clock += ((count + 2) / 12) | 0;
  return count;
}

function longLeft(m: Ibm704, y: number): void {
  m.acNegative = isNegative(m.mq);
  m.mq = wordOf(shiftLeft(m, places(m, y), magnitudeOf(m.mq), 35), m.acNegative);
}

function multiplyAndRound(m: Ibm704, y: number): void {
  multiply(m, m.core[y]);
  round(m);
}

/** TIX and TNX: counts the index down if it exceeds the decrement, and says whether it did. */
function countDown(m: Ibm704): boolean {
  const rest = m.index() - m.decrement;
  if (rest > 0) m.setIndex(rest);
  return rest > 0;
}

/** SXD and PXD write the index back, which shows only with a multiple tag. */
const rewrittenIndex = (m: Ibm704): number => m.setIndex(m.index());

function setIndexAndGo(m: Ibm704, y: number, index: number): void {
  m.setIndex(index);
  m.transfer(true, y);
}

const logical = (m: Ibm704): number => lowBits(m.ac, 36);

const FIXED_POINT = [
  op("CLA", 0o0500, (m, y) => m.setAc(magnitudeOf(m.core[y]), isNegative(m.core[y]))),
  op("CLS", 0o0502, (m, y) => m.setAc(magnitudeOf(m.core[y]), !isNegative(m.core[y]))),
  op("ADD", 0o0400, (m, y) => add(m, magnitudeOf(m.core[y]), isNegative(m.core[y]))),
  op("SUB", 0o0402, (m, y) => add(m, magnitudeOf(m.core[y]), !isNegative(m.core[y]))),
  op("ADM", 0o0401, (m, y) => add(m, magnitudeOf(m.core[y]), false)),
  op("SBM", 0o4400, (m, y) => add(m, magnitudeOf(m.core[y]), true)),
  op("MPY", 0o0200, (m, y) => multiply(m, m.core[y]), 20),
  op("MPR", 0o4200, multiplyAndRound, 20),
  op("DVH", 0o0220, (m, y) => divide(m, m.core[y]) || m.halt("divide"), 20),
  op("DVP", 0o0221, (m, y) => divide(m, m.core[y]), 20),
  op("LDQ", 0o0560, (m, y) => m.setMq(m.core[y])),
  op("STQ", 0o4600, (m, y) => m.store(y, m.mq)),
  op("SLQ", 0o4620, (m, y) => m.store(y, withField(m.core[y], 18, 18, highBits(m.mq, 18)))),
  op("STO", 0o0601, (m, y) => m.store(y, wordOf(m.ac < SIGN ? m.ac : lowBits(m.ac, 35), m.acNegative))),
  op("STZ", 0o0600, (m, y) => m.store(y, 0)),
  op("STA", 0o0621, (m, y) => m.store(y, withField(m.core[y], 0, 15, m.ac))),
  op("STD", 0o0622, (m, y) => m.store(y, withField(m.core[y], 18, 15, highBits(m.ac, 18)))),
  op("STP", 0o0630, (m, y) => m.store(y, withField(m.core[y], 33, 3, highBits(m.ac, 33)))),
];

const LOGIC_AND_SHIFTS = [
  op("CAL", 0o4500, (m, y) => m.setAc(m.core[y], false)),
  op("SLW", 0o0602, (m, y) => m.store(y, logical(m))),
  op("ACL", 0o0361, (m, y) => addLogical(m, m.core[y])),
  op("ANA", 0o4320, (m, y) => m.setAc(and(m.ac, m.core[y]), false), 3),
  op("ANS", 0o0320, (m, y) => m.store(y, and(m.ac, m.core[y])), 4),
  op("ORA", 0o4501, (m, y) => m.setAc(or(m.ac, m.core[y]), m.acNegative)),
  op("ORS", 0o4602, (m, y) => m.store(y, or(logical(m), m.core[y]))),
  op("ALS", 0o0767, (m, y) => shiftLeft(m, places(m, y), 0, 35)),
  op("ARS", 0o0771, (m, y) => shiftRight(m, places(m, y), 0)),
  op("LLS", 0o0763, longLeft),
  op("LRS", 0o0765, (m, y) => m.setMq(wordOf(shiftRight(m, places(m, y), magnitudeOf(m.mq)), m.acNegative))),
  op("LGL", 0o4763, (m, y) => m.setMq(shiftLeft(m, places(m, y), m.mq, 36))),
  op("RQL", 0o4773, (m, y) => m.setMq(rotateLeft(m.mq, places(m, y)))),
];

const CONTROL = [
  op("NOP", 0o0761, () => {}),
  op("HPR", 0o0420, (m, y) => m.halt("program", y)),
  op("HTR", 0o0000, (m, y) => m.haltAndTransfer(y)),
  op("TRA", 0o0020, (m, y) => m.transfer(true, y)),
  op("TTR", 0o0021, (m, y) => m.jump(y)),
  op("TZE", 0o0100, (m, y) => m.transfer(m.ac === 0, y)),
  op("TNZ", 0o4100, (m, y) => m.transfer(m.ac !== 0, y)),
  op("TPL", 0o0120, (m, y) => m.transfer(!m.acNegative, y)),
  op("TMI", 0o4120, (m, y) => m.transfer(m.acNegative, y)),
  op("TOV", 0o0140, (m, y) => m.transfer(m.take("acOverflow"), y)),
  op("TNO", 0o4140, (m, y) => m.transfer(!m.take("acOverflow"), y)),
  op("TQP", 0o0162, (m, y) => m.transfer(!isNegative(m.mq), y)),
  op("TQO", 0o0161, (m, y) => m.transfer(m.take("mqOverflow"), y)),
  op("TLQ", 0o0040, (m, y) => m.transfer(compare(m, m.mq) > 0, y)),
  op("CAS", 0o0340, (m, y) => m.skip(1 - compare(m, m.core[y])), 3),
  op("PSE", 0o0760, (m, y) => sense(m, 0o0760, y)),
  op("MSE", 0o4760, (m, y) => sense(m, 0o4760, y)),
];

const INDEXING = [
  onIndex("TSX", 0o0074, (m, y) => setIndexAndGo(m, y, -m.current)),
  onIndex("LXA", 0o0534, (m, y) => m.setIndex(addressOf(m.core[y]))),
  onIndex("LXD", 0o4534, (m, y) => m.setIndex(decrementOf(m.core[y]))),
  onIndex("PAX", 0o0734, (m) => m.setIndex(addressOf(m.ac))),
  onIndex("PDX", 0o4734, (m) => m.setIndex(decrementOf(m.ac))),
  onIndex("SXD", 0o4634, (m, y) => m.store(y, withField(m.core[y], 18, 15, rewrittenIndex(m)))),
  onIndex("PXD", 0o4754, (m) => m.setAc(rewrittenIndex(m) * HALF, false)),
  onIndex("TXI", 0o1000, (m, y) => setIndexAndGo(m, y, m.index() + m.decrement)),
  onIndex("TIX", 0o2000, (m, y) => m.transfer(countDown(m), y)),
  onIndex("TNX", 0o6000, (m, y) => m.transfer(!countDown(m), y)),
  onIndex("TXH", 0o3000, (m, y) => m.transfer(m.index() > m.decrement, y)),
  onIndex("TXL", 0o7000, (m, y) => m.transfer(m.index() <= m.decrement, y)),
];

const FLOATING_POINT = [
  op("FAD", 0o0300, (m, y) => floatAdd(m, m.core[y], false, true), 7),
  op("UFA", 0o4300, (m, y) => floatAdd(m, m.core[y], false, false), 7),
  op("FSB", 0o0302, (m, y) => floatAdd(m, m.core[y], true, true), 7),
  op("UFS", 0o4302, (m, y) => floatAdd(m, m.core[y], true, false), 7),
  op("FMP", 0o0260, (m, y) => floatMultiply(m, m.core[y], true), 17),
  op("UFM", 0o4260, (m, y) => floatMultiply(m, m.core[y], false), 17),
  op("FDH", 0o0240, (m, y) => floatDivide(m, m.core[y]) || m.halt("divide"), 18),
  op("FDP", 0o0241, (m, y) => floatDivide(m, m.core[y]), 18),
];

/** The channel charges these their two cycles, so that they count as input or output. */
const INPUT_AND_OUTPUT = [
  op("RDS", 0o0762, (m, y) => m.channel.select(y, false), 0),
  op("WRS", 0o0766, (m, y) => m.channel.select(y, true), 0),
  op("CPY", 0o0700, (m, y) => m.channel.copy(y), 0),
  op("CAD", 0o4700, (m, y) => m.channel.copy(y) && addLogical(m, m.core[y]), 0),
  op("BST", 0o0764, (m, y) => m.channel.moveTape(y, "backspace"), 0),
  op("WEF", 0o0770, (m, y) => m.channel.moveTape(y, "endFile"), 0),
  op("REW", 0o0772, (m, y) => m.channel.moveTape(y, "rewind"), 0),
  op("LDA", 0o0460, (m, y) => m.channel.locate(addressOf(m.core[y])), 0),
];

export const OPERATIONS: readonly Operation[] = [
  ...FIXED_POINT,
  ...LOGIC_AND_SHIFTS,
  ...CONTROL,
  ...INDEXING,
  ...FLOATING_POINT,
  ...INPUT_AND_OUTPUT,
];

/** One of the +-0760 family, told apart by its address. With a `range`, it takes a number from 1 up to that. */
export interface SubOperation {
  readonly name: string;
  readonly code: number;
  readonly address: number;
  readonly range?: number;
  readonly execute: (m: Ibm704, bit: number) => void;
}

export const SUB_OPERATIONS: readonly SubOperation[] = [
  { name: "CLM", code: 0o0760, address: 0o000, execute: (m) => m.setAc(0, m.acNegative) },
  { name: "LBT", code: 0o0760, address: 0o001, execute: (m) => m.skip(m.ac & 1) },
  { name: "PBT", code: 0o4760, address: 0o001, execute: (m) => m.skip(highBits(m.ac, 35) & 1) },
  { name: "CHS", code: 0o0760, address: 0o002, execute: (m) => m.setAc(m.ac, !m.acNegative) },
  { name: "SSP", code: 0o0760, address: 0o003, execute: (m) => m.setAc(m.ac, false) },
  { name: "SSM", code: 0o4760, address: 0o003, execute: (m) => m.setAc(m.ac, true) },
  { name: "COM", code: 0o0760, address: 0o006, execute: (m) => m.setAc(2 * Q_BIT - 1 - m.ac, m.acNegative) },
  { name: "ETM", code: 0o0760, address: 0o007, execute: (m) => m.setTrapping(true) },
  { name: "LTM", code: 0o4760, address: 0o007, execute: (m) => m.setTrapping(false) },
  { name: "RND", code: 0o0760, address: 0o010, execute: round },
  { name: "ETT", code: 0o4760, address: 0o011, execute: (m) => m.skip(m.take("endOfTape") ? 0 : 1) },
  { name: "DCT", code: 0o0760, address: 0o012, execute: (m) => m.skip(m.take("divideCheck") ? 0 : 1) },
  { name: "RTT", code: 0o4760, address: 0o012, execute: (m) => m.skip(m.take("tapeCheck") ? 0 : 1) },
  { name: "SLF", code: 0o0760, address: 0o140, execute: (m) => m.setLights(0) },
  { name: "SLN", code: 0o0760, address: 0o140, range: 4, execute: (m, bit) => m.setLights(m.lights | bit) },
  { name: "SLT", code: 0o4760, address: 0o140, range: 4, execute: testLight },
  { name: "SWT", code: 0o0760, address: 0o160, range: 6, execute: (m, bit) => m.skip(m.switches & bit ? 1 : 0) },
];

function testLight(m: Ibm704, bit: number): void {
  m.skip(m.lights & bit ? 1 : 0);
  m.setLights(m.lights & ~bit);
}

export function subOperationAt(code: number, y: number): SubOperation | undefined {
  for (const sub of SUB_OPERATIONS) {
    if (sub.code === code && (sub.range ? y > sub.address && y <= sub.address + sub.range : y === sub.address))
      return sub;
  }
  return undefined;
}

function sense(m: Ibm704, code: number, y: number): void {
  const sub = subOperationAt(code, y);
  if (sub) sub.execute(m, 1 << (y - sub.address - 1));
  else m.halt("opcode");
}

export const isTypeA = (code: number): boolean => (code & 0o3000) !== 0;

/** By a word's first twelve bits. A type A instruction fills all the entries that its decrement can reach. */
export const BY_CODE: Operation[] = new Array(0o10000).fill(op("???", 0, (m) => m.halt("opcode")));
for (const operation of OPERATIONS) {
  BY_CODE.fill(operation, operation.code, operation.code + (isTypeA(operation.code) ? 0o1000 : 1));
}

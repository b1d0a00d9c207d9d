import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cardText, imageWord, lineText, punchCard } from "../../src/replay/cards.ts";
import { execute, executeByTable } from "../../src/replay/ibm704/cycle.ts";
import { divide, multiply, shiftLeft, shiftRight } from "../../src/replay/ibm704/fixed.ts";
import { Ibm704 } from "../../src/replay/ibm704/machine.ts";
import { OPERATIONS } from "../../src/replay/ibm704/operations.ts";
import { assembleSap } from "../../src/replay/ibm704/sap.ts";
import { totalSeconds } from "../../src/replay/machine.ts";
import { nextIndex, seededRandom } from "../../src/solver/random.ts";
import { refusal, runAssembly } from "./support.ts";

const SIGN = 2 ** 35;
/** Programs here start at 100 and keep their results from 200 on. `/` separates lines. */
const program = (lines) => `  ORG 100\n${lines.replaceAll(/ *\/ ?/g, "\n")}\n  END 100`;
const run = (lines, cards, switches) => runAssembly("704", program(lines), cards, switches);
const results = (machine, count) => [...machine.core.subarray(200, 200 + count)];

/** The cycles that each instruction takes, up to the halt. */
function cyclesOf(lines, cards = []) {
  const machine = new Ibm704(4096, [...assembleSap(program(lines), 4096).deck, ...cards]);
  machine.loadCards();
  while (machine.location !== 100) machine.run(1);
  const cycles = [];
  while (!machine.stop) {
    const before = machine.clock;
    machine.run(1);
    cycles.push(machine.clock - before);
  }
  return cycles.slice(0, -1);
}

describe("arithmetic", () => {
  const magnitude = fc.oneof(fc.bigInt(1n, 2n ** 35n - 1n), fc.bigInt(2n ** 35n - 999n, 2n ** 35n - 1n));
  const machine = new Ibm704(4096);

  it("multiplies and divides as BigInt does", async () => {
    const property = fc.property(magnitude, magnitude, magnitude, (a, b, c) => {
      machine.mq = Number(a);
      multiply(machine, Number(b));
      expect([machine.ac, machine.mq]).toEqual([(a * b) >> 35n, BigInt.asUintN(35, a * b)].map(Number));
      const fits = (a * b) / c < 2n ** 35n;
      expect(divide(machine, Number(c))).toBe(fits);
      if (fits) expect([machine.mq, machine.ac]).toEqual([(a * b) / c, (a * b) % c].map(Number));
    });
    await fc.assert(property, { seed: 704, numRuns: 1000 });
  });

  it("shifts as BigInt does, for every count", async () => {
    const property = fc.property(fc.bigInt(0n, 2n ** 37n - 1n), magnitude, fc.nat(255), (ac, mq, count) => {
      const pair = (ac << 35n) | mq;
      const halves = (value) => [BigInt.asUintN(37, value >> 35n), BigInt.asUintN(35, value)].map(Number);
      Object.assign(machine, { ac: Number(ac), acOverflow: false });
      const left = shiftLeft(machine, count, Number(mq), 35);
      expect([machine.ac, left]).toEqual(halves(pair << BigInt(count)));
      expect(machine.acOverflow).toBe(BigInt.asUintN(70, pair) << BigInt(count) >= 2n ** 70n);
      machine.ac = Number(ac);
      const right = shiftRight(machine, count, Number(mq));
      expect([machine.ac, right]).toEqual(halves(pair >> BigInt(count)));
    });
    await fc.assert(property, { seed: 705, numRuns: 1000 });
  });

  it("finds a square root in floating point", () => {
    const machine = run(
      " LXA N,1/L CLA TWO/  FDH X/  STQ T/  CLA T/  FAD X/  FDH TWO/  STQ X/  TIX L,1,1/  CLA X/  STO 200/  HPR" +
        "/N DEC 6/TWO DEC 2.0/X DEC 1.0/T BSS 1",
    );
    const [word] = results(machine, 1);
    expect(((word % 2 ** 27) / 2 ** 27) * 2 ** (Math.floor(word / 2 ** 27) - 128)).toBeCloseTo(Math.SQRT2, 7);
  });
});

describe("control", () => {
  it("does the same by the short cuts in its loop as by the table", () => {
    const random = seededRandom(1);
    const pick = (items) => items[nextIndex(random, items.length)];
    const magnitude = () => pick([0, 1, 5, SIGN / 2, SIGN - 1, nextIndex(random, 2 ** 32)]);
    const flag = () => pick([false, false, true]);
    const codes = OPERATIONS.filter(({ cycles }) => cycles === 2).map(({ code }) => code);
    const machines = [new Ibm704(4096), new Ibm704(4096)];
    const stateOf = (m) => [m.console(), m.location, m.clock, m.stop, m.core.subarray(0, 16).join()].join();
    for (let trial = 0; trial < 6000; trial++) {
      const words = Array.from({ length: 16 }, () => magnitude() + pick([0, SIGN]));
      const word = pick(codes) * 2 ** 24 + nextIndex(random, 8) * 2 ** 15 + pick([8, 4096 + 9]);
      const ac = magnitude() + pick([0, 0, 0, SIGN, 2 * SIGN]);
      const state = { ac, acNegative: flag(), mq: words[15], acOverflow: flag(), trapping: flag(), stop: null };
      const [location, index, tag] = [pick([100, 4095]), nextIndex(random, 8), pick([1, 2, 4])];
      for (const machine of machines) {
        machine.core.set(words);
        machine.core[location] = word;
        machine.setIndex(0, 7);
        machine.setIndex(index, tag);
        Object.assign(machine, state, { location });
      }
      execute(machines[0], 1);
      executeByTable(machines[1]);
      expect(stateOf(machines[0])).toBe(stateOf(machines[1]));
    }
  });

  it("links subroutines, and reads the sense switches", () => {
    const lines = " TSX S,4/  STO 200/  HPR 5/S CLS ONE/  SWT 3/  TRA 1,4/  CLA ONE/  TRA 1,4/ONE DEC 1";
    expect([[], [3]].map((down) => results(run(lines, [], down), 1)[0])).toEqual([SIGN + 1, 1]);
    expect(run(lines).stop).toEqual({ cause: "program", location: 102, code: 5 });
  });

  it("traps transfers to location 1", () => {
    const machine = run(" ETM/  TRA 300/  ORG 1/  HPR 9");
    expect([machine.stop.code, machine.core[0] % 2 ** 15]).toEqual([9, 101]);
  });

  it.each([
    [" OCT 010100000000", "opcode"],
    [" PSE 5", "opcode"],
    [" DVH 300", "divide"],
    [" WRS 219/  CPY 300", "unit"],
    [" RDS 241", "unit"],
    [" LDA 300", "unit"],
    [" WRS 225/  CPY 300/  TRA 101", "unit"],
    [" WRS 241/  TRA 100", "output-full"],
    [" WEF 145/  TRA 100", "output-full"],
    [" WRS 145/  TRA 100", "output-full"],
  ])("stops at %j", (lines, cause) => expect(run(lines).stop.cause).toBe(cause));
});

describe("timing", () => {
  it.each([
    ["CLA X", 2],
    ["CLA X,1", 2],
    ["MPY X", 20],
    ["MPR X", 20],
    ["DVP X", 20],
    ["FMP X", 17],
    ["FDP X", 18],
    ["FAD X", 7],
    ["ANA X", 3],
    ["ANS X", 4],
    ["ALS 9", 2],
    ["ALS 10", 3],
    ["LRS 21", 3],
    ["LRS 22", 4],
  ])("gives %s %i cycles", (line, cycles) => {
    expect(cyclesOf(` CLA X/  ${line}/  HPR/X DEC 1.0`)[1]).toBe(cycles);
  });

  it("adds cycles for long alignment and normalizing", () => {
    const adding = (x) => cyclesOf(` CLA A/  FAD X/  HPR/A DEC 1.0/X DEC ${x}`)[1];
    expect([1024, 2048, 2 ** 23].map((x) => adding(`${x}.0`))).toEqual([7, 8, 9]);
    expect([4, 5, 9].map((bits) => adding(-1 - 1.5 * 2 ** -bits))).toEqual([7, 8, 9]);
  });

  it("counts 24 microseconds for a plain instruction", () => {
    const machine = new Ibm704(4096);
    machine.core[0] = 0o002000000000;
    machine.run(1000);
    expect(machine.seconds()).toEqual({ input: 0, computing: 0.024, output: 0 });
  });

  it.each([
    ["RDS 209", 250],
    ["WRS 225", 100],
    ["WRS 241", 150],
  ])("keeps %s to %i a minute", (select, perMinute) => {
    const cycles = cyclesOf(` ${select}/  ${select}/  HPR`, [punchCard(""), punchCard("")]);
    expect(60 / (cycles[1] * 12e-6)).toBeCloseTo(perMinute, 1);
  });

  it("moves a tape word in 400 microseconds, after 10 ms to start", () => {
    const [, ...copies] = cyclesOf(" WRS 145/  CPY 0/  CPY 0/  CPY 0/  CPY 0/  HPR");
    expect(copies[0] * 0.012).toBeCloseTo(10, 1);
    expect((copies[1] + copies[2] + copies[3]) * 12).toBe(1200);
  });
});

describe("input and output", () => {
  it("moves a card as rows, from 9-left to 12-right", () => {
    const card = punchCard(`9${" ".repeat(34)}-A${" ".repeat(34)}0`);
    const words = Array.from({ length: 24 }, (_, w) => imageWord(card, w));
    expect(Object.fromEntries(words.flatMap((word, w) => (word ? [[w, word]] : [])))).toEqual({
      0: SIGN,
      17: SIGN,
      19: 1,
      20: 1,
      23: SIGN,
    });
  });

  it("copies cards to the punch and printer, skipping two at each card's end and one at the last", () => {
    const texts = ["HELLO, 704 (1956) = $12.50 + A-Z*/", `${" ".repeat(60)}RIGHT HALF`];
    const write = (unit) => `  WRS ${unit}/  LXA N,1/  CPY 324,1/  TIX *-1,1,1`;
    const machine = run(
      `R RDS 209/  LXA N,1/C CPY 324,1/  TXI C,1,-1/  HPR 7/${write(225)}/${write(241)}/  TRA R/N DEC 24`,
      texts.map((text) => punchCard(text)),
    );
    expect([machine.punched.map(cardText), machine.printed.map(lineText), machine.stop.code]).toEqual([
      texts,
      texts,
      7,
    ]);
  });

  it("writes, rewinds, passes over, backspaces and reads tape", () => {
    const machine = run(
      " WRS 145/  CPY A/  CPY B/  WRS 145/  CPY C/  WEF 145/  REW 145" +
        "/  RDS 145/  CPY 200/  RDS 145/  CPY 201/  CPY 0/  HPR 1/  HPR 2" +
        "/  BST 145/  BST 145/  RDS 145/  CLA C/  CAD 202/  CAD 203/  STO 204/  RTT/  HPR 3" +
        "/  RDS 129/  RTT/  TRA *+2/  HPR 4/  RDS 145/  CPY 0/  HPR 5/  HPR 6/A DEC 11/B DEC 22/C DEC 33",
    );
    expect([machine.stop.code, ...results(machine, 5)]).toEqual([6, 11, 33, 11, 22, 66]);
  });

  it("erases the rest of a tape by writing on it", () => {
    const machine = run(
      " WRS 146/  CPY 100/  WRS 146/  CPY 100/  REW 146/  WRS 146/  RDS 146/  CPY 200/  HPR 1/  HPR 2",
    );
    expect([machine.stop.code, ...results(machine, 1)]).toEqual([2, 0]);
  });

  it("signals the end of a reel", () => {
    const machine = run(" WRS 145/  CPY 0/  ETT/  HPR 1/  TRA 101");
    expect(machine.stop.code).toBe(1);
    expect(totalSeconds(machine.seconds()) / (960_000 / 2500)).toBeCloseTo(1, 2);
  });

  it("addresses a drum", () => {
    const machine = run(" WRS 193/  LDA A/  CPY A/  CPY B/  RDS 193/  LDA B/  CPY 200/  HPR/A DEC 70/B DEC 71");
    expect(results(machine, 1)).toEqual([71]);
  });
});

describe("the assembler", () => {
  it.each([
    ["CAL 8,2", "450000200010"],
    ["TXI *+1,4,-1", "177777400145"],
    ["TNX 1,1,2", "600002100001"],
    ["SSM", "476000000003"],
    ["SLT 2", "476000000142"],
    ["PZE 1,2,3", "000003200001"],
    ["DEC -5", "400000000005"],
    ["DEC 1.0", "201400000000"],
    ["DEC -0.1", "575631463146"],
  ])("encodes %s", (line, word) => {
    expect(assembleSap(program(` ${line}`), 4096).listing[1].slice(0, 19)).toBe(`00144  ${word}`);
  });

  it.each([
    [" CLA X", /line 2: "X" is neither a known symbol/],
    [" XCA", /line 2: the 704 has no operation "XCA"/],
    [" CLA 1,8", /line 2: a tag is 0 to 7/],
    [" CLA 1,1,1", /line 2: CLA has 2 fields/],
    [" SWT 7", /line 2: SWT takes 1 to 6/],
    [" DEC 34359738368", /line 2: .* 35 bits/],
    [" DEC 1.0E400", /line 2: a floating number lies between/],
    [" NOP/  ORG 100/  NOP", /line 4: word 100 is loaded twice/],
    [" ORG 8/  NOP", /line 3: the loader is in words 4 to 16/],
    [" BSS 4000", /too_large .* line 2: .* core of 4096 words/],
    ["HPR", /line 2: "HPR" is read as a label/],
  ])("refuses %j", (lines, message) => expect(refusal(() => assembleSap(program(lines), 4096))).toMatch(message));
});

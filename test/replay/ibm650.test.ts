import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cardText, punchCard } from "../../src/replay/cards.ts";
import { Accumulator } from "../../src/replay/ibm650/accumulator.ts";
import { Ibm650 } from "../../src/replay/ibm650/machine.ts";
import { OPERATIONS } from "../../src/replay/ibm650/operations.ts";
import { assembleSoap } from "../../src/replay/ibm650/soap.ts";
import { OUTPUT_CAPACITY } from "../../src/replay/machine.ts";
import { nextIndex, seededRandom } from "../../src/solver/random.ts";
import { refusal, runAssembly } from "./support.ts";

const WORD_TIME_MS = 0.096;

/** A machine about to read the instruction at `location`, with these words on its drum. */
function machineAt(location, words, registers = {}, cards = []) {
  const machine = new Ibm650(cards);
  for (const [address, word] of Object.entries(words)) machine.drum[address] = Number(word.replaceAll(" ", ""));
  Object.assign(machine.accumulator, registers);
  machine.location = location;
  machine.clock = location % 50;
  return machine;
}

function clockAfter(machine, count = 1) {
  machine.run(count);
  return machine.clock;
}

describe("operations", () => {
  it("number 44", () => expect(new Set(OPERATIONS.map(({ code }) => code)).size).toBe(44));

  it("shift and count as in the manual's example", () => {
    const machine = machineAt(0, { 0: "36 0006 0001" }, { upper: 123456, lower: 2222255555 });
    machine.run(1);
    expect(machine.console().slice(0, 2)).toEqual(["+1234562222", "+2555550008"]);
  });

  it("look up a table as in the manual's example, passing over angles 48 and 49", () => {
    const lookUp = (table) => {
      const machine = machineAt(0, { 0: "84 0215 0001", ...table });
      machine.distributor = 7;
      machine.run(1);
      return machine.accumulator.lower;
    };
    expect(lookUp({ 240: "7" })).toBe(255_0000);
    expect(lookUp({ 248: "9", 249: "9", 251: "-8" })).toBe(266_0000);
  });

  it("multiply and divide as BigInt does", async () => {
    const word = fc.oneof(fc.bigInt(1n, 9_999_999_999n), fc.bigInt(9_999_999_000n, 9_999_999_999n));
    const property = fc.property(word, word, word, (a, b, c) => {
      const accumulator = Object.assign(new Accumulator(), { upper: Number(a) });
      accumulator.multiply(Number(b));
      expect([accumulator.upper, accumulator.lower]).toEqual([(a * b) / 10n ** 10n, (a * b) % 10n ** 10n].map(Number));
      const fits = (a * b) / c < 10n ** 10n;
      expect(accumulator.divide(Number(c), true)).toBe(fits);
      if (fits) expect([accumulator.lower, accumulator.upper]).toEqual([(a * b) / c, (a * b) % c].map(Number));
    });
    await fc.assert(property, { seed: 650, numRuns: 1000 });
  });

  it.each([
    ["02 0000 0001", "opcode"],
    ["00 2000 0001", "address"],
    ["24 8001 0001", "address"],
    ["00 0000 9999", "address"],
    ["14 0010 0001", "divide"],
    ["91 0000 0001", "digit"],
    ["70 0000 0001", "reader-empty"],
    ["71 0000 0000", "output-full"],
  ])("stop the machine at %s", (word, cause) => {
    const machine = machineAt(0, { 0: word });
    machine.run(OUTPUT_CAPACITY + 1);
    expect(machine.stop.cause).toBe(cause);
  });

  it("stop at an overflow only if the switch says so", () => {
    const stops = [false, true].map((stopsOnOverflow) => {
      const machine = machineAt(0, { 0: "10 0010 0001", 10: "1" }, { upper: 9_999_999_999 });
      Object.assign(machine, { stopsOnOverflow }).run(1);
      return machine.stop?.cause;
    });
    expect(stops).toEqual([undefined, "overflow"]);
  });
});

describe("timing", () => {
  it("runs SOAP II's optimum example without losing a revolution", () => {
    const machine = machineAt(4, { 4: "60 0007 0011", 11: "21 0027 0030", 30: "19 0033 0003" });
    expect([clockAfter(machine), clockAfter(machine), clockAfter(machine)]).toEqual([11, 30, 53]);
  });

  it("takes 7 or 8 word times for an optimum add, and a revolution more for one word too early", () => {
    expect(clockAfter(machineAt(0, { 0: "15 0003 0007" }))).toBe(7);
    expect(clockAfter(machineAt(1, { 1: "15 0004 0009" })) - 1).toBe(8);
    expect(clockAfter(machineAt(1, { 1: "15 0003 0009" })) - 1).toBe(56);
  });

  it("averages over 5 ms for an add laid out at random", () => {
    const random = seededRandom(1);
    const machine = machineAt(0, {});
    for (let i = 0; i < 2000; i++) {
      machine.drum[machine.location] = 15e8 + nextIndex(random, 2000) * 1e4 + nextIndex(random, 2000);
      machine.run(1);
    }
    expect((machine.clock * WORD_TIME_MS) / 2000).toBeGreaterThan(5);
    expect((machine.clock * WORD_TIME_MS) / 2000).toBeLessThan(6);
  });

  it("takes about 10.6 ms to multiply and 14.4 ms to divide with average digits", () => {
    const multiply = machineAt(0, { 0: "19 0003 0000", 3: "1" }, { upper: 4545454545 });
    const divide = machineAt(0, { 0: "64 0003 0000", 3: "1" }, { lower: 4545454545 });
    expect((clockAfter(multiply) - 3) * WORD_TIME_MS).toBeCloseTo(10.6, 1);
    expect((clockAfter(divide) - 3) * WORD_TIME_MS).toBeCloseTo(14.4, 1);
  });

  // Each row: an instruction, and when the next can be read after it is read at time 10 and at time 11.
  it.each([
    ["00 0000", 14, 15],
    ["69 8001", 16, 17],
    ["65 8002", 19, 19],
    ["65 8003", 17, 19],
    ["20 0015", 18, 18],
    ["20 0014", 67, 67],
    ["21 0014", 17, 67],
    ["22 0014", 17, 67],
    ["24 0014", 17, 17],
    ["30 0000", 17, 17],
    ["35 0001", 17, 17],
    ["35 0004", 21, 21],
    ["31 0001", 17, 17],
    ["31 0000", 35, 35],
    ["44 0000", 14, 16],
    ["45 0000", 15, 15],
    ["46 0000", 14, 15],
    ["47 0000", 15, 16],
    ["84 0100", 55, 55],
  ])("follows the optimizing table for %s", (head, even, odd) => {
    expect([10, 11].map((at) => clockAfter(machineAt(at, { [at]: `${head} 0000` })))).toEqual([even, odd]);
  });

  it.each([
    ["44", 13, 15],
    ["45", 14, 14],
    ["46", 13, 14],
    ["47", 13, 14],
  ])("follows it for branch %s when taken", (code, even, odd) => {
    const registers = { upper: 1, negative: true, overflow: true };
    expect([10, 11].map((at) => clockAfter(machineAt(at, { [at]: `${code} 0000 0000` }, registers)))).toEqual([
      even,
      odd,
    ]);
  });

  it.each([
    ["70", "input", 30, 200],
    ["71", "output", 35, 100],
  ])("holds op %s briefly, then keeps to the card rate", (code, side, holdMs, perMinute) => {
    const machine = machineAt(20, { 20: `${code} 0100 0020` }, {}, new Array(201).fill(punchCard("")));
    expect((clockAfter(machine) - 20) * WORD_TIME_MS).toBeCloseTo(holdMs, 0);
    const before = machine.clock;
    expect((clockAfter(machine, perMinute) - before) * WORD_TIME_MS).toBeCloseTo(60_000, 6);
    expect(machine.seconds()[side]).toBeGreaterThan(59);
  });
});

describe("cards", () => {
  it("load one word at a time from the switches", () => {
    const cards = ["F919541953000000000024012380000100770000", "{000000123"].map((text) => punchCard(text));
    const machine = Object.assign(new Ibm650(cards), { switches: 70_1951_9999 });
    machine.run(100);
    expect(machine.stop).toEqual({ cause: "program", location: 123, code: 77 });
  });

  it("fill the read band, keep signs, and punch from the punch band", () => {
    const source = ["GO RD1 140", " LDD 101", " STD 127", " LDD 102", " STD 134", " WR1 100", "X HLT 0 X", " END GO"];
    const machine = runAssembly("650", source.join("\n"), [punchCard("000000001K000000000}")]);
    expect(machine.punched.map(cardText)).toEqual([`000000001K${"0".repeat(60)}000000000}`]);
  });
});

describe("the assembler", () => {
  it("places words as SOAP II did", () => {
    const { listing } = assembleSoap("0004 RAU A\n STU 27\n MPY B\n HLT 0 4\nA DEC 1\nB DEC -2\n END 4");
    expect(listing.slice(0, 6).map((line) => line.slice(0, 19))).toEqual([
      "0004  +60 0007 0011",
      "0011  +21 0027 0030",
      "0030  +19 0033 0003",
      "0003  +01 0000 0004",
      "0007  +00 0000 0001",
      "0033  -00 0000 0002",
    ]);
  });

  it("makes straight code run at the optimum, keeping clear of reserved words", () => {
    const adds = Array.from({ length: 100 }, (_, i) => ` ALO C${i}`);
    const constants = adds.map((_, i) => `C${i} DEC ${i}`);
    const source = [" BLR 0 499", "GO RAL C0", ...adds.slice(1), " HLT 0 GO", ...constants, " END GO"].join("\n");
    const { deck, entry } = assembleSoap(source);
    const machine = Object.assign(new Ibm650(deck), { switches: 70_1951_9999 });
    while (machine.location !== entry) machine.run(1);
    const started = clockAfter(machine);
    expect(clockAfter(machine, 99) - started).toBeLessThanOrEqual(99 * 8);
    expect(machine.accumulator.lower).toBe(4950);
    expect(machine.drum.subarray(0, 500).every((word) => word === 0)).toBe(true);
  });

  it.each([
    ["A RAL B A\n END A", /line 1: "B" is neither a label/],
    ["A FAD 1 A\n END A", /line 1: the basic 650 has no operation "FAD"/],
    ["A NOP 0 A\nA NOP 0 A\n END A", /line 2: "A" is defined twice/],
    ["A NOP 0\n END A", /line 1: a blank address/],
    ["1955 NOP 0 0\n END 0", /line 1: .* read area/],
    ["A DEC 12345678901\n END A", /line 1: .* ten digits/],
    ["A NOP 0 A add one\n END A", /line 1: .* begin a remark/],
    ["A NOP 0 A", /finish with END/],
    [" BLR 0 1999\nA NOP 0 A\n END A", /too_large .* line 2: the drum is full/],
  ])("refuses %j", (source, message) => expect(refusal(() => assembleSoap(source))).toMatch(message));
});

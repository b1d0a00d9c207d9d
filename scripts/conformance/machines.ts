/**
 * Runs a file of single-instruction vectors against the 650 or 704 emulator.
 *
 * A vector gives a whole starting state and the state after one instruction, as observed on another simulator. Where
 * that simulator departs from the machine's documentation the vector also has a `sheet` state, which is the one
 * expected. Those were derived, not observed, so they are counted apart.
 */
import { readFileSync } from "node:fs";
import { z } from "zod";
import { InputError } from "../../src/problem/errors.ts";
import { check } from "../../src/problem/schema.ts";
import { Ibm650 } from "../../src/replay/ibm650/machine.ts";
import { addressText, isNegative, wordText } from "../../src/replay/ibm650/words.ts";
import { Ibm704 } from "../../src/replay/ibm704/machine.ts";
import { CORE_SIZES, octal } from "../../src/replay/ibm704/words.ts";

const MISMATCHES_SHOWN = 20;

type State = Record<string, unknown>;

const text = (pattern: RegExp, form: string) => z.string().regex(pattern, { error: `expected ${form}` });
const flag = z.literal([0, 1]);
const state = z.record(z.string(), z.unknown());
const common = z.object({ id: z.string(), op: z.string(), after: state, sheet: state.optional() });

const word650 = text(/^[+-]\d{10}$/, "a sign and 10 digits");
const vector650 = common.extend({
  loc: text(/^\d{4}$/, "4 digits"),
  before: z.object({
    upper: word650,
    lower: word650,
    dist: word650,
    ov: flag,
    switches: word650,
    stopSwitch: flag,
    mem: z.record(text(/^[01]\d{3}$/, "a drum address"), word650),
  }),
});

const word704 = text(/^[0-7]{12}$/, "12 octal digits");
const address704 = text(/^[0-7]{5}$/, "5 octal digits");
const vector704 = common.extend({
  core: z.literal(CORE_SIZES),
  before: z.object({
    ic: address704,
    ac: text(/^[+-][01][0-7]{12}$/, "a sign and 13 octal digits"),
    mq: word704,
    xr: z.array(address704).length(3),
    acOv: flag,
    mqOv: flag,
    divCheck: flag,
    trap: flag,
    lights: z.int(),
    switches: z.int(),
    mem: z.record(address704, word704),
  }),
});

const fileSchema = z.discriminatedUnion("machine", [
  z.object({ machine: z.literal("IBM 650"), count: z.int(), vectors: z.array(vector650).min(1) }),
  z.object({ machine: z.literal("IBM 704"), count: z.int(), vectors: z.array(vector704).min(1) }),
]);

/** Runs one instruction and lists the words of `storage` that it changed. */
function changedBy(machine: Ibm650 | Ibm704, storage: Float64Array): [address: number, word: number][] {
  const before = storage.slice();
  machine.run(1);
  const changed: [number, number][] = [];
  for (let address = 0; address < storage.length; address++) {
    if (!Object.is(storage[address], before[address])) changed.push([address, storage[address]]);
  }
  return changed;
}

function execute650({ loc, before }: z.infer<typeof vector650>): State {
  const machine = new Ibm650();
  const { accumulator, drum } = machine;
  for (const [address, word] of Object.entries(before.mem)) drum[Number(address)] = Number(word);
  accumulator.upper = Math.abs(Number(before.upper));
  accumulator.lower = Math.abs(Number(before.lower));
  accumulator.negative = isNegative(Number(before.lower));
  accumulator.overflow = before.ov === 1;
  machine.distributor = Number(before.dist);
  machine.switches = Number(before.switches);
  machine.stopsOnHalt = before.stopSwitch === 1;
  machine.location = Number(loc);

  const changed = changedBy(machine, drum);
  const [upper, lower, dist, ov] = machine.console();
  return {
    upper,
    lower,
    dist,
    ov: Number(ov),
    next: machine.stop ? null : addressText(machine.location),
    stop: machine.stop?.cause ?? null,
    mem: Object.fromEntries(changed.map(([address, word]) => [addressText(address), wordText(word)])),
  };
}

function execute704({ core, before }: z.infer<typeof vector704>): State {
  const machine = new Ibm704(core);
  const read = (digits: string): number => Number.parseInt(digits, 8);
  for (const [address, word] of Object.entries(before.mem)) machine.core[read(address)] = read(word);
  for (const [i, value] of before.xr.entries()) machine.setIndex(read(value), 1 << i);
  machine.setAc(read(before.ac.slice(1)), before.ac[0] === "-");
  machine.mq = read(before.mq);
  machine.acOverflow = before.acOv === 1;
  machine.mqOverflow = before.mqOv === 1;
  machine.divideCheck = before.divCheck === 1;
  machine.trapping = before.trap === 1;
  machine.lights = before.lights;
  machine.switches = before.switches;
  machine.location = read(before.ic);

  const changed = changedBy(machine, machine.core);
  const [ac, mq, a, b, c, ...indicators] = machine.console();
  const [acOv, mqOv, divCheck, trap] = indicators.map(Number);
  return {
    ic: octal(machine.location, 5),
    ac,
    mq,
    xr: [a, b, c],
    acOv,
    mqOv,
    divCheck,
    trap,
    lights: machine.lights,
    halt: machine.stop ? 1 : 0,
    mem: Object.fromEntries(changed.map(([address, word]) => [octal(address, 5), octal(word, 12)])),
  };
}

/** JSON with an object's keys in order, so that equal values are equal text. */
function canonical(value: unknown): string {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return JSON.stringify(value, isObject ? Object.keys(value).sort() : undefined);
}

interface Verdict {
  readonly derived: boolean;
  /** Null when the vector passes. */
  readonly mismatch: string | null;
}

function judge({ id, op, after, sheet }: z.infer<typeof common>, found: State): Verdict {
  const expected = sheet ?? after;
  const differences = [...new Set([...Object.keys(expected), ...Object.keys(found)])]
    .filter((field) => canonical(expected[field]) !== canonical(found[field]))
    .map((field) => `${field} is ${canonical(found[field])}, expected ${canonical(expected[field])}`);
  const mismatch = differences.length > 0 ? `${id} ${op}: ${differences.join("; ")}` : null;
  return { derived: sheet !== undefined, mismatch };
}

function readVectors(path: string): z.infer<typeof fileSchema> {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new InputError("invalid_file", path, `cannot be read as JSON: ${(error as Error).message}`);
  }
  const file = check(fileSchema, content, path);
  if (file.count === file.vectors.length) return file;
  throw new InputError("invalid_file", path, `count is ${file.count}, but there are ${file.vectors.length} vectors`);
}

/** Prints the counts and the first mismatches. A file that is not in the format throws an InputError. */
export function checkVectorFile(path: string): { passed: number; failed: number } {
  const file = readVectors(path);
  const verdicts =
    file.machine === "IBM 650"
      ? file.vectors.map((vector) => judge(vector, execute650(vector)))
      : file.vectors.map((vector) => judge(vector, execute704(vector)));
  const mismatches = verdicts.flatMap(({ mismatch }) => mismatch ?? []);
  const tally = (derived: boolean): string => {
    const kind = verdicts.filter((verdict) => verdict.derived === derived);
    return `${kind.filter(({ mismatch }) => mismatch === null).length} of ${kind.length}`;
  };
  const [passed, failed] = [verdicts.length - mismatches.length, mismatches.length];
  console.log(
    `${file.machine}: ${passed} passed, ${failed} failed (observed ${tally(false)}; sheet-derived ${tally(true)})`,
  );
  for (const mismatch of mismatches.slice(0, MISMATCHES_SHOWN)) console.log(`  ${mismatch}`);
  if (failed > MISMATCHES_SHOWN) console.log(`  and ${failed - MISMATCHES_SHOWN} more`);
  return { passed, failed };
}

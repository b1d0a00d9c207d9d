import * as fc from "fast-check";
import { expect, it } from "vitest";
import { readCriteria, readProblem, readTour } from "../../src/formats/index.ts";
import { InputError } from "../../src/problem/errors.ts";
import { example, file } from "./support.ts";

const SAMPLES = [
  ...["shifts.csv", "transport.csv", "criteria.csv", "placements.xlsx"].map(example),
  ...[
    "Shift,Capacity\nEarly,1\nDay,2\nLate,1\nNight,1",
    "2 3\n4 5\n3 3 3\n1 2 3\n4 5 6",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4",
    '{"dimensions": [{"members": ["a"]}, {"size": 2}], "scores": [[1, 2]]}',
    "1,2\n3,4",
  ].map((text) => file(text).bytes),
];

const READERS = [
  (input) => readProblem(input, { sense: "min" }),
  (input) => readProblem(input, { sense: "min", layout: "long", header: true }),
  (input) => readProblem(input, { sense: "min", margins: "both", labels: true }),
  (input) => readProblem(file(SAMPLES[0]), { sense: "min" }, { capacities: input }),
  (input) => readCriteria([input, input], { sense: "min" }),
  (input) => readTour(input),
];

const edit = fc.tuple(
  fc.nat(),
  fc.oneof(fc.nat(3), fc.nat(200)),
  fc.constantFrom("", ",", "\n", ";", '"', " ", "0", "x", "Total", "Supply", "-"),
);

it("answers a damaged file with a reading or a refusal, never with a crash", async () => {
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.constantFrom(...SAMPLES), fc.array(edit, { maxLength: 4 }), (sample, edits) => {
    const bytes = [...sample];
    for (const [at, removed, added] of edits) bytes.splice(at % (bytes.length + 1), removed, ...file(added).bytes);
    for (const reader of READERS) {
      try {
        reader(file(Uint8Array.from(bytes)));
        outcomes.read++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.refused++;
      }
    }
  });
  await fc.assert(property, { seed: 1956, numRuns: 150 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});

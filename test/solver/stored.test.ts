// A checkpoint that a release stored must resume in every later one. Each format has a file in `checkpoints`, which is
// never changed; a new format's file is written the first time that this test runs.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { grouped, uniform } from "../../scripts/families.ts";
import { CHECKPOINT_VERSION, decodeCheckpoint, encodeCheckpoint } from "../../src/solver/state/checkpoint.ts";
import { checkAnswer } from "../support/check-answer.ts";
import { drive } from "./drive.ts";

const PROBLEMS = [
  uniform([9, 9, 9], 3),
  grouped([8, 12], 1),
  {
    sense: "max",
    scores: [
      [1, null, null],
      [2, null, null],
      [3, 4, 5],
    ],
  },
];
const fileOf = (version) => new URL(`checkpoints/v${version}.json.gz`, import.meta.url);

function checkpointsOf(problem) {
  const stored = [];
  const between = (state) => {
    stored.push(Buffer.from(encodeCheckpoint(state)).toString("base64"));
    return state;
  };
  drive(problem, { between });
  return stored;
}

if (!existsSync(fileOf(CHECKPOINT_VERSION)) && !process.env.CI) {
  writeFileSync(fileOf(CHECKPOINT_VERSION), gzipSync(JSON.stringify(PROBLEMS.map(checkpointsOf))));
}

it.each(Array.from({ length: CHECKPOINT_VERSION }, (_, v) => v + 1))("resumes format %i in every phase", (version) => {
  const phases = new Set();
  const stored = JSON.parse(gunzipSync(readFileSync(fileOf(version))));
  PROBLEMS.forEach((problem, p) => {
    const { status, total } = drive(problem).answer;
    for (const text of stored[p]) {
      const bytes = Buffer.from(text, "base64");
      const state = decodeCheckpoint(bytes);
      phases.add(/"phase":"(\w+)"/.exec(bytes.toString("latin1"))[1]);
      const { answer } = drive(problem, { state });
      expect(answer).toMatchObject({ status, total });
      checkAnswer(problem, answer);
    }
  });
  expect([...phases].sort()).toEqual(["done", "partial", "reduce", "search", "warm"]);
});

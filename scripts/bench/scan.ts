/** One pricing pass, which finds each member's least reduced cost under zero, on a matrix larger than the caches. */
import assert from "node:assert/strict";
import { parseProblem } from "../../src/problem/parse.ts";
import { membersOf } from "../../src/problem/shape.ts";
import { answerQuery } from "../../src/solver/sources/passes.ts";
import { denseStore } from "../../src/solver/sources/stores.ts";
import { generator, uniform } from "../families.ts";
import { cube, printRow, time } from "./measure.ts";

const SIZE = 400;

function plainScan(scores: Int32Array, constants: Float64Array): Float64Array {
  const minima = new Float64Array(3 * SIZE);
  for (let i = 0, cell = 0; i < SIZE; i++) {
    for (let j = SIZE; j < 2 * SIZE; j++) {
      const line = constants[i] + constants[j];
      for (let l = 2 * SIZE; l < 3 * SIZE; l++) {
        const reduced = scores[cell++] - line - constants[l];
        if (reduced >= 0) continue;
        for (const member of [i, j, l]) minima[member] = Math.min(minima[member], reduced);
      }
    }
  }
  return minima;
}

export function benchScan(seed: number): void {
  const problem = uniform(cube(SIZE, 3), seed);
  const { scores } = problem;
  const { model } = parseProblem(problem);
  const random = generator(seed + 1);
  // About two cells a member fall under zero, as in the late rounds of a reduction.
  const constants = Float64Array.from({ length: 3 * SIZE }, () => Math.floor(9 * random()));
  const scale = { factor: 1, offset: 0, whole: true };
  const query = { kind: "sift", scale, constants, below: 0, keep: { perMember: [1, 1, 1] } } as const;
  const kernelScan = (): Float64Array => {
    const { cells, reduced } = answerQuery(model, denseStore(scores), query);
    const minima = new Float64Array(3 * SIZE);
    for (const [i, member] of membersOf(model.shape, cells).entries()) {
      minima[member] = Math.min(minima[member], reduced[Math.floor(i / 3)]);
    }
    return minima;
  };
  assert.deepEqual(kernelScan(), plainScan(scores, constants));

  const copy = scores.slice();
  const ours = time(kernelScan);
  const rows = {
    kernel: ours,
    "plain JavaScript": time(() => plainScan(scores, constants)),
    "memory copy": time(() => copy.set(scores)),
  };
  printRow(`int32 ${SIZE}^3`, "ms", "max/min", "GB/s read", "time/kernel");
  for (const [name, { ms, spread }] of Object.entries(rows)) {
    printRow(name, ms, spread, scores.byteLength / ms / 1e6, ms / ours.ms);
  }
}

import { expect, it } from "vitest";
import { parseProblem } from "../../src/problem/parse.ts";
import { answerQuery, mergeReplies } from "../../src/solver/sources/passes.ts";
import { denseStore } from "../../src/solver/sources/stores.ts";
import { formulate } from "../support/formulation.ts";
import { diceOf, forSeeds } from "../support/random-problems.ts";

const TYPES = [
  [Uint8Array, 256, 0],
  [Int16Array, 60_000, -30_000],
  [Int32Array, 5, 2 ** 30],
  [Float32Array, 1000, -500],
  [Float64Array, 9, 1e14],
];
const SHAPES = [[37, 53], [1, 9000], [900, 3], [13, 17, 19], [3, 2, 4, 5, 3, 2], new Array(11).fill(2)];

it("sifts what a plain loop does, for every score type, whole or in two pieces", () => {
  forSeeds(120, (seed) => {
    const dice = diceOf(seed);
    const [[Type, range, least], sizes] = [dice.oneOf(TYPES), dice.oneOf(SHAPES)];
    const forbids = Type.name.startsWith("Float") ? 0.2 : 0;
    const length = sizes.reduce((a, b) => a * b);
    const scores = Type.from({ length }, () => (dice.chance(forbids) ? NaN : least + dice.below(range)));
    const problem = { sense: "min", dimensions: sizes.map((size) => ({ size })), scores };
    const { model } = parseProblem(problem);
    const factor = dice.oneOf([1, -1]);
    const constants = sizes.map((size, d) =>
      Array.from({ length: size }, () =>
        dice.chance(0.05) ? -Infinity : (d === 0 ? factor * least : 0) + dice.below(range) / 4,
      ),
    );
    const below = dice.oneOf([Infinity, 0]);
    const all = [];
    formulate(problem).eachCell((at, score) => {
      const reduced = at.reduce((rest, i, d) => rest - constants[d][i], factor * score);
      if (reduced < below) all.push({ at: [...at], reduced });
    });
    all.sort((a, b) => a.reduced - b.reduced);

    const cut = dice.below(length);
    const sift = (keep) => {
      const scale = { factor, offset: 0, whole: true };
      const query = { kind: "sift", scale, constants: Float64Array.from(constants.flat()), below, keep };
      const stores = [denseStore(scores), denseStore(scores.slice(0, cut)), denseStore(scores.slice(cut), cut)];
      const [whole, first, second] = stores.map((store) => answerQuery(model, store, query));
      expect(mergeReplies(model, query, second, first)).toEqual(whole);
      expect(whole.scores).toEqual(whole.cells.map((cell) => scores[cell]));
      return whole;
    };
    const reducedOf = (cells) => cells.map(({ reduced }) => reduced + 0);
    expect(Array.from(sift({ overall: 40 }).reduced, (value) => value + 0)).toEqual(reducedOf(all.slice(0, 40)));

    const found = sift({ perMember: sizes.map(() => 3) });
    const d = dice.below(sizes.length);
    const member = dice.below(sizes[d]);
    const holds = (_, j) => Math.floor(found.cells[j] / model.shape.strides[d]) % sizes[d] === member;
    const best = Array.from(found.reduced.filter(holds).sort().slice(0, 3), (value) => value + 0);
    expect(best).toEqual(reducedOf(all.filter(({ at }) => at[d] === member).slice(0, 3)));
  });
});

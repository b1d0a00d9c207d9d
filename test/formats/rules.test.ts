import { expect, test } from "vitest";
import { explainAnswer, type FileOptions, parseFileOptions, readProblem } from "../../src/formats/index.ts";
import { solve } from "../../src/index.ts";
import { file, outline, read, refusal } from "./support.ts";

function solved(content: string, options: FileOptions, capacities?: string) {
  const { problem, read } = readProblem(
    file(content),
    { sense: "min", ...options },
    { capacities: capacities ? file(capacities) : [] },
  );
  return explainAnswer(solve(problem), read);
}

const COSTS = "Worker,A,B\nW1,1,6\nW2,6,9";
const CHOICES = "Name,1st choice,2nd choice\nN1,Art\nN2,Art\nN3,Art,Band\nN4,Band,Golf";

test("otherwise scores blanks and what is not listed, and leaves refusals", () => {
  const scoresOf = (content: string): string => outline(read(content, { otherwise: 7 }).problem as never).scores;
  expect(scoresOf("Worker,A,B\nW1,,x\nW2,2,3")).toBe("7 - / 2 3");
  expect(scoresOf("from,to,cost\nW1,A,1\nW2,B,2\nW2,A,n/a")).toBe("1 7 / - 2");
  expect(scoresOf("Name,Mon,Tue,Wed\nP,yes,no,\nQ,,yes,no\nR,no,yes,yes")).toBe("1 - 7 / 7 1 - / - 1 1");
  expect(refusal(() => read("2\n1 2 3 4", { otherwise: 7, format: "square" }))).toMatch(/^conflict otherwise/);
});

test("those who got none of their choices are counted apart", () => {
  const answer = solved(CHOICES, { frequency: "1,1", otherwise: 10, groups: 3 });
  expect(answer).toMatchObject({ total: 5, choices: [1, 2, 0], unchosen: 0 });
  expect(solved(CHOICES, { otherwise: 10 }, "Club,Places\nArt,1\nBand,2\nGolf,1")).toMatchObject({
    total: 14,
    choices: [2, 1, 0],
    unchosen: 1,
  });
});

test("a long sparse list goes in columns, with otherwise beside it", () => {
  const n = 6000;
  const entries = Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} 5\n${i + 1} ${((i + 1) % n) + 1} 3`);
  const text = `%%MatrixMarket matrix coordinate integer general\n${n} ${n} ${2 * n}\n${entries.join("\n")}`;
  const { problem, read } = readProblem(file(text), { sense: "min", otherwise: 4 });
  expect(problem).toMatchObject({ otherwise: 4, cells: { at: [expect.any(Int32Array), expect.any(Int32Array)] } });
  expect(read.forbidden).toBe(0);
  expect(solved(text, {})).toMatchObject({ status: "optimal", total: 3 * n });
});

test("objective, unassignedScore and even change the answer as in a problem", () => {
  expect(solved(COSTS, {}).total).toBe(10);
  expect(solved(COSTS, { objective: "worst" })).toMatchObject({ worst: 6, total: 12 });
  expect(solved(COSTS, { unassignedScore: "Worker:4" })).toMatchObject({ total: 5 });
  expect(solved(COSTS, { frequency: "1,2" }).total).toBe(7);
  for (const even of ["column", "column:yes", "false,true"])
    expect(solved(COSTS, { frequency: "1,2", even }).total).toBe(10);
});

test("least sizes still hold where staying out is cheaper", () => {
  const answer = solved(
    "Worker,A,B\nW1,5,6\nW2,6,9\nW3,7,8",
    { unassignedScore: "Worker:1" },
    "Job,Min,Max\nA,1,1\nB,0,1",
  );
  expect(answer.total).toBe(7);
});

test("the rules replace those that JSON carries", () => {
  const json = '{"sense":"min","dimensions":[{"size":2,"unassignedScore":100},{"size":2}],"scores":[[1,6],[6,9]]}';
  expect(solved(json, { unassignedScore: "row:4" }).total).toBe(5);
  expect(
    solved('{"sense":"min","dimensions":[{"size":1},{"size":1}],"cells":{"at":[[],[]],"scores":[]}}', { otherwise: 3 })
      .total,
  ).toBe(3);
});

test("a lottery goes by the seed", () => {
  const winners = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (seed) => solved("Worker,A\nW1,1\nW2,1", { ...parseFileOptions({ lottery: "yes" }), seed }).groups[0].members[0],
  );
  expect(new Set(winners)).toEqual(new Set(["W1", "W2"]));
});

test.each<[FileOptions, RegExp]>([
  [{ even: "Shift" }, /^invalid_field even: "Shift" is none of "Worker", "column"/],
  [{ even: "column:often" }, /^invalid_field even: expected true or false/],
  [{ unassignedScore: "Worker:many" }, /^invalid_field unassignedScore: expected a number/],
])("refuses %j", (options, message) => {
  expect(refusal(() => read(COSTS, options))).toMatch(message);
});

import { expect, test } from "vitest";
import { useCommand } from "./support.ts";

const { muster } = useCommand();
const input = ",A,B,C,D\nA,,1,5,7\nB,1,,6,4\nC,5,6,,2\nD,7,4,2,";

test("teams prints a line for each team, or a row for each member", async () => {
  const [text, csv] = await Promise.all(
    ["", "--csv --apart A,D --progress"].map((more) => muster(`teams - --max --size 2 ${more}`, { input })),
  );
  expect(text).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1 {2}A, D +7\n +2 {2}B, C +6\n\nOptimal: total 13/),
  });
  expect(csv.stdout.trim().split(/\r?\n/)).toEqual(["team,member,team score", "1,A,5", "1,C,5", "2,B,4", "2,D,4"]);
});

test("solve prints the worst score, and takes the other rules as flags", async () => {
  const costs = { input: "Worker,A,B\nW1,1,6\nW2,6,9" };
  const flags = ["--objective worst --lottery", "--unassigned-score Worker:4", "--frequency 1,2 --even column"];
  const outputs = await Promise.all(flags.map((more) => muster(`solve - --min ${more}`, costs)));
  expect(outputs.map(({ stdout }) => /Optimal: (.*), proved/.exec(stdout)?.[1])).toEqual([
    "worst score 6, total 12",
    "total 5",
    "total 10",
  ]);
});

test("teams names the flag at fault", async () => {
  const [sizeless, crowded] = await Promise.all(
    ["", "--size 2 --together A,B,C"].map((more) => muster(`teams - --max ${more}`, { input })),
  );
  expect(sizeless).toMatchObject({ code: 2, stderr: expect.stringContaining("--size: say how many") });
  expect(crowded).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--together, list 1: this keeps 3 together"),
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { planted } from "../../scripts/families.ts";
import { verify } from "../../src/index.ts";
import { asJson, hardProblem, npy, useCommand } from "./support.ts";

const { muster, start, file } = useCommand();

describe.concurrent("answers", () => {
  test("the example in the manual prints what the manual shows", async () => {
    const [, words, shown] = /^\$ muster (.*)\n([^`]*)/m.exec(readFileSync("docs/command.md", "utf8")) ?? [];
    const { stdout, stderr, code } = await muster(words);
    const untimed = (text: string) => text.replace(/ in [\d.]+ m?s/, "");
    expect([untimed(stdout), stderr, code]).toEqual([untimed(shown), "", 0]);
  });

  test("standard input, a file of capacities, and the warning that totals differ", async () => {
    const capacities = file("rooms.csv", "Room,Capacity\nEast,2\nWest,2\n");
    const input = "Guest;East;West\nG1;1,5;4\nG2;2;5\nG3;3;3,5\n";
    const { stdout, code } = await muster(`solve - --min --capacities ${capacities}`, { input });
    expect(stdout).toMatch(/^Read semicolon-separated text \(decimal comma\).*rooms\.csv/);
    expect(stdout).toMatch(/Optimal: total 7, .*\nWarning: The total capacities differ/);
    expect(code).toBe(0);
  });

  test("CSV keeps formulas as text and remarks apart, and can be verified", async () => {
    const problem = file("formulas.csv", "Who,A,B\n=1+1,1,9\n17,9,2\nSpare,9,9\n");
    const { stdout, stderr } = await muster(`solve ${problem} --min --csv`);
    expect(stdout).toBe(`Who,column,count,score\r\n"'=1+1",A,1,1\r\n17,B,1,2\r\nSpare,,1,\r\n`);
    expect(stderr).toContain("Optimal: total 3");
    const verdict = await muster(`verify ${problem} - --min --json`, { input: stdout });
    expect(JSON.parse(verdict.stdout)).toMatchObject({ valid: true, feasible: true, total: 3 });
  });

  test("a solve starts from an earlier answer, and warns of one for other members", async () => {
    const { stdout: input } = await muster("solve examples/shifts.csv --max --json");
    const corrected = file("corrected.csv", readFileSync("examples/shifts.csv", "utf8").replace("N1,9", "N1,19"));
    const [started, misfit] = await Promise.all([
      muster(`solve ${corrected} --max --start - --json`, { input }),
      muster("solve examples/pairs.json --start -", { input }),
    ]);
    expect(JSON.parse(started.stdout)).toMatchObject({ status: "optimal", total: 42, warnings: [] });
    expect(misfit.stdout).toMatch(/Optimal: total 5, .*\nWarning: The start was ignored: start\.constants\[0\]/);
  });

  test("nobody is a dash in a table, and an empty field in CSV", async () => {
    const [solved, reduced, csv] = await Promise.all([
      muster("solve examples/sensors.json"),
      muster("reduced examples/sensors.json --threshold 0"),
      muster("solve examples/sensors.json --csv"),
    ]);
    expect(solved.stdout).toMatch(/^- +C3 +L2 +-2\nR1 +C1 +L1 +-9\nR2 +C2 +- +-5$/m);
    expect(reduced.stdout).toMatch(/^R2 +C2 +- +-5 +0 +1$/m);
    expect(csv.stdout).toBe("radar,camera,lidar,count,score\r\n,C3,L2,1,-2\r\nR1,C1,L1,1,-9\r\nR2,C2,,1,-5\r\n");
  });

  test("a roster is solved and verified, and what an analysis cannot take is named", async () => {
    const { stdout: input } = await muster("solve examples/roster.json --json");
    const verdict = await muster("verify examples/roster.json - --json", { input });
    expect(JSON.parse(verdict.stdout)).toMatchObject({ valid: true, feasible: true, total: 40 });
    const { stderr, code } = await muster("grouping examples/sensors.json");
    expect([code, stderr]).toEqual([2, expect.stringContaining("grouping takes no cell with nobody")]);
  });

  test("choices are counted, a workbook goes to standard output, and places come in two files", async () => {
    const { stdout, stderr } = await muster("solve examples/choices.csv --frequency choice:2 --xlsx");
    expect([stdout.slice(0, 2), stderr]).toEqual([
      "PK",
      expect.stringMatching(/total 9.*\n1st choice: \d; 2nd choice: \d/),
    ]);
    const lists = [file("shops.csv", "shop,x,y\nS1,0,0"), file("sites.csv", "site,x,y\nW1,3,4")];
    expect((await muster(`solve ${lists.join(" ")} --min --distance manhattan`)).stdout).toContain("Optimal: total 7");
  });

  test("a wrong answer is found out", async () => {
    const input = '{ "groups": [["P1", "N2"], ["P2", "N1"], ["P3", "N3"]], "total": 4 }';
    const { stdout, code } = await muster("verify examples/pairs.json -", { input });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^false +answer\.total/m)]);
  });

  test("names cannot command the terminal, and wide ones line up", async () => {
    const members = ["\x1b[2J\x9b\u202e\n", "東京"];
    const input = JSON.stringify({
      sense: "min",
      dimensions: [{ members }, {}],
      scores: [
        [1, 2],
        [2, 1],
      ],
    });
    const [text, json] = await Promise.all([muster("solve -", { input }), muster("solve - --json", { input })]);
    expect(text.stdout).toContain(`\\u001b[2J\\u009b\\u202e\\u000a  0           1\n東京${" ".repeat(25)}1 `);
    expect(json.stdout).toMatch(/^[ -~東京]+\n$/);
    expect(JSON.parse(json.stdout).groups[0].members[0]).toBe(members[0]);
  });

  test("a large file, read in pieces, reaches its planted optimum", async () => {
    const { problem, optimum } = planted(1100, 2, 1);
    const { stdout } = await muster(
      `solve ${file("large.npy", npy("<i4", [1100, 1100], problem.scores))} --min --json`,
    );
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", total: optimum, read: { format: "npy" } });
  });

  test.for([
    ["approximate examples/crews.csv --max --no-polish", /^Optimal: total 271, proved/m],
    ["criteria examples/criteria.csv --max --weights 1,0,0", /^\(composite\) +322 +312 +293/m],
    ["sensitivity examples/fallible.json --error-bound 0.5", /within the bounds: yes\.\nThe largest .*: 0\.75\./],
    ["possible examples/fallible.json", /^These groups are the best for some errors/m],
    ["tour examples/tour.json --csv", /^from,to,distance\r\nMill,Quay,3\r\n/],
    ["grouping examples/alike.json", /Merging left 4 of 16 combinations.*\n.*total 44/],
    ["reduced examples/shifts.csv --max", /^N1 +0 /m],
    ["replay", /^704-3x3x3x3 +reduced-matrices/m],
    ["replay examples/pairs.json --machine 650", /The IBM 650 reached a total of 5 \(optimal\)/],
  ] as const)("%s", async ([words, expected]) => {
    expect(await muster(words)).toMatchObject({ stdout: expect.stringMatching(expected), code: 0 });
  });
});

describe.concurrent("endings", () => {
  test("an infeasible problem names the member at fault", async () => {
    const { stdout, code } = await muster("solve - --min", { input: "[[1, 2], [null, null]]" });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^Infeasible: .*row 1/m)]);
  });

  test("a limit prints the best so far, and says so in the exit code", async () => {
    const { stdout, code } = await muster("solve - --time-limit 1ms", { input: asJson(hardProblem()) });
    expect([code, stdout]).toEqual([3, expect.stringMatching(/^Feasible, not proved.*\nThe time limit came first/m)]);
  });

  test("Ctrl-C prints the best so far, even when it arrives twice, as through npx", async () => {
    const problem = hardProblem();
    const { child, says, ended } = start("solve - --json --progress --time-limit 1h", { input: asJson(problem) });
    await says(/best \d+/);
    child.kill("SIGINT");
    setTimeout(() => child.kill("SIGINT"), 1);
    const { stdout, code } = await ended;
    const answer = JSON.parse(stdout);
    expect([code, answer.status, answer.stats.limit]).toEqual([130, "feasible", "cancelled"]);
    expect(verify({ problem, answer })).toMatchObject({ valid: true, feasible: true });
  });

  test("a closed pipe is no failure", async () => {
    const { child, ended } = start("solve examples/pairs.json");
    child.stdout.destroy();
    expect(await ended).toMatchObject({ stderr: "", code: 0 });
  });

  test.for([
    ["solve examples/shifts.csv", "", "add --max if the greatest total is best, or --min"],
    ["solve examples/pairs.json --max", "", 'the file says "min"'],
    ["solve examples/shifts.csv --max --min", "", "'--max' cannot be used with option '--min'"],
    ["solve absent.csv --max", "", "absent.csv: there is no such file"],
    ["solve examples/shifts.csv --maximum", "", "unknown option '--maximum'"],
    ["solve examples/shifts.csv --max --max-per-cell many", "", '--max-per-cell: expected a number, found "many"'],
    ["solve examples/criteria.csv --max", "", "set --score to one of them"],
    ["solve - --min", "Who,A,B\nP1,1,2\nP2,3,4x\nP3,5,6\n", "standard input, line 3, column 3: expected a number"],
    ["solve - --min", "[[1, 2], [3]]", "scores[1]: expected a list of 2"],
  ])("%s is refused with its cause", async ([words, input, cause]) => {
    expect(await muster(words, { input })).toEqual({ stdout: "", stderr: expect.stringContaining(cause), code: 2 });
  });
});

test("--threads shares a long proof, and --searchers needs a service", async () => {
  const problem = file("long.json", asJson(hardProblem()));
  const [two, one, remote] = await Promise.all([
    muster(`solve ${problem} --work-limit 6e8 --json --threads 2`),
    muster(`solve ${problem} --work-limit 6e8 --json --threads 1`),
    muster("solve examples/crews.csv --max --searchers 2"),
  ]);
  const { stats, warnings } = JSON.parse(two.stdout);
  expect([stats.longestWork < stats.work, warnings]).toEqual([true, []]);
  expect(JSON.parse(one.stdout).stats.longestWork).toBeUndefined();
  expect([remote.code, remote.stderr]).toEqual([2, expect.stringContaining("use --threads")]);
});

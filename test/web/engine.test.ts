/** The engine's tasks, called directly: roles, edits, rules and ties, over more cases than a browser has time for. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TASKS } from "../../src/web/engine/tasks.ts";
import { NO_RULES } from "../../src/web/rules/rules.ts";
import { questionOf } from "../../src/web/table/questions.ts";
import { withText } from "../../src/web/work/sources.ts";

const draftOf = (text, flags = {}) => ({ text, files: [], capacities: [], flags });
const workOf = (text, rules = {}, sense = "min") => ({
  draft: draftOf(text),
  rules: { ...NO_RULES, ...rules },
  sense,
  table: 1,
});
const initials = (lines) => lines.map(({ role }) => role[0]).join("");

test.each([
  ["no names", "1,7\n3,4", "ss", "dd"],
  ["row names only", "a,1,2\nb,3,4", "nss", "dd"],
  ["margins", "m,X,Y,Supply\nA,1,2,5\nB,3,4,6\nDemand,7,4,", "nssm", "hddm"],
  ["least and most", "who,X,Y\nA,1,2\nB,3,4\nC,5,9\nMinimum,1,0\nCapacity,2,3", "nss", "hdddlm"],
  ["an age", "Name,Age,X,Y,Z\nA,34,1,2,3\nB,51,3,1,2\nC,45,2,3,5", "nusss", "hddd"],
  ["a name in two columns", "First name,Last name,X,Y\nA,K,1,2\nA,L,3,4\nB,K,5,1", "nnss", "hddd"],
  ["a long table", "who,what,cost,note\nA,x,1,good\nA,y,2,\nB,x,4,", "nnsu", "hddd"],
  ["a form", "Timestamp,Name,1st choice,2nd choice\n1/2/2026 08:00:00,A,X,Y\n1/2/2026 09:00:00,B,Y,X", "unss", "hdd"],
])("the roles of %s", (_, text, columns, rows) => {
  const [sheet] = TASKS.read({ draft: draftOf(text), goal: "groups" }).sheets;
  expect([initials(sheet.columns), initials(sheet.rows)]).toEqual([columns, rows]);
});

test("an edit changes one cell, and leaves quotes, decimal commas and blank lines as they read", () => {
  const text = 'Plan\n\nwho;"X;1";Y\n"A ""a""";1,5;2\n007;3;4,25\n';
  const edited = TASKS.edit({ draft: draftOf(text), edit: { line: 5, column: 1, text: "0,5" } });
  expect(edited.text).toBe(text.replace("007;3", "007;0,5"));
});

test("text stays the same table through an edit, and is a new one when it is pasted over", () => {
  const work = { ...workOf("who,X,Y\nA,1,2\nB,3,4\nDemand,1,1", { lottery: 7 }) };
  const lotteryAfter = (text) => withText({}, work, text).rules.lottery;
  expect(lotteryAfter(work.draft.text.replace("3", "30"))).toBe(7);
  expect(lotteryAfter("who,X,Y\nCedar,5,6\nDune,7,8\nElm,9,9")).toBeUndefined();
});

test("least sizes do not keep places empty when there are more people than places", () => {
  const limits = [
    { list: 1, end: "most", value: 2 },
    { list: 1, end: "least", value: 1 },
  ];
  const { answer, left } = TASKS.solve({ work: workOf("who,Art,Gym\nA,1,2\nB,1,2\nC,1,2\nD,1,2\nE,9,9", { limits }) });
  expect([answer.total, left.map(({ name, why }) => [name, why])]).toEqual([6, [["E", "Every place is taken."]]]);
});

test("a rule that names someone who has left the table says so", () => {
  const work = workOf("who,X,Y\nA,1,2\nB,3,4", { absent: [{ list: 0, name: "Z" }] });
  expect(() => TASKS.solve({ work })).toThrow('A rule names "Z", which is no longer in the table');
});

test("a pin costs what enumeration says, and moves the fewest that any answer as good does", () => {
  let state = 1;
  const draw = (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
  const placings = Array.from({ length: 3 ** 6 }, (_, code) =>
    [0, 1, 2, 3, 4, 5].map((i) => Math.floor(code / 3 ** i) % 3),
  );
  const even = placings.filter((to) => [0, 1, 2].every((club) => to.filter((own) => own === club).length === 2));
  for (let round = 0; round < 40; round++) {
    const scores = Array.from({ length: 6 }, () => [0, 1, 2].map(() => 1 + draw(2)));
    const text = ["who,C0,C1,C2", ...scores.map((row, i) => `P${i},${row}`), "Capacity,2,2,2"].join("\n");
    const { groups } = TASKS.solve({ work: workOf(text) }).answer;
    const club = (groups[0].at[1] + 1) % 3;
    const pairings = [{ kind: "together", a: { list: 0, name: "P0" }, b: { list: 1, name: `C${club}` } }];
    const { answer } = TASKS.solve({ work: workOf(text, { pairings }), near: groups });
    const judged = (to) => [
      to.reduce((sum, own, i) => sum + scores[i][own], 0),
      to.filter((own, i) => own !== groups[i].at[1]).length,
    ];
    const [best] = even
      .filter(([first]) => first === club)
      .map(judged)
      .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    expect([answer.total, ...judged(answer.groups.map(({ at }) => at[1]))]).toEqual([best[0], ...best]);
  }
});

const CLASS = "who,X,Y\nA,1,5\nB,1,6\nC,1,7\nD,1,8";
const placesOf = (most, least = 0) => [
  { list: 1, end: "most", value: most },
  { list: 1, end: "least", value: least },
];

test.each([
  ["even sizes, with room to spare", { limits: placesOf(4), even: 1 }, 4, 13],
  ["even sizes, with just enough room", { limits: placesOf(2), even: 1 }, 4, 13],
  ["even sizes, with too little room", { limits: placesOf(1, 1), even: 1 }, 2, 6],
  ["even sizes and an absence", { limits: placesOf(4), even: 1, absent: [{ list: 0, name: "A" }] }, 3, 8],
  ["a price, with too little room", { limits: placesOf(1), price: { list: 0, value: 3 } }, 1, 10],
  ["a price and least sizes", { limits: placesOf(4, 1), price: { list: 0, value: 0 } }, 2, 6],
  ["the worst-off first, with too little room", { limits: placesOf(1), worstFirst: true }, 2, 6],
])("%s", (_, rules, placed, total) => {
  const { answer } = TASKS.solve({ work: workOf(CLASS, rules) });
  expect([answer.status, answer.groups.length, answer.total]).toEqual(["optimal", placed, total]);
});

test("even sizes with a price are refused, since nobody would be placed", () => {
  const work = workOf(CLASS, { limits: placesOf(4), even: 1, price: { list: 0, value: 100 } });
  expect(() => TASKS.solve({ work })).toThrow("cannot go together");
});

test("when two places each make the clubs scarce, the table's least sizes leave none empty", () => {
  const work = workOf(`${CLASS}\nMinimum,1,1\nCapacity,3,3`, {
    limits: [{ list: 0, end: "most", value: 2 }],
    once: true,
  });
  expect(TASKS.solve({ work }).answer.groups).toHaveLength(6);
});

test("an absence leaves the others in a roster of three lists their own least and most", () => {
  const roster = JSON.parse(readFileSync("examples/roster.json", "utf8"));
  roster.constraints.pop();
  const absent = [{ list: 1, name: "Wed" }];
  roster.constraints[0].op = "<=";
  const { answer } = TASKS.solve({ work: workOf(JSON.stringify(roster), { absent }, "max") });
  expect([answer.status, answer.groups.length]).toEqual(["optimal", 4]);
});

test("a cell that is not listed has the score that the problem gives to all such", () => {
  const problem = { sense: "min", dimensions: [{ size: 2 }, { size: 2 }], cells: [{ at: [0, 0], score: 1 }] };
  const scoresOf = (more) => [0, 1].map((column) => TASKS.score({ problem: { ...problem, ...more }, at: [0, column] }));
  expect([scoresOf({}), scoresOf({ otherwise: 9 })]).toEqual([
    [1, NaN],
    [1, 9],
  ]);
});

const pairing = (kind, a, list, b) => ({ kind, a: { list: 0, name: a }, b: { list, name: b } });

test("rules that cannot hold are named in the user's words", () => {
  const pairings = [pairing("together", "A", 0, "B"), pairing("together", "A", 1, "X"), pairing("apart", "B", 1, "X")];
  const { reason } = TASKS.solve({ work: workOf(CLASS, { limits: placesOf(4), pairings }) }).answer;
  for (const rule of ["A and B must be together", "A and X must be together", "B and X are never together"])
    expect(reason).toContain(`“${rule}”`);
  expect(reason).not.toMatch(/constraint|cell|frequenc|assembly/);
  expect(TASKS.solve({ work: workOf("who,X,Y,Z\nA,1,,\nB,2,,\nC,1,2,3") }).answer.reason).toMatch(
    /^(?!.*(cell|assembly)).*the table allows/,
  );
});

test("a friend's absence does not cost the other a place", () => {
  const rules = { limits: placesOf(4), pairings: [pairing("together", "A", 0, "B")], absent: [{ list: 0, name: "B" }] };
  expect(TASKS.solve({ work: workOf(CLASS, rules) }).answer.groups.map(({ members: [name] }) => name)).toEqual([
    "A",
    "C",
    "D",
  ]);
});

test("the analyses pass over a draw, and name a rule that they cannot take", () => {
  const analyse = (rules) =>
    TASKS.grouping({ problem: TASKS.pose(workOf(CLASS, { limits: placesOf(2), ...rules })).problem, tolerance: 0 });
  expect(analyse({ lottery: 3 }).answer.total).toBe(13);
  expect(() => analyse({ worstFirst: true })).toThrow("under the rule “Help the worst-off first”");
});

test("a limit for every pair holds across the third list", () => {
  const rows = ["Mon,early,9", "Mon,late,9", "Tue,early,1", "Tue,late,1"].flatMap((shift) => [
    `A,${shift}`,
    `B,${shift.slice(0, -1)}2`,
  ]);
  const limits = [0, 1, 2].map((list) => ({ list, end: "most", value: 2 }));
  const totalWith = (quotas) =>
    TASKS.solve({ work: workOf(["nurse,day,shift,score", ...rows].join("\n"), { limits, quotas }, "max") }).answer
      .total;
  expect([totalWith([]), totalWith([{ lists: [0, 1], op: "<=", value: 1 }])]).toEqual([22, 14]);
});

test("long lists of places stay points through the rules, the reasons and the map", () => {
  const list = (name, count, latitude) => ({
    name: `${name}.csv`,
    bytes: new TextEncoder().encode(
      `${name},lat,lon\n${Array.from({ length: count }, (_, i) => `${name}${i},${latitude},${i / 10}`).join("\n")}`,
    ),
  });
  const draft = { ...draftOf("", { within: "12" }), files: [list("van", 601, 59.95), list("job", 600, 60.05)] };
  const work = { ...workOf("", { absent: [{ list: 1, name: "job599" }] }), draft };
  const { problem, answer, chart, left } = TASKS.solve({ work });
  expect(problem.terms).toEqual([{ over: [0, 1], distance: "haversine", within: 12 }]);
  expect([answer.status, answer.total]).toEqual(["optimal", expect.closeTo((599 * 6371 * Math.PI) / 1800, 6)]);
  expect(left.map(({ name, why }) => [name, why])).toEqual(
    ["van599", "van600"].map((name) => [name, "The table allows no pair with anyone who is there."]),
  );
  expect(chart).toMatchObject({ axes: ["lon", "lat"], aspect: expect.closeTo(0.5, 3) });
  expect(chart.points[1][3]).toEqual([0.3, 60.05]);
});

test("ticked boxes are asked about, and either reply reads them", () => {
  const text = 'Name,Days\nAl,"Mon, Tue"\nBea,"Tue, Wed"\nCy,"Mon, Tue, Wed"';
  const { fault, sheets } = TASKS.read({ draft: draftOf(text), goal: "groups" });
  const { replies } = questionOf(fault, sheets[0], {});
  const totals = replies.map(({ flags }) => TASKS.solve({ work: { ...workOf(text), draft: draftOf(text, flags) } }));
  expect(totals.map(({ read, answer }) => [read.layout, answer.total])).toEqual([
    ["choices", 5],
    ["ticks", 3],
  ]);
});

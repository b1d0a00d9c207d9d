import { describe, expect, it } from "vitest";
import { explainAnswer } from "../../src/formats/index.ts";
import { cells, readModel, solveModel, solver } from "./model-support.ts";
import { refusal } from "./support.ts";

/** Two mills and three towns. The best plan sends 20 and 10 from North, and 35 and 15 from South, at 370. */
const plan = (objective = "=SUMPRODUCT(B2:D3,B6:D7)") => `Cost|Leeds|York|Hull
North|4|6|8
South|5|3|7

Plan|Leeds|York|Hull|Out||Supply
North|0|0|0|=SUM(B6:D6)|<=|40
South|0|0|0|=SUM(B7:D7)|<=|50
In|=SUM(B6:B7)|=SUM(C6:C7)|=D6+D7
|=|=|=
Demand|20|35|25
Total|${objective}`;
const LIMITS = ["E6:E7 <= G6:G7", "B8:D8 = B10:D10"];
const model = (...more) => solver("Plan!$B$6:$D$7", "Plan!$B$11", "min", ...LIMITS, ...more);
const NAMES = ["North|South", "Leeds|York|Hull"];

const ROUTES = `From|To|Ship|Cost
North|Leeds|0|4
North|Hull|0|8
South|Leeds|0|5
South|York|0|3
South|Hull|0|7
${["North|40", "South|50", "Leeds|-20", "York|-35", "Hull|-25"].map((node, n) => `${node}|=SUMIF(A2:A6,A${7 + n},C2:C6)-SUMIF(B2:B6,A${7 + n},C2:C6)`).join("\n")}
Total|=SUMPRODUCT(Ship,Cost)`;

describe("a saved Solver model", () => {
  it.each([
    "=SUMPRODUCT(B6:D7,B2:D3)",
    "=SUMPRODUCT(B2:D3*B6:D7)",
    "=SUM(Plan!$B$2:$D$3*B6:D7)",
    "=+B2*B6+C6*C2+D2*D6+SUMPRODUCT(B3:D3,B7:D7)",
    "=C11+D11|=SUMPRODUCT(B2:D2,B6:D6)|=SUMPRODUCT(B3:D3,B7:D7)",
    "=-(-SUMPRODUCT(B2:D3,B6:D7)*200%)/2",
    "=SUMPRODUCT((B2:D3>0)*B2:D3,B6:D7)",
    `=${"0*B6+".repeat(1000)}SUMPRODUCT(B2:D3,B6:D7)`,
  ])("is solved with its objective written in any way (%#)", (objective) => {
    expect(solveModel(plan(objective), model())).toMatchObject({
      total: 370,
      members: NAMES,
      read: { layout: "model" },
    });
  });

  it("takes the saved value of any formula that the plan does not change, and data from other sheets", () => {
    const data = { "Unit costs": cells("=SQRT(16) -> 4|=VLOOKUP(1,B2:C2,2) -> 6|8\n5|3|7") };
    expect(solveModel(plan("=SUMPRODUCT('Unit costs'!A1:C2,B6:D7)"), model(), {}, data).total).toBe(370);
  });

  it("moves a shared formula to each of its cells", () => {
    const shared = plan().replace("=SUM(B6:D6)", '<c><f t="shared" si="0" ref="E6:E7">SUM($B6:D6)</f></c>');
    for (const heir of ['<c><f t="shared" si="0"/></c>', "="]) {
      expect(solveModel(shared.replace("=SUM(B7:D7)", heir), model()).total).toBe(370);
    }
  });

  it("finds the dimensions of a list of routes, with net flows and defined names", () => {
    const names = {
      ...solver("Ship", "B12", "min", "C7:C8 <= B7:B8", "C9:C11 = B9:B11"),
      Ship: "Plan!$C$2:$C$6",
      Cost: "Plan!$D$2:$D$6",
    };
    const { total, members, read } = solveModel(ROUTES, names);
    expect([total, members, read.forbidden]).toEqual([370, ["North|South", "Leeds|Hull|York"], 1]);
    expect(read.dimensions.map(({ name }) => name)).toEqual(["From", "To"]);
  });

  it("finds them from the constraints alone, where the variables lie in one row", () => {
    const lines = [
      "North|1|1|1|0|0|0",
      "South|0|0|0|1|1|1",
      "Leeds|1|0|0|1|0|0",
      "York|0|1|0|0|1|0",
      "Hull|0|0|1|0|0|1",
    ];
    const sums = lines.map((line, r) => `${line}|=SUMPRODUCT(B${r + 4}:G${r + 4},B2:G2)|${[40, 50, 20, 35, 25][r]}`);
    const sheet = `|x11|x12|x13|x21|x22|x23\nPlan\nCost|4|6|8|5|3|7|=SUMPRODUCT(B3:G3,B2:G2)\n${sums.join("\n")}`;
    expect(solveModel(sheet, solver("B2:G2", "H3", "min", "H4:H5 <= I4:I5", "H6:H8 = I6:I8"))).toMatchObject({
      total: 370,
      members: NAMES,
    });
  });

  it.each([
    [["D7 = 0"], 390],
    [["B6:D7 <= 30"], 380],
    [["B7 >= 5"], 380],
    [["C11 <= 40"], 380],
    [["B6:D7 >= 0", "B6:D7 int"], 370],
  ])("keeps the further constraints %j", (more, total) => {
    expect(solveModel(plan("=SUMPRODUCT(B2:D3,B6:D7)|=C7+D7"), model(...more)).total).toBe(total);
  });

  it("counts a constant in the objective", () => {
    const names = solver("B6:D7", "B11", "max", ...LIMITS);
    expect(solveModel(plan("=1000-SUMPRODUCT(B2:D3,B6:D7)"), names).total).toBe(630);
  });

  it("warns of rows without a limit, of a stale objective, and of a saved plan that is not the best", () => {
    const free = solveModel(plan(), solver("B6:D7", "B11", "min", LIMITS[1]));
    expect([free.total, free.read.warnings]).toEqual([360, [expect.stringMatching(/no limit on "North", "South"/)]]);
    const stale = solveModel(plan(), { ...model(), solver_opt: "Plan!#REF!" });
    expect([stale.total, stale.read.warnings]).toEqual([370, [expect.stringContaining("B11 was taken")]]);
    const saved = (total) =>
      solveModel(plan(`=SUMPRODUCT(B2:D3,B6:D7) -> ${total}`).replace("North|0", "North|20"), model());
    const compared = [400, 370].map(saved).map(({ answer, read }) => explainAnswer(answer, read).warnings);
    expect(compared).toEqual([[expect.stringContaining("totals 400, not 370")], []]);
  });

  it("gives way to a range, and refuses the other sense", () => {
    expect(readModel(plan(), model(), { range: "A1:D3", sense: "max" }).read.layout).toBe("matrix");
    expect(refusal(() => readModel(plan(), model(), { sense: "max" }))).toMatch(/^conflict sense: the file says "min"/);
  });

  const chain = Array.from({ length: 400 }, (_, r) => `=A${r + 13}`).join("\n");
  it.each([
    [plan("=B6*C6"), model(), /B11: it multiplies changing cells/],
    [plan("=MAX(B6:D7)"), model(), /B11: it uses MAX/],
    [plan("=IF(B6>0,5,0)"), model(), /B11: it compares a changing cell/],
    [plan('=INDIRECT("B6") -> 0'), model(), /B11: it uses INDIRECT/],
    [plan("=B6/0"), model(), /B11: it divides by zero/],
    [plan("=B6+C11|=B11"), model(), /[BC]11: .*loop of references/],
    [plan("=B6+Again"), { ...model(), Again: "Again" }, /B11: .*loop of references/],
    [plan("=B6+SUM(H1:H1000000)"), model(), /B11: the range H1:H1000000 has 1000000 cells/],
    [plan(`=${"(".repeat(500)}B6${")".repeat(500)}`), model(), /B11: its formula is nested over 64 deep/],
    [plan(`=${"-".repeat(5000)}B6`), model(), /B11: .*(limit|cannot be parsed)/],
    [`${plan("=B6+A12")}\n${chain}`, model(), /A\d+: .*over 300 others/],
    [plan("=SUMPRODUCT(B2:D3,B6:D7)|=B6-C6"), model("C11 = 0"), /C11: its constraint sets changing cells against/],
    [plan(), { ...model(), solver_typ: 3 }, /B11: Solver is to bring it to a given value/],
    [plan(), solver("B6:D7", "B11", "max", "B8:D8 >= B10:D10"), /B6: no constraint limits it/],
    [plan(), solver("B6:D6", "B11", "min", "E6 <= G6"), /B6: the constraints do not sum the changing cells by rows/],
    [plan(), model("Plan!#REF! = 0"), /constraint 3 of its Solver model is on cells that are no longer there/],
  ])("is refused, with its cell, when it is of another kind or past a limit (%#)", (sheet, names, message) => {
    const said = refusal(() => readModel(sheet, names));
    expect(said).toMatch(/^invalid_file sheet "Plan"/);
    expect(said).toMatch(message);
  });
});

describe("the same layouts without a saved model", () => {
  const inferred = (sheet, names = {}) => solveModel(sheet, names, { sense: "min" });

  it.each(
    Object.entries({
      "with signs": plan(),
      "with headings only": plan().replaceAll("<=", "").replace("|=|=|=\n", "\n"),
      "with subtotals": plan("=C11+D11|=SUMPRODUCT(B2:D2,B6:D6)|=SUMPRODUCT(B3:D3,B7:D7)"),
      "typed out": plan("=B2*B6+C2*C6+D2*D6+B3*B7+C3*C7+D3*D7"),
      "with the limits around the costs": plan()
        .replace("Hull\nNorth|4|6|8\nSouth|5|3|7\n", "Hull|Supply\nNorth|4|6|8|40\nSouth|5|3|7|50\nDemand|20|35|25")
        .replace(/\|\|Supply|\|<=\|\d+|\|=\|=\|=|(?<=\n)Demand\|20\|35\|25(?=\nTotal)/g, ""),
    }),
  )("%s", (_, sheet) => {
    expect(inferred(sheet)).toMatchObject({ total: 370, members: NAMES });
  });

  it("reads a list of routes whose sums stand beside their limits", () => {
    const sums = ["A|North|40", "A|South|50", "B|Leeds|20", "B|York|35", "B|Hull|25"].map((line, n) => {
      const [column, name, limit] = line.split("|");
      return `${name}|=SUMIF(${column}2:${column}6,A${7 + n},C2:C6)|${limit}`;
    });
    expect(
      inferred(`${ROUTES.split("\n").slice(0, 6).join("\n")}\n${sums.join("\n")}\nTotal|=SUMPRODUCT(C2:C6,D2:D6)`)
        .total,
    ).toBe(370);
  });

  it("needs the sense, and asks when a limit is missing", () => {
    expect(refusal(() => readModel(plan()))).toMatch(/^invalid_field sense/);
    expect(refusal(() => inferred(plan().replace("|<=|50", "")))).toMatch(
      /^ambiguous_file .*E7: no limit.*option range/,
    );
  });
});

import { expect, it } from "vitest";
import { answerToCsv } from "../../src/formats/index.ts";

const group = (members, score = 5) => ({ at: [0, 0], members, count: 1, score });
const lines = (answer, names = ["pilot", "navigator"]) => answerToCsv(answer, names).split("\r\n");

it("writes a row for each group and for each member left over", () => {
  const unassigned = [{ dimension: 1, member: 1, name: "N2", count: 1 }];
  expect(lines({ groups: [group(['P "1", senior', "Malmö"], -2.5)], unassigned })).toEqual([
    "pilot,navigator,count,score",
    '"P ""1"", senior",Malmö,1,-2.5',
    ",N2,1,",
    "",
  ]);
});

it.each(["=1+1", "+A1", "-A1", "@SUM(A1)", "\tA1", " =A1", "=A1\n+B1"])("keeps the name %j as text", (name) => {
  expect(lines({ groups: [group([name, "N-1"])] }, [name, "b"])).toEqual([
    `"'${name}",b,count,score`,
    `"'${name}",N-1,1,5`,
    "",
  ]);
});

it("numbers alternatives from the best", () => {
  const answer = { groups: [group(["P1", "N1"])], alternatives: [{ total: 4, groups: [group(["P1", "N2"], 4)] }] };
  expect(lines(answer)).toEqual(["solution,pilot,navigator,count,score", "1,P1,N1,1,5", "2,P1,N2,1,4", ""]);
});

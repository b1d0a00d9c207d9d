import { describe, expect, it } from "vitest";
import { explainAnswer, readProblem } from "../../src/formats/index.ts";
import { solve } from "../../src/solver/index.ts";
import { file, outline, refusal, rows, workbook } from "./support.ts";

const LISTS = "Name,1st choice,2nd choice\nAnn,Art,Band\nBo,Art,Golf\nCy,Band,Art\nDee,Art,Band";
const readLists = (text, options = {}, capacities = undefined) =>
  readProblem(file(text), options, { capacities: capacities && file(capacities, "c.csv") });

describe("ranked choices", () => {
  it("need no sense, and the answer counts the choices that were granted", () => {
    const { problem, read } = readLists(LISTS, { frequency: "choice:2" });
    expect(explainAnswer(solve(problem), read)).toMatchObject({ total: 5, choices: [3, 1, 0] });
    expect(read.summary).toMatch(/as ranked choices: 4 x 3 \(Name, choice\)/);
  });

  it.each(
    Object.entries({
      "in another order": "Name,Choice 2,Choice 1\nAnn,Band,Art\nBo,Golf,Art\nCy,Art,Band\nDee,Band,Art",
      "under a question with a number": LISTS.replace(/(1st|2nd) choice/g, "Pick your top 2 [$1]"),
      "in a cell": 'Name,Ranking\nAnn,"Art, Band"\nBo,"Art, Golf"\nCy,"Band, Art"\nDee,"Art, Band"',
      "as a grid": "Name,Art,Band,Golf\nAnn,First,Second,\nBo,First,,Second\nCy,Second,First,\nDee,First,Second,",
      "as a long table":
        "Name,Club,Rank\nAnn,Art,1\nAnn,Band,2\nBo,Art,1\nBo,Golf,2\nCy,Band,1\nCy,Art,2\nDee,Art,1\nDee,Band,2",
      "with a title and a footnote": `Clubs, autumn term\n\n${LISTS}\n\nSource: the office`,
      "in loose spelling": LISTS.replace("Bo,Art", "Bo, ART. ").replace("Cy,Band", "Cy,bänd"),
      "in a workbook with a cover": workbook({ About: rows("Version,2"), Form: rows(LISTS) }),
    }),
  )("are the same %s", (_, content) => {
    expect(outline(readLists(content, { frequency: "1,2" }).problem)).toMatchObject({
      rows: "Ann|Bo|Cy|Dee",
      columns: "Art|Band|Golf",
      scores: "1 2 - / 1 - 2 / 2 1 - / 1 2 -",
    });
  });

  it("go by the child in a form that parents fill in, and by the line in one without names", () => {
    const form = (heading, ...fields) =>
      `Timestamp,${heading},1st,2nd\n${fields.map((field, r) => `1/5/2026 9:0${r},${field},Art,Band`).join("\n")}`;
    const people = (text) => outline(readLists(text, { frequency: "1,3" }).problem).rows;
    expect(people(form("Parent name,Child name", "Pat,Ann", "Pat,Bo", "Val,Cy"))).toBe("Ann|Bo|Cy");
    expect(people(form("House", "Red", "Red", "Red"))).toBe("line 2|line 3|line 4");
  });

  it("keep a comma that belongs to a title", () => {
    const text =
      'Name,Order\nA,"Art, craft and design, Band"\nB,"Band, Art, craft and design"\nC,"Golf, Band"\nD,"Band, Golf"';
    expect(outline(readLists(text, { frequency: "1,2" }).problem).columns).toBe("Art, craft and design|Band|Golf");
  });

  it("take zeros and words for nothing as the end of a list, and warn of an empty one", () => {
    const { problem, read } = readLists("id,choice1,choice2\nA,2,0\nB,1,2\nC,0,0", { frequency: "1,2" });
    expect([outline(problem).scores, read.warnings]).toEqual([
      "- 1 / 1 2 / - -",
      [expect.stringContaining('"C" chose nothing')],
    ]);
    expect(outline(readLists(LISTS.replace("Golf", "No preference"), { frequency: "1,2" }).problem).columns).toBe(
      "Art|Band",
    );
  });

  it.each([
    ["Club,Size\nArt,1-2\nBand,0-3\nGolf,2", { most: "/ 2 3 2", least: "/ 1 0 0" }],
    ["Club,Art,Band,Golf\nMin,1,0,1\nMax,2,3,2", { most: "/ 2 3 2", least: "/ 1 0 1" }],
    ["# club, min, max\nArt,1,2\n# new this year\nBand,0,3\nGolf,1,2", { most: "/ 2 3 2", least: "/ 1 0 1" }],
    [
      "Code,Club,Room,Places\nC7,Golf,12,2\nC8,Art,14,2\nC9,Band,3,3\nC1,Judo,5,4",
      { columns: "Art|Band|Golf|Judo", most: "/ 2 3 2 4" },
    ],
  ])("take their sizes from %j", (capacities, sizes) => {
    expect(outline(readLists(LISTS, {}, capacities).problem)).toMatchObject(sizes);
  });

  it.each([
    ["Club,Min,Max\nArt,0,4\nBand,0,4\nGolf,1,4", 5, 4],
    ["Club,Minimum\nArt,0\nBand,2\nGolf,1", 6, 4],
    ["Club,Min,Max\nArt,1,2\nBand,0,1\nGolf,0,0", 3, 3],
  ])("are solved within the sizes %j, with as many placed as can be", (sizes, total, placed) => {
    const answer = solve(readLists(LISTS, {}, sizes).problem);
    expect([answer.total, answer.groups.length]).toEqual([total, placed]);
  });

  it("take one least size from the option minimum", () => {
    expect(solve(readLists(LISTS, { minimum: "choice:1", frequency: "choice:4" }).problem).total).toBe(5);
  });

  it("take sizes under unknown headings once they are named", () => {
    const sizes = "Kerho,Vähintään,Enintään\nArt,1,2\nBand,0,3\nGolf,1,2";
    expect(refusal(() => readLists(LISTS, {}, sizes))).toMatch(
      /^ambiguous_file c.csv, line 1: .*option capacityColumns/,
    );
    expect(outline(readLists(LISTS, { capacityColumns: "2,3" }, sizes).problem)).toMatchObject({
      most: "/ 2 3 2",
      least: "/ 1 0 1",
    });
  });

  it("find their capacities on another sheet, and by place where they go by number", () => {
    const book = workbook({
      Form: rows(LISTS),
      Clubs: rows("Club,Leader,Min,Max\nArt,T1,0,2\nBand,T2,0,3\nGolf,T3,1,2"),
    });
    expect(outline(readLists(book).problem).most).toBe("/ 2 3 2");
    const numbered = "id,choice 1,choice 2\n1,3,1\n2,1,3\n3,3,1";
    expect(outline(readLists(numbered, {}, "4\n5\n6").problem)).toMatchObject({ columns: "1|3|2", most: "/ 4 6 5" });
  });

  it.each([
    [LISTS, {}, undefined, /^ambiguous_file file: 4 people chose among 3.*option frequency, as in choice:2/],
    [
      "Name,1st choice,2nd choice,Reserve\nA,Art,Band,Golf\nB,Golf,Art,Band",
      {},
      undefined,
      /^ambiguous_file line 1: the column "Reserve" may hold a further choice/,
    ],
    [
      "Timestamp,Name,Class,1st,2nd\n1/5/2026 9:00,Sam,7a,Art,Band\n1/5/2026 9:05,Sam,8b,Band,Art\n1/5/2026 9:09,Jo,8b,Band,Art",
      {},
      undefined,
      /^ambiguous_file line 3.*one person or two; set the option positions/,
    ],
    [LISTS, { sense: "max" }, undefined, /^conflict sense/],
    [`${LISTS}\nAnn,Golf,Art`, {}, undefined, /^ambiguous_file line 6, column 1: "Ann" is also at line 2/],
    [
      `${LISTS.replaceAll("Art", "Pottery")}\nEd,Potery,Golf`,
      {},
      undefined,
      /^ambiguous_file line 6, column 2: "Potery" could be a slip for "Pottery"/,
    ],
    [
      "Email,Name,1st,2nd\na@example.org,Ann,Art,Band\na@example.org,Al,Band,Art",
      {},
      undefined,
      /^ambiguous_file line 3.*as "Ann" and as "Al"/,
    ],
    [LISTS, {}, "Art,2\nBand,2", /^shape_mismatch c.csv: it has no capacity for "Golf"/],
    [LISTS, {}, "2\n2\n2", /^invalid_file c.csv, line 1.*write each one's name/],
    [LISTS, {}, "Club,Min,Max\nArt,3,2\nBand,1,2\nGolf,1,2", /^conflict c.csv, line 2.*least size, 3, is above/],
  ])("are asked about or refused with the cause (%#)", (text, options, capacities, message) => {
    expect(refusal(() => readLists(text, options, capacities))).toMatch(message);
  });
});

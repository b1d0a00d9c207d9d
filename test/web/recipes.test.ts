/** Each job, from the opening screen to its download. */
import { expect, test } from "vitest";
import { startReading } from "../../src/formats/reading.ts";
import { openWorkbook } from "../../src/formats/xlsx/workbook.ts";
import { formTeams, readProblem, readTeams, readTour, solve, solveTour } from "../../src/index.ts";
import { RECIPES } from "../../src/web/solve/recipes.ts";
import { example, fileOf, useSite } from "./support.ts";

const site = useSite();
const totalOf = (names, options, extras = {}, more = {}) =>
  solve({ ...readProblem(names.map(example), options, extras).problem, ...more }).total;
const withoutRead = ({ read: _, ...request }) => request;
const ONE_A_DAY = [0, 2, 4].map((first) => ({
  each: [0],
  weights: { over: [1], values: [0, 1, 2, 3, 4, 5].map((shift) => Number(shift >> 1 === first >> 1)) },
  op: "<=",
  value: 1,
}));

/** The headline, the first line of the CSV, how many lines follow it at least, and the library's total. */
const WALKS = {
  choices: [
    "All 30 have a place.",
    "Pupil,choice,count,score",
    30,
    () => totalOf(["clubs.csv"], {}, { capacities: example("club-places.csv") }),
  ],
  reviewers: [
    "All 6 are covered.",
    "Reviewer,Paper,count,score",
    12,
    () => totalOf(["reviews.csv"], { sense: "max", maxPerCell: 1 }),
  ],
  crews: [
    "All 9 have a place.",
    "pilot,navigator,gunner,count,score",
    3,
    () => totalOf(["crews.csv"], { sense: "max" }),
  ],
  teams: [
    "All 9 are in 3 teams.",
    "name,team,team's score",
    9,
    () => formTeams(withoutRead(readTeams(example("class.csv"), { sense: "max", size: 3 }))).total,
  ],
  shipments: ["All 4 are covered.", "Mill,Bakery,count,score", 6, () => totalOf(["transport.csv"], { sense: "min" })],
  roster: [
    "All 6 are covered.",
    "Nurse,Shift,count,score",
    9,
    () => totalOf(["roster.csv"], { sense: "max", maxPerCell: 1 }, {}, { constraints: ONE_A_DAY }),
  ],
  places: [
    "All 10 have a place.",
    "Customer,Depot,count,score",
    10,
    () => totalOf(["customers.csv", "depots.csv"], { sense: "min" }),
  ],
  tour: [
    "A round trip through all 6 stops.",
    "from,to,distance",
    6,
    () => solveTour(withoutRead(readTour(example("stops.csv")))).total,
  ],
  table: ["All 4 have a place.", "Nurse,Shift,count,score", 4, () => totalOf(["shifts.csv"], { sense: "max" })],
};

test.each(RECIPES)(
  "$title: the example and the template are solved and downloaded, and nothing is sent",
  async (recipe) => {
    const [headline, header, lines, expected] = WALKS[recipe.id];
    const [{ label, sense, rules }] = recipe.examples;
    const { page, press, shows, solve, download, requests } = await site.open({ view: "" });
    await page.getByRole("link", { name: recipe.title }).click();
    await press(label);
    const total = await solve();
    expect(total).toBeCloseTo(expected(), 3);
    await shows("Answer", headline);
    expect(await page.getByRole("img", { name: "The groups, by x and y" }).locator("g").count()).toBe(
      recipe.id === "places" ? 13 : 0,
    );

    const [first, ...body] = String(await download())
      .slice(1)
      .trim()
      .split("\r\n");
    expect(first).toBe(header);
    expect(body.length).toBeGreaterThanOrEqual(lines);
    const sheets = openWorkbook(await download("Download XLSX"), startReading({}));
    const rows = sheets.flatMap((sheet) => sheet.grid().rows.map(({ cells }) => cells.join()));
    for (const line of body.slice(0, lines))
      expect(rows.some((row) => row.split(",").slice(0, 2).join() === line.split(",").slice(0, 2).join())).toBe(true);

    await page.getByLabel("Choose a file").setInputFiles(fileOf("mine.xlsx", await download("Download a template")));
    await shows("Your table", "mine.xlsx");
    if (sense) await page.getByRole("radio", { name: "Higher" }).check();
    if (rules?.teamSize) await page.getByLabel("People in a team").fill(String(rules.teamSize));
    if (rules?.oneADay) await page.getByLabel("At most one a day").check();
    expect(await solve()).toBe(total);
    expect(requests.filter((request) => request.method() !== "GET")).toEqual([]);
  },
);

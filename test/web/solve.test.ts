/** The answer, and the closer looks at it. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fileOf, PAIRS, useSite } from "./support.ts";

const site = useSite();

test("a pasted table waits for its sense, and gives groups, a download and a heat map that adds up", async () => {
  const { page, enter, press, shows, rows, solve, table, download, unfold } = await site.open();
  await enter(PAIRS);
  await unfold("The reading in full");
  await shows("How it was read", "tab-separated text as a matrix with column and row names: 3 x 3");
  expect((await rows("The first scores, as read"))[1]).toEqual(["P2", "2", "0", "5"]);
  await press("Solve");
  await shows("Rules", "Say whether lower or higher scores are better");

  await page.getByRole("radio", { name: "Lower" }).check();
  expect(await solve()).toBe(5);
  expect((await rows("Groups")).map(String)).toEqual(["P1,N2,1", "P2,N1,2", "P3,N3,2"]);
  expect((await rows("How many have which score")).map(String)).toEqual(["Score 1,,1", "Score 2,,2"]);
  expect(String(await download())).toBe("\ufeffPilot,Navigator,count,score\r\nP1,N2,1,1\r\nP2,N1,1,2\r\nP3,N3,1,2\r\n");

  // Reduced score + row constant + column constant = score.
  await unfold("How it was proved");
  const heat = (await rows("Heat map")).map((row) => row.slice(1).map((text) => parseFloat(text.replace("−", "-"))));
  const scores = heat.slice(0, 3).map((row) => row.slice(0, 3).map((reduced, j) => reduced + row[3] + heat[3][j]));
  expect(scores.flat()).toEqual([4, 1, 3, 2, 0, 5, 3, 2, 2]);
  expect(await table("Heat map").locator(".chosen").allTextContents()).toEqual(Array(3).fill("0, chosen"));

  await page.getByRole("radio", { name: "Higher" }).check();
  await page.getByText("have changed since this answer").waitFor();
  await unfold("Other ways to solve");
  expect(await solve("Approximate")).toBe(11);
});

test("nobody is a dash among the groups, and the heat map has only the full ones", async () => {
  const { enter, solve, shows, rows, table, unfold } = await site.open();
  await enter(readFileSync("examples/sensors.json", "utf8"));
  expect(await solve()).toBe(-16);
  expect((await rows("Groups")).map(String)).toEqual(["–,C3,L2,−2", "R1,C1,L1,−9", "R2,C2,–,−5"]);
  await unfold("How it was proved");
  await shows("Reduced matrix", "Groups with nobody from some list are not shown here.");
  await expect.poll(() => table("Heat map").locator(".chosen").count()).toBe(1);
});

test("the slice picker shows the scores of the chosen slice", async () => {
  const { page, press, rows, solve, unfold } = await site.open({ view: "#crews" });
  await press("Try the example");
  await solve();
  await unfold("How it was proved");
  await page.getByRole("radio", { name: "Scores" }).check();
  await page.getByLabel("Rows", { exact: true }).selectOption({ label: "gunner" });
  await page.getByLabel("With pilot").selectOption({ label: "P2" });
  const listed = readFileSync("examples/crews.csv", "utf8").match(/^P2,.*/gm);
  const shown = async () =>
    (await rows("Heat map"))
      .slice(0, 3)
      .flatMap(([gunner, ...cells]) => cells.slice(0, 3).map((cell, n) => `P2,N${n + 1},${gunner},${parseFloat(cell)}`))
      .filter((line) => !line.endsWith("NaN"))
      .sort();
  await expect.poll(shown).toEqual(listed.sort());
});

test("an impossible problem leads with who is left out, and shows the most that can be done", async () => {
  const { enter, solve, shows, rows } = await site.open();
  await enter("a,x,y,z\nA,,1,\nB,,3,\nC,2,,3", "Lower");
  await solve();
  await shows("Answer", "Not everything can be met");
  await shows("Answer", "1 of 3 is left without a place.");
  await shows("Answer", "Not used: z.");
  expect(await rows("Left without a place")).toEqual([["B", "All that they may have is taken: y."]]);
  expect((await rows("Groups")).map(String)).toEqual(["A,y,1", "C,x,2"]);
});

test("criteria are compared in a table, or solved for one at a time", async () => {
  const { press, rows, solve } = await site.open();
  const reply = await site.call("/v1/criteria?sense=max", {
    method: "POST",
    body: readFileSync("examples/criteria.csv"),
  });
  const { table, criteria } = await reply.json();
  await press("Three criteria");
  await press("Compare criteria");
  const shown = (await rows("Totals by criterion")).map((row) => row.slice(1, 4).map(parseFloat));
  expect(shown.slice(0, 3)).toEqual(table.map(({ totals }) => totals));
  await press("speed");
  expect(await solve()).toBe(criteria[1].answer.total);
});

test("sensitivity, checking an answer and merging are on the page", async () => {
  const { page, enter, press, solve, shows, rows, unfold, download } = await site.open();
  await enter("who,X,Y,Z\nA,80,76,50\nB,74,73,55\nC,52,49,90", "Higher");
  expect(await solve()).toBe(243);
  await unfold("What if the scores are a little off?");
  await press("See what could change");
  await shows("Look closer", "could make another answer better, by 1 at most. It is safe against errors up to 0.75.");
  expect((await rows("Certainty")).map(String)).toEqual(["A,X,open to change", "B,Y,open to change", "C,Z,certain"]);

  await unfold("Check an answer");
  await press("Check the answer above");
  await shows("Look closer", "Its own figures prove that none is better.");
  const check = (name, contents) => page.getByLabel("Choose an answer").setInputFiles(fileOf(name, contents));
  await check("groups.xlsx", await download("Download XLSX"));
  await shows("Look closer", "That is the same as the answer above.");
  await check("mine.csv", "who,column\nA,Y\nB,X\nC,Z");
  await shows("Look closer", "its total is 240. That is 3 worse than the answer above.");
  await check("mine.csv", "who,column\nA,X\nB,X\nC,Z");
  await shows("Look closer", "That answer does not hold.");

  await unfold("Merge those who are alike");
  await page.getByLabel("Scores may differ by").fill("6");
  await press("Merge and solve");
  expect(await rows("Merged")).toEqual([
    ["who", "A and B"],
    ["column", "X and Y"],
  ]);
});

test("a long solve can be stopped; without a connection the browser still solves, and a job says why not", async () => {
  const { page, enter, press, solve, unfold, panel } = await site.open({ failing: /ERR_INTERNET_DISCONNECTED/ });
  await press("A hard one");
  await press("Solve in this browser instead");
  await press("Stop");
  await press("Clear");
  await enter(PAIRS, "Lower");
  await unfold("Other ways to solve");
  await page.context().setOffline(true);
  try {
    await press("Run as a job");
    expect(await page.getByRole("alert").innerText()).toContain("No reply from");
    expect(await panel("Answer").count()).toBe(0);
    expect(await solve()).toBe(5);
  } finally {
    await page.context().setOffline(false);
  }
});

test("the page may use only its own files, and the solver's thread no network at all", async () => {
  const policyOf = async (path) => (await site.call(path)).headers.get("Content-Security-Policy");
  expect(await policyOf("/")).toContain("default-src 'none'");
  expect(await policyOf("/")).not.toMatch(/unsafe|\*|https?:/);
  expect(await policyOf("/engine.js")).toBe("default-src 'none'; script-src 'wasm-unsafe-eval'");
});

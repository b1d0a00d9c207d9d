import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fileOf, useSite } from "./support.ts";

const site = useSite();
const PAIRS = "Pilot \\ Navigator\tN1\tN2\tN3\nP1\t4\t1\t3\nP2\t2\t0\t5\nP3\t3\t2\t2\n";

const direct = async (route, example, query) =>
  (await site.call(`/v1/${route}?${query}`, { method: "POST", body: readFileSync(`examples/${example}`) })).json();

test("a pasted table is read, waits for its sense, and gives groups, a heat map and a download", async () => {
  const { page, enter, press, shows, rows, figure, table, download, requests } = await site.open();
  await enter(PAIRS);
  await shows("How it was read", "tab-separated text as a matrix with column and row names: 3 x 3");
  expect((await rows("The start of the table, as read"))[1]).toEqual(["P2", "2", "0", "5"]);
  await press("Solve");
  await shows("Your table", "Say whether the best total is the least or the greatest");
  expect(requests.filter((request) => request.method() === "POST")).toEqual([]);

  await page.getByRole("radio", { name: "Least" }).check();
  await press("Solve");
  expect((await rows("Groups")).map(String)).toEqual(["P1,N2,1", "P2,N1,2", "P3,N3,2"]);
  expect(await figure("Answer", "Total")).toBe(5);
  expect(await download()).toBe("\ufeffPilot,Navigator,count,score\r\nP1,N2,1,1\r\nP2,N1,1,2\r\nP3,N3,1,2\r\n");

  // What the heat map shows adds up: reduced score + row constant + column constant = score.
  const heat = (await rows("Heat map")).map((row) => row.slice(1).map((text) => parseFloat(text.replace("−", "-"))));
  const scores = heat.slice(0, 3).map((row) => row.slice(0, 3).map((reduced, j) => reduced + row[3] + heat[3][j]));
  expect(scores.flat()).toEqual([4, 1, 3, 2, 0, 5, 3, 2, 2]);
  expect(await table("Heat map").locator(".chosen").allTextContents()).toEqual(Array(3).fill("0, chosen"));

  await page.getByRole("radio", { name: "Greatest" }).check();
  await page.getByText("have changed since this was run").waitFor();
  await press("Approximate");
  await expect.poll(() => figure("Answer", "Total")).toBe(11);
});

test("nobody is a dash among the groups, and the heat map has only the full ones", async () => {
  const { enter, press, shows, rows, table } = await site.open();
  await enter(readFileSync("examples/sensors.json", "utf8"));
  await shows("How it was read", "2 x 3 x 2");
  await press("Solve");
  expect((await rows("Groups")).map(String)).toEqual(["–,C3,L2,−2", "R1,C1,L1,−9", "R2,C2,–,−5"]);
  await shows("Reduced matrix", "Groups with nobody from some dimension have no cell here.");
  await expect.poll(() => table("Heat map").locator(".chosen").count()).toBe(1);
});

test("each small example gives what the service gives for its file", async () => {
  const { press, figure } = await site.open();
  for (const [label, file, sense] of [
    ["Shifts", "shifts.csv", "max"],
    ["Transport", "transport.csv", "min"],
    ["Crews of three", "crews.csv", "max"],
    ["Placements", "placements.xlsx", "max"],
  ]) {
    const { total } = await direct("solve", file, `sense=${sense}`);
    await press(label);
    await press("Solve");
    await expect.poll(() => figure("Answer", "Total")).toBe(total);
  }
});

test("an example neither loses the user's table nor lends its sense to another", async () => {
  const { page, enter, press, shows } = await site.open();
  const text = () => page.getByRole("textbox", { name: "Table" }).inputValue();
  await enter(PAIRS, "Least");
  await press("Shifts");
  await expect.poll(text).toContain("Nurse");
  await press("Back to your own table");
  await expect.poll(text).toBe(PAIRS);
  expect(await page.getByRole("radio", { name: "Least" }).isChecked()).toBe(true);

  await press("Shifts");
  await shows("How it was read", "Nurse");
  await enter("1,2\n3,4");
  await expect.poll(() => page.getByRole("radio", { checked: true }).count()).toBe(0);
});

test("the slice picker shows the scores of the chosen slice", async () => {
  const { page, press, rows } = await site.open();
  await press("Crews of three");
  await press("Solve");
  await page.getByRole("radio", { name: "Scores" }).check();
  await page.getByLabel("Rows").selectOption({ label: "gunner" });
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

test("a dropped table of 1000 x 50 takes a file of capacities, and any row can be found", async () => {
  const { page, press, shows, rows, figure, table } = await site.open();
  const centres = Array.from({ length: 50 }, (_, j) => `C${j}`);
  const line = (i) => `S${i},${centres.map((_, j) => (j === i % 50 ? 9 : (i * j) % 7))}`;
  const text = [`Student \\ Centre,${centres}`, ...Array.from({ length: 1000 }, (_, i) => line(i))].join("\n");
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([contents], "wishes.csv"));
    return transfer;
  }, text);
  await page.getByRole("textbox", { name: "Table" }).dispatchEvent("drop", { dataTransfer });
  await shows("How it was read", "1000 x 50");
  const capacities = ["Centre,Capacity", ...centres.map((name) => `${name},${name === "C7" ? 23 : 20}`)].join("\n");
  await page.getByLabel("Add capacities").setInputFiles(fileOf("places.csv", capacities));
  await page.getByRole("radio", { name: "Greatest" }).check();
  await press("Solve");
  expect(await figure("Answer", "Total")).toBe(9000);
  expect(await rows("Left over")).toEqual([["C7", "Centre", "3"]]);
  await shows("Answer", "The frequency totals differ");

  await page.getByLabel("Find a name").fill("s742");
  await expect.poll(() => rows("Groups")).toEqual([["S742", "C42", "9"]]);
  await page.getByLabel("Find a row").fill("S742");
  await expect.poll(async () => (await rows("Heat map"))[0][0]).toBe("S742");
  const column = (await table("Heat map").locator("thead th").allTextContents()).indexOf("C42");
  expect((await rows("Heat map"))[0][column]).toBe("0, chosen");
});

test("an ambiguous table is settled by the option that its message names", async () => {
  const { page, enter, press, shows, panel, figure } = await site.open();
  await enter("Mill;X;Y\nA;1,250;2,500\nB;3,125;1,750", "Least");
  await shows("How it was read", "set the option decimal");
  await panel("How it was read").getByLabel("decimal").selectOption("comma");
  await shows("How it was read", "decimal comma");
  await press("Solve");
  expect(await figure("Answer", "Total")).toBe(3);

  await enter("Mill;X;Y\nA;1;2\nB;3;soon");
  await shows("How it was read", '"soon"');
  expect(await page.getByRole("textbox", { name: "Table" }).inputValue()).toContain("soon");
});

test("an infeasible problem gives its reason and the best partial assembly", async () => {
  const { enter, press, shows, rows } = await site.open();
  await enter("a,x,y,z\nA,,1,\nB,,3,\nC,2,,3", "Least");
  await press("Solve");
  await shows("Answer", "Infeasible");
  await shows("Answer", "row A and row B");
  expect((await rows("Groups")).map(String)).toEqual(["A,y,1", "C,x,2"]);
  expect((await rows("Left over")).map(([name]) => name)).toEqual(["B", "z"]);
});

test("criteria are compared in a table, or solved for one at a time", async () => {
  const { press, rows, panel, figure } = await site.open();
  const { table, criteria } = await direct("criteria", "criteria.csv", "sense=max");
  await press("Three criteria");
  await press("Compare criteria");
  const shown = (await rows("Totals by criterion")).map((row) => row.slice(1, 4).map(parseFloat));
  expect(shown.slice(0, 3)).toEqual(table.map(({ totals }) => totals));

  await panel("How it was read").getByLabel("score", { exact: true }).pressSequentially("speed", { delay: 60 });
  await press("Solve");
  expect(await figure("Answer", "Total")).toBe(criteria[1].answer.total);
});

test("markup in names stays text, and a formula does not reach a spreadsheet", async () => {
  const { page, press, rows, shows, download } = await site.open();
  const [image, bold] = ["<img src=x onerror=alert(1)>", "<b>B</b>"];
  const file = fileOf("<i>names.csv", `who,${bold},=1+1\n${image},1,9\nplain,9,1`);
  await page.getByLabel("Choose a file").setInputFiles(file);
  await page.getByRole("radio", { name: "Least" }).check();
  await press("Solve");
  expect((await rows("Groups"))[0]).toEqual([image, bold, "1"]);
  expect((await rows("Heat map"))[0][0]).toBe(image);
  await shows("Your table", "<i>names.csv");
  expect(await page.locator("main :is(img, b)").count()).toBe(0);
  expect(await download()).toContain(`plain,"'=1+1",`);
});

test("a lost connection is reported, and the table is still there to solve", async () => {
  const { page, enter, press, shows, figure } = await site.open({ failing: /ERR_INTERNET_DISCONNECTED/ });
  await enter(PAIRS, "Least");
  await shows("How it was read", "3 x 3");
  await page.context().setOffline(true);
  await press("Solve");
  expect(await page.getByRole("alert").innerText()).toContain("No reply from");
  await page.context().setOffline(false);
  await press("Solve");
  expect(await figure("Answer", "Total")).toBe(5);
});

test("the page comes with a policy that allows only its own files", async () => {
  const policy = (await site.call("/")).headers.get("Content-Security-Policy");
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*|https?:/);
});

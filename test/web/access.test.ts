/** By keyboard, on a phone, and under axe-core. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PHONE, useSite } from "./support.ts";

const site = useSite();

async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`The Tab key never reaches ${target}.`);
}

test("a job is picked, a table typed, edited, solved and downloaded, and a replay stepped, by keyboard alone", async () => {
  const { page, shows } = await site.open({ view: "" });
  const use = async (role, name, key) => {
    await tabTo(page, page.getByRole(role, { name, exact: true }));
    await page.keyboard.press(key);
  };
  await use("link", "Solve any table", "Enter");
  await tabTo(page, page.getByRole("textbox", { name: "Table" }));
  await page.keyboard.type("who,X,Y\nA,1,7\nB,5,2");
  await Promise.all([page.waitForEvent("filechooser"), use("button", "Choose a file", "Space")]);
  await page.getByLabel("Cell C3").waitFor();
  await use("textbox", "Cell A1", "ArrowDown");
  for (const key of ["ArrowRight", "ArrowRight", "9", "Enter"]) await page.keyboard.press(key);
  await use("radio", "Lower, as for costs", "ArrowRight");
  await use("button", "Solve", "Enter");
  await expect
    .poll(() => page.getByRole("status").textContent())
    .toBe("All 2 have a place. Proved best. The total is 14.");
  const [download] = await Promise.all([page.waitForEvent("download"), use("button", "Download CSV", "Enter")]);
  expect(download.suggestedFilename()).toBe("groups.csv");

  await use("link", "1956 replay", "Enter");
  await use("slider", "Instruction", "Home");
  await use("button", "Step", "Enter");
  await shows("Console", "instruction 2 of");

  await page.goBack();
  await shows("Answer", "The total is 14.");
});

test("long names do not widen the page on a phone", async () => {
  const { page, enter, solve, table, defects, unfold } = await site.open(PHONE);
  const long = "W".repeat(70);
  await enter(`${long},b,c,score\nx${long},y${long},z${long},1`, "Lower");
  await solve();
  for (const title of ["How it was proved", "Places for each “W", "Together, apart", "A limit for every pair"])
    await unfold(title);
  await page.getByLabel("Who", { exact: true }).selectOption({ index: 1 });
  await table("Heat map").waitFor();
  expect(await defects()).toEqual([]);
});

test.each([
  ["a desktop by day", {}],
  ["a phone by night", { ...PHONE, colorScheme: "dark" }],
])("every view passes axe-core and fits %s", async (_, settings) => {
  const { page, enter, press, shows, table, panel, defects, solve, unfold } = await site.open({
    view: "",
    ...settings,
  });
  const go = async (title) => {
    await page.getByRole("link", { name: "Solve", exact: true }).click();
    await page.getByRole("link", { name: title }).click();
  };
  await press("Add a key");
  expect(await defects()).toEqual([]);

  await go("Place people by their choices");
  await enter(readFileSync("examples/clubs.csv", "utf8"));
  for (const title of ["More options", "Layout of the table", "Together, apart", "Other ways"]) await unfold(title);
  await page.getByLabel("Columns of names").waitFor();
  await shows("Question", "How many places");
  expect(await defects()).toEqual([]);

  await press("6 each");
  await solve();
  await page.getByLabel("At most for Chess").fill("4");
  await solve();
  const top = async () => Math.abs((await panel("Answer").boundingBox()).y);
  await expect.poll(top).toBeLessThan(page.viewportSize().height);
  for (const title of ["How it was proved", "What if the scores", "Check an answer", "Merge those", "The same as JSON"])
    await unfold(title);
  await table("Heat map").waitFor();
  expect(await defects()).toEqual([]);

  await go("Match by distance");
  await press("Try the example");
  await solve();
  expect(await defects()).toEqual([]);

  await go("Solve any table");
  await press("Three criteria");
  await press("Compare criteria");
  await table("Totals by criterion").waitFor();
  expect(await defects()).toEqual([]);

  await page.getByRole("link", { name: "1956 replay" }).click();
  for (const machine of ["IBM 650", "IBM 704"]) {
    await page.getByRole("radio", { name: machine }).check();
    await shows("Console", machine);
    expect(await defects()).toEqual([]);
  }

  await page.getByRole("link", { name: "API" }).click();
  for (const text of ["Solve exactly", "Problem"]) await page.getByText(text, { exact: true }).click();
  await shows("Routes", "maxPerCell");
  expect(await defects()).toEqual([]);
});

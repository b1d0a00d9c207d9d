/** By keyboard, on a phone, and under axe-core. */
import { expect, test } from "vitest";
import { PHONE, useSite } from "./support.ts";

const site = useSite();

async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`The Tab key never reaches ${target}.`);
}

test("a table is typed, solved and downloaded, and a replay stepped, by keyboard alone", async () => {
  const { page, figure, shows } = await site.open();
  const use = async (role, name, key) => {
    await tabTo(page, page.getByRole(role, { name, exact: true }));
    await page.keyboard.press(key);
  };
  await tabTo(page, page.getByRole("textbox", { name: "Table" }));
  await page.keyboard.type("who,X,Y\nA,1,7\nB,5,2");
  await Promise.all([page.waitForEvent("filechooser"), use("button", "Choose a file", "Space")]);
  await use("radio", "Least, as for costs", "ArrowRight");
  await use("button", "Solve", "Enter");
  expect(await figure("Answer", "Total")).toBe(12);
  expect(await page.getByRole("status").textContent()).toBe("Proved optimal. The total is 12.");
  const [download] = await Promise.all([page.waitForEvent("download"), use("button", "Download CSV", "Enter")]);
  expect(download.suggestedFilename()).toBe("groups.csv");

  await use("link", "1956 replay", "Enter");
  await use("slider", "Instruction", "Home");
  await use("button", "Step", "Enter");
  await shows("Console", "instruction 2 of");

  await page.goBack();
  expect(await figure("Answer", "Total")).toBe(12);
});

test("long names do not widen the page on a phone", async () => {
  const { enter, press, shows, table, defects } = await site.open(PHONE);
  const long = "W".repeat(70);
  await enter(`${long},b,c,score\nx${long},y${long},z${long},1`, "Least");
  await shows("How it was read", "1 x 1 x 1");
  expect(await defects()).toEqual([]);
  await press("Solve");
  await table("Heat map").waitFor();
  expect(await defects()).toEqual([]);
});

test.each([
  ["a desktop by day", {}],
  ["a phone by night", { ...PHONE, colorScheme: "dark" }],
])("every view passes axe-core and fits %s", async (_, settings) => {
  const { page, press, shows, table, panel, defects } = await site.open(settings);
  await press("Add a key");
  await page.getByText("Options", { exact: true }).click();
  await page.getByText("Layout of the table").click();
  await page.getByLabel("margins").waitFor();
  expect(await defects()).toEqual([]);

  await press("Crews of three");
  await press("Solve");
  await table("Heat map").waitFor();
  const top = async () => (await panel("Answer").boundingBox()).y;
  await expect.poll(top).toBeLessThan(page.viewportSize().height);
  expect(await defects()).toEqual([]);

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

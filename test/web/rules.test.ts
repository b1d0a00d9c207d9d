/** A teacher's session: places, rules, who is left out and why, and "Why not?". */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solve as solveProblem } from "../../src/index.ts";
import { useSite } from "./support.ts";

const site = useSite();
const CLUBS = readFileSync("examples/clubs.csv", "utf8");
const clubOf = (cards, name) => Object.keys(cards).find((club) => cards[club].includes(name));
const sizesOf = (cards) => Object.values(cards).map(({ length }) => length);

async function addRule({ page, press }, button, who, other) {
  await page.getByLabel("Who", { exact: true }).selectOption({ label: who });
  if (other) await page.getByLabel("With", { exact: true }).selectOption({ label: other });
  await press(button);
}

test("30 pupils and 5 clubs: the page asks for places, and says who is left out and why", async () => {
  const { page, enter, press, shows, solve, rows, cards } = await site.open({ view: "#choices" });
  await enter(CLUBS);
  await shows("Question", "How many places does each choice have?");
  await press("Solve");
  await shows("Rules", "Say how many places there are first.");
  await press("6 each");
  const total = await solve();
  await shows("Answer", "All 30 have a place.");
  expect(sizesOf(await cards("By choice"))).toEqual([6, 6, 6, 6, 6]);
  const tally = await rows("How many got which choice");
  expect(tally.map(([choice]) => choice)).toEqual(["1st choice", "2nd choice", "3rd choice"]);
  expect(tally.reduce((sum, [, , count], i) => sum + count * (i + 1), 0)).toBe(total);

  await page.getByLabel("At most for Chess").fill("4");
  await solve();
  await shows("Answer", "2 of 30 are left without a place.");
  await shows("Answer", "There are places for only 28.");
  for (const [name, why] of await rows("Left without a place")) {
    const chosen = CLUBS.match(new RegExp(`^${name},(.*)`, "m"))[1].split(",");
    expect(why.match(/(?<=full: |, | and )\w+/g).sort()).toEqual(chosen.sort());
  }

  await page.getByLabel("At least for Chess").fill("5");
  await press("Solve");
  await expect.poll(() => page.getByRole("alert").innerText()).toContain('"Chess" is to have at least 5 and at most 4');
  await page.getByLabel("At least for Chess").fill("five");
  await shows("Rules", "Write a number from 0 up");

  await page.getByLabel("At most for each choice").fill("30");
  await page.getByLabel("At least for each choice").fill("5");
  await solve();
  expect(Math.min(...sizesOf(await cards("By choice")))).toBe(5);

  // Paper has every pupil, and nothing to click.
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  expect(await rows("Groups")).toHaveLength(30);
  expect(await page.getByRole("button").count()).toBe(0);
});

test("together, apart and absent hold in the answer, and in the request that the page shows", async () => {
  const tab = await site.open({ view: "#choices" });
  const { page, press, solve, cards, unfold, download, shows } = tab;
  await press("Try the example");
  await solve();
  const before = await cards("By choice");
  expect(clubOf(before, "Ada")).not.toBe(clubOf(before, "Bo"));
  expect(clubOf(before, "Jon")).toBe(clubOf(before, "Kit"));
  await unfold("Together, apart or absent");
  await addRule(tab, "Must be together", "Ada", "Bo");
  await addRule(tab, "Never together", "Jon", "Kit");
  await addRule(tab, "Never together", "Fay", "Garden");
  await addRule(tab, "Absent", "Gus");
  const total = await solve();
  await shows("Answer", "All 29 have a place.");
  const after = await cards("By choice");
  expect(clubOf(after, "Ada")).toBe(clubOf(after, "Bo"));
  expect(clubOf(after, "Jon")).not.toBe(clubOf(after, "Kit"));
  expect([after.Garden.includes("Fay"), clubOf(after, "Gus")]).toEqual([false, undefined]);

  await unfold("The same as JSON");
  const request = String(await download("Download request.json"));
  expect(await page.locator(".request").textContent()).toBe(request);
  expect(solveProblem(JSON.parse(request)).total).toBe(total);
  expect((await (await site.call("/v1/solve", { method: "POST", body: request })).json()).total).toBe(total);

  await page.getByRole("button", { name: "Remove: Gus is absent" }).click();
  await solve();
  await shows("Answer", "All 30 have a place.");
});

test("even sizes, the worst-off first, a price and a draw each do what they say", async () => {
  const { page, enter, press, solve, cards, rows, shows } = await site.open({ view: "#choices" });
  await enter(CLUBS);
  await page.getByLabel("At most for each choice").fill("30");
  expect(await solve()).toBe(30);
  await page.getByLabel("Even sizes").check();
  await solve();
  expect(sizesOf(await cards("By choice"))).toEqual([6, 6, 6, 6, 6]);

  await enter("who,X,Y\nA,1,5\nB,5,8", "Lower");
  expect(await solve()).toBe(9);
  await page.getByLabel("Help the worst-off first").check();
  expect(await solve()).toBe(10);
  await shows("Answer", "The worst score in it is 5.");
  await page.getByLabel("Help the worst-off first").uncheck();
  await page.getByLabel("A price for leaving someone out").fill("6");
  expect(await solve()).toBe(7);
  expect(await rows("Left without a place")).toEqual([
    ["B", "Leaving them out gives a better total, at the price you set."],
  ]);

  await enter(
    ["name,a,b,c,d,e,f,g,h", ...[..."STUVWXYZ"].map((name) => `${name},1,1,1,1,1,1,1,1`)].join("\n"),
    "Lower",
  );
  await page.getByLabel("Draw lots for ties").check();
  await solve();
  await solve();
  await shows("Answer", "The same as the last answer");
  // Three draws of 8! all agree once in a billion times.
  const draws = new Set();
  for (let draw = 0; draw < 3; draw++) {
    await press("Draw again");
    await solve();
    draws.add(String(await rows("Groups")).replaceAll(" changed", ""));
  }
  expect(draws.size).toBeGreaterThan(1);
});

test("“Why not?” gives the cost and the moves, and pinning makes just those moves", async () => {
  const { page, press, solve, rows, shows, cards, panel } = await site.open({ view: "#choices" });
  await press("Try the example");
  const before = await solve();
  await page.getByLabel("Why not put").selectOption({ label: "Dev" });
  await page.getByLabel("Together with").selectOption({ label: "Garden" });
  await shows("Why not?", "Dev did not choose Garden.");
  await page.getByLabel("Together with").selectOption({ label: clubOf(await cards("By choice"), "Dev") });
  await shows("Why not?", "already");

  await page.getByLabel("Why not put").selectOption({ label: "Ada" });
  await page.getByLabel("Together with").selectOption({ label: "Robotics" });
  const moves = await rows("Who would move");
  const cost = Number(/It would cost (\d+)/.exec(await panel("Why not?").innerText())[1]);
  expect(moves).toContainEqual(["Ada", "Drama", "Robotics"]);
  expect(await solve("Pin it and solve again")).toBe(before + cost);
  expect(await rows("Changes")).toEqual(moves);
  expect(await panel("By choice").locator(".changed").count()).toBe(moves.length);
  await shows("Rules", "Ada and Robotics must be together");
});

test("teams keep pairs together and apart, and leave out the absent", async () => {
  const tab = await site.open({ view: "#teams" });
  await tab.press("Try the example");
  await tab.unfold("Together, apart or absent");
  await addRule(tab, "Must be together", "Ada", "Eli");
  await addRule(tab, "Never together", "Fay", "Gus");
  await addRule(tab, "Absent", "Cai");
  await tab.solve();
  const teams = await tab.cards("By team");
  expect(sizesOf(teams).sort()).toEqual([2, 3, 3]);
  expect([clubOf(teams, "Ada"), clubOf(teams, "Cai")]).toEqual([clubOf(teams, "Eli"), undefined]);
  expect(clubOf(teams, "Fay")).not.toBe(clubOf(teams, "Gus"));

  await tab.page.getByLabel("Choose a file").setInputFiles("examples/customers.csv");
  await tab.shows("Your table", "C1, C2");
  await tab.page.getByRole("radio", { name: "Lower" }).check();
  await tab.page.getByLabel("People in a team").fill("5");
  await tab.solve();
  expect(await tab.page.getByRole("img", { name: "The groups, by x and y" }).locator("g").count()).toBe(10);
});

/** Jobs, on a service that needs a key. */
import { expect, test } from "vitest";
import { fileOf, useSite } from "./support.ts";

const KEY = "key-for-the-page-test";
const site = useSite({ ACCESS: "keys", API_KEYS: KEY });

async function giveKey({ page, press }, key) {
  if (!(await page.getByLabel("API key").isVisible()))
    await page.getByRole("button", { name: /a key|Change key/ }).click();
  await page.getByLabel("API key").fill(key);
  await press("Use this key");
}

/** Of the first job whose events were asked for. */
async function statusOfJob(requests) {
  const [path] = requests
    .map((request) => request.url())
    .join()
    .match(/\/v1\/jobs\/[^/,]+(?=\/events)/);
  return (await site.call(path, { headers: { Authorization: `Bearer ${KEY}` } })).status;
}

test("the page solves without a key, asks for one to send a job, and keeps the right one over a reload", async () => {
  const tab = await site.open({ failing: /status of 401/ });
  const { page, press, shows, solve, unfold } = tab;
  const alert = () => page.getByRole("alert").innerText();
  await press("Shifts");
  expect(await solve()).toBe(32);
  await unfold("Other ways to solve");
  await press("Run as a job");
  await expect.poll(alert).toContain("needs an API key");
  await giveKey(tab, "a-wrong-key");
  await press("Run as a job");
  await expect.poll(alert).toContain("The key is not one of this service's");
  await giveKey(tab, KEY);
  await page.getByLabel("Cell B2").fill("19");
  expect(await solve("Run as a job")).toBe(42);

  await page.reload();
  await page.getByRole("link", { name: "1956 replay" }).click();
  await shows("Three times", "Reported in 1956");
});

test("the hard example is plotted as it runs, can be cancelled, and is deleted when replaced", async () => {
  const tab = await site.open();
  const { page, press, shows, panel, figure, rows, requests, defects, unfold } = tab;
  await giveKey(tab, KEY);
  await press("A hard one");
  await shows("Rules", "its names and scores will be sent to 127.0.0.1");
  expect(requests.filter((request) => request.method() !== "GET")).toEqual([]);
  await press("Send and solve");
  const points = async () => (await panel("Job").locator("polyline.total").getAttribute("points")).split(" ").length;
  await expect.poll(points, { timeout: 40_000 }).toBeGreaterThan(1);
  const seen = await figure("Job", "Total");
  await press("Cancel and keep the best");
  await shows("Answer", "The job was cancelled");
  await unfold("How it was proved");
  const [total, bound] = [await figure("Look closer", "Total"), await figure("Look closer", "Best possible")];
  expect(bound).toBeLessThan(total);
  expect(total).toBeLessThanOrEqual(seen);
  expect((await rows("Heat map")).flat().filter((cell) => cell.includes("chosen")).length).toBeGreaterThan(0);
  expect(await defects()).toEqual([]);

  const events = requests.find((request) => request.url().includes("/events"));
  expect(events.headers().authorization).toBe(`Bearer ${KEY}`);
  expect([page.url(), ...requests.map((request) => request.url())].join()).not.toContain(KEY);
  expect(await statusOfJob(requests)).toBe(200);
  await press("Shifts");
  await expect.poll(() => statusOfJob(requests)).toBe(404);
});

test("a job's slices are found by position even when members have numbers for names", async () => {
  const tab = await site.open();
  const { page, press, shows, rows, unfold } = tab;
  const size = 24;
  const dimensions = ["a", "b", "c"].map((name) => ({
    name,
    members: Array.from({ length: size }, (_, i) => size - i),
  }));
  const terms = [{ over: [2], scores: Array.from({ length: size }, (_, i) => 100 * (size - i)) }];
  await giveKey(tab, KEY);
  await page
    .getByLabel("Choose a file")
    .setInputFiles(fileOf("p.json", JSON.stringify({ sense: "min", dimensions, terms })));
  await unfold("Other ways to solve");
  await press("Run as a job");
  await shows("Answer", "Proved best");
  await unfold("How it was proved");
  await page.getByRole("radio", { name: "Scores" }).check();
  await page.getByLabel("With c").selectOption({ label: "7" });
  await expect.poll(async () => parseFloat((await rows("Heat map"))[0][1])).toBe(700);
});

test("a matrix too large for one slice comes a row at a time, and its job goes when the page does", async () => {
  const tab = await site.open();
  const { page, press, shows, rows, table, requests, unfold } = tab;
  const size = 510;
  const cells = Array.from({ length: size }, (_, i) => ({ at: [i, size - 1 - i], score: i }));
  const problem = { sense: "min", dimensions: [{ size }, { size }], cells };
  await giveKey(tab, KEY);
  await page.getByLabel("Choose a file").setInputFiles(fileOf("p.json", JSON.stringify(problem)));
  await press("Send and solve");
  await shows("Answer", "Proved best");
  await unfold("How it was proved");
  await page.getByRole("radio", { name: "Scores" }).check();
  await page.getByLabel("With row").selectOption("300");
  await expect.poll(() => table("Heat map").locator(".chosen").allTextContents()).toEqual(["300, chosen"]);
  expect((await rows("Heat map")).map(([name]) => name)).toEqual(["300", "constant"]);

  expect(await statusOfJob(requests)).toBe(200);
  await page.reload();
  await expect.poll(() => statusOfJob(requests)).toBe(404);
});

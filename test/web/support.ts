/** A real Worker and a fresh tab for each test, which fails on a console error or a request to any other server. */
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import axe from "axe-core";
import type { Browser, BrowserContext, CDPSession } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { type Server, startServer } from "../../scripts/server.ts";
import { launchBrowser } from "./browser.ts";

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

export function useSite(vars = {}) {
  let server: Server;
  let browser: Browser;
  /** Shared by the tests with default settings, since a new window is slow to open. Its storage is emptied after each. */
  let desktop: BrowserContext;
  let devtools: CDPSession;
  let tabs = [];
  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer({ page: true, vars }), launchBrowser()]);
    desktop = await browser.newContext();
    devtools = await desktop.newCDPSession(await desktop.newPage());
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));
  afterEach(async () => {
    const faults = tabs.flatMap((tab) => tab.faults);
    await Promise.all(tabs.map(({ page }) => page.close()));
    await devtools.send("Storage.clearDataForOrigin", { origin: server.url, storageTypes: "indexeddb" });
    tabs = [];
    expect(faults).toEqual([]);
  });

  return {
    call: (path, init = {}) => fetch(server.url + path, init),
    /** `failing` matches the browser's own reports of the requests that the test means to fail. */
    async open({ view = "#table", failing = null, ...settings } = {}) {
      const page = await (Object.keys(settings).length > 0 ? browser.newPage(settings) : desktop.newPage());
      const tab = { page, faults: [], requests: [], ...handsOn(page) };
      tabs.push(tab);
      page.setDefaultTimeout(30_000);
      page.on("request", (request) => {
        tab.requests.push(request);
        if (new URL(request.url()).origin !== server.url) tab.faults.push(`A request for ${request.url()}`);
      });
      page.on("console", (message) => {
        if (message.type() === "error" && !failing?.test(message.text())) tab.faults.push(message.text());
      });
      page.on("pageerror", (error) => tab.faults.push(String(error)));
      await page.goto(`${server.url}/${view}`);
      return tab;
    },
  };
}

function handsOn(page) {
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const panel = (name) => page.getByRole("region", { name, exact: true });
  const table = (name) => page.getByRole("table", { name, exact: true });
  return {
    press,
    panel,
    table,
    async enter(text, sense) {
      await page.getByRole("textbox", { name: "Table" }).fill(text);
      if (sense) await page.getByRole("radio", { name: sense }).check();
    },
    /** Waits until a panel's text contains `text`. */
    shows: (name, text) => expect.poll(() => panel(name).innerText()).toContain(text),
    async rows(name) {
      await table(name).waitFor();
      return table(name)
        .locator("tbody tr")
        .evaluateAll((rows) => rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)));
    },
    unfold: (title) => page.locator("summary", { hasText: title }).click(),
    /** Waits for the answer to a press of the button, which an earlier answer must not be taken for. */
    async solve(button = "Solve") {
      await page.evaluate(() => document.querySelector(".headline")?.classList.add("earlier"));
      await press(button);
      await page.locator(".headline:not(.earlier)").waitFor();
      const [, total = "NaN"] = /The total is ([−\d,.]*\d)/.exec(await page.getByRole("status").textContent()) ?? [];
      return Number(total.replaceAll(",", "").replace("−", "-"));
    },
    /** The names on each card under a heading, by the card's own. */
    async cards(title) {
      await panel(title).waitFor();
      const entries = await panel(title)
        .locator(".cards > li")
        .evaluateAll((cards) =>
          cards.map((card) => [
            card.querySelector("h4").textContent,
            Array.from(card.querySelectorAll("li"), (li) => li.firstChild.textContent),
          ]),
        );
      return Object.fromEntries(entries);
    },
    /** The roles that the table shows, of its columns or of its rows. */
    roles: (side) =>
      page
        .getByLabel(`Role of ${side}`)
        .evaluateAll((menus) => menus.map((menu) => menu.selectedOptions[0].textContent).join()),
    async figure(panelName, name) {
      const text = await panel(panelName).locator(`dt:text-is("${name}") + dd`).innerText();
      return Number(text.replaceAll(",", ""));
    },
    async download(name = "Download CSV") {
      const [file] = await Promise.all([page.waitForEvent("download"), page.getByText(name, { exact: true }).click()]);
      return readFile(await file.path());
    },
    /** What axe-core finds, and whether the page is wider than the window. */
    async defects() {
      if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
      const isTooWide = (await page.evaluate(() => document.documentElement.scrollWidth)) > page.viewportSize().width;
      return [
        ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        ...(isTooWide ? ["The page scrolls sideways."] : []),
      ];
    },
  };
}

export const fileOf = (name, contents) => ({ name, mimeType: "text/csv", buffer: Buffer.from(contents) });
export const example = (name) => ({ name, bytes: readFileSync(`examples/${name}`) });
export const PAIRS = "Pilot \\ Navigator\tN1\tN2\tN3\nP1\t4\t1\t3\nP2\t2\t0\t5\nP3\t3\t2\t2\n";

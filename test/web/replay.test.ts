/** The replay and the API reference. */
import { expect, test } from "vitest";
import { duration } from "../../src/web/format.ts";
import { useSite } from "./support.ts";

const site = useSite();
const replay = async (request) =>
  (await site.call("/v1/replay", { method: "POST", body: JSON.stringify(request) })).json();

/** Reads each register back from its lamps alone. */
function readLamps(page) {
  return page.locator(".register").evaluateAll((registers) =>
    registers.map((register) => {
      const isSigned = /^[+-]/.test(register.querySelector("dd").textContent);
      const digits = Array.from(register.querySelectorAll(".lamps"), (digit, place) => {
        const on = Array.from(digit.children, (lamp) => Number(lamp.classList.contains("on")));
        if (isSigned && place === 0) return on[0] ? "-" : "+";
        return on.length === 7 ? 5 * on[1] + on.slice(2).indexOf(1) : Number.parseInt(on.join(""), 2);
      });
      return digits.join("");
    }),
  );
}

test.each(["650", "704"])("the %s's lights follow the trace, to the last instruction", async (machine) => {
  const { page, press, shows, figure, panel } = await site.open({ view: "#replay" });
  const { trace, answer, notes, instructions } = await replay({
    case: "650-3x4",
    machine,
    program: "transpose-system",
  });
  const lit = ({ word, location, registers }) => [word, location, ...registers];
  await page.getByRole("radio", { name: `IBM ${machine}` }).check();
  await shows("Console", `IBM ${machine} console`);
  expect(await readLamps(page)).toEqual(lit(trace.steps[0]));
  for (const key of ["Step", "Step", "Step", "Back"]) await press(key);
  await expect.poll(() => readLamps(page)).toEqual(lit(trace.steps[2]));

  const position = async () => Number(await page.getByRole("slider").inputValue());
  await press("Play");
  await expect.poll(position).toBeGreaterThan(trace.first + 5);
  await press("To the end");
  await shows("Console", "stopped");
  expect(await position()).toBe(instructions);
  expect((await readLamps(page)).slice(2)).toEqual(trace.final);

  expect(await figure("The machine's answer", "Its total")).toBe(answer.total);
  expect(await panel("The run").getByRole("listitem").allInnerTexts()).toEqual(notes);
  expect(await panel("Three times").locator("dt").allInnerTexts()).toEqual([
    "Reported in 1956",
    `Emulated IBM ${machine}`,
    "Today",
  ]);
  await shows("Three times", "10 min");
});

test("every case is on offer under the notice, MIDAC's are labelled, and the cards show", async () => {
  const { page, press, shows, panel } = await site.open({ view: "#replay" });
  const { notice, cases } = await (await site.call("/v1/replay/cases")).json();
  await shows("The run", notice);
  const labels = await page.getByLabel("Case").locator("option").allTextContents();
  expect(labels.map((label) => label.includes("MIDAC"))).toEqual(cases.map(({ table }) => table === 1));

  await page.getByLabel("Case").selectOption("midac-10x10");
  await shows("Three times", "on MIDAC");
  await shows("The run", "appears to be MIDAC's");
  expect(await page.getByRole("radio", { name: "IBM 650" }).isDisabled()).toBe(true);
  await page.getByRole("radio", { name: "Deviates" }).check();
  await shows("Three times", "the report ran this case with another program");

  const { decks } = await replay({ case: "midac-10x10", program: "deviates" });
  await press("Later cards");
  await expect.poll(() => panel("Cards").locator("code").textContent()).toBe(decks.input[1]);
  const holes = await panel("Cards").locator(".holes").getAttribute("d");
  expect(holes.match(/M/g)).toHaveLength(decks.input[1].match(/\d/g).length);
  await page.getByRole("radio", { name: "Printed" }).check();
  expect(await panel("Cards").locator("pre").textContent()).toBe(decks.printed.join("\n"));
});

test("a case opens with the method of its 1956 run, and both methods' times are shown", async () => {
  const { page, shows } = await site.open({ view: "#replay" });
  const timeBy = async (id, program) => duration((await replay({ case: id, program })).emulatedSeconds);
  const isChosen = (name) => page.getByRole("radio", { name }).isChecked();
  for (const id of ["650-6x6", "midac-10x10"]) {
    await page.getByLabel("Case").selectOption(id);
    await shows("Three times", `takes ${await timeBy(id, "reduced-matrices")}`);
    await shows("Three times", await timeBy(id, "transpose-system"));
    await shows("Three times", "for another matrix of this shape");
    expect(await isChosen("Transpose system")).toBe(true);
  }
  await page.getByLabel("Case").selectOption("704-4x3x5");
  await shows("Three times", "on the IBM 704");
  expect(await isChosen("Linear forms")).toBe(true);
});

test("the reference lists every route, and unfolds a schema to its fields", async () => {
  const { page, shows, panel } = await site.open({ view: "#api" });
  const { paths } = await (await site.call("/openapi.json")).json();
  const routes = Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map(() => path));
  const listed = () => page.locator(".routes > details > summary .name").allTextContents();
  await expect.poll(listed).toEqual(routes);
  await page.getByLabel("Find a route").fill("deviates");
  await expect.poll(listed).toEqual(["/v1/approximate"]);
  for (const text of ["/v1/approximate", "Problem", "Options"])
    await panel("Routes").getByText(text, { exact: true }).click();
  await shows("Routes", '"min" | "max"');
  await shows("Routes", "Stop once the relative gap is this small.");
});

/** The table: how it comes in, its roles, questions about it, edits to it, and how it is kept. */
import { expect, test } from "vitest";
import { fileOf, PAIRS, useSite } from "./support.ts";

const site = useSite();

test("roles are shown, and a click changes one, picks the range or removes a row", async () => {
  const { page, enter, press, roles, solve, rows, shows } = await site.open();
  await enter("Spring plan\nwho,X,Y,Z\nA,1,5,2\nB,4,2,1\nC,3,3,1", "Lower");
  await expect.poll(() => roles("column")).toBe("Names,Scores,Scores,Scores");
  expect(await roles("row")).toBe("Not used,Headings,Data,Data,Data");
  expect(await solve()).toBe(4);

  await page.getByLabel("Role of column D").selectOption("Capacity");
  await expect.poll(() => roles("column")).toBe("Names,Scores,Scores,Capacity");
  expect(await solve()).toBe(3);
  await page.getByLabel("Role of column D").selectOption("Not used");
  await shows("Your table", "Columns to leave out: Z");
  await page.getByLabel("Role of column D").selectOption("Scores");
  await expect.poll(() => roles("column")).toBe("Names,Scores,Scores,Scores");

  await press("Pick the range");
  for (const cell of ["A2", "C4"]) await page.getByLabel(`Cell ${cell}`).click();
  await expect.poll(() => roles("row")).toBe("Not used,Headings,Data,Data,Not used");
  await solve();
  expect((await rows("Groups")).map(String)).toEqual(["A,X,1", "B,Y,2"]);

  await press("Undo");
  await page.getByLabel("Role of row 3").selectOption("Remove");
  await solve();
  expect((await rows("Groups")).map(([who]) => who.replace(" changed", ""))).toEqual(["B", "C"]);
});

test("a score is edited in place, in text or in a workbook, and the changes are marked", async () => {
  const { page, enter, press, solve, rows, shows } = await site.open();
  await enter(PAIRS, "Lower");
  expect(await solve()).toBe(5);
  await page.getByLabel("Cell C2").fill("9.5");
  expect(await solve()).toBe(6);
  expect(await page.getByRole("textbox", { name: "Table" }).inputValue()).toContain("P1\t4\t9.5\t3");
  expect((await rows("Changes")).map(String)).toContain("P2,N1,N2");
  expect((await rows("Groups"))[1]).toEqual(["P2", "N2 changed", "0"]);

  await page.getByLabel("Cell C2").fill("soon");
  await page.keyboard.press("Enter");
  await shows("How it was read", '"soon"');
  await press("Undo");
  await expect.poll(() => page.getByLabel("Cell C2").inputValue()).toBe("9.5");

  await press("Placements");
  expect(await solve()).toBe(24);
  const [[who, where, score]] = await rows("Groups");
  const cellOf = (text) =>
    page.locator(".sheet input").evaluateAll((all, own) => all.find(({ value }) => value === own).ariaLabel, text);
  await page
    .getByLabel(`${(await cellOf(where)).replace(/\d+/, "")}${(await cellOf(who)).match(/\d+/)}`, { exact: true })
    .fill(String(Number(score) + 100));
  expect(await solve()).toBe(124);
});

test("the page asks in plain words, and the likely answers are buttons", async () => {
  const { page, enter, press, shows, solve } = await site.open();
  await enter("Mill;X;Y\nA;1,250;2,500\nB;3,125;1,750");
  await shows("Question", "Which is the decimal mark?");
  await press("Solve");
  await shows("Rules", "The table cannot be read yet");
  await press("The comma: 1,5");
  await page.getByRole("radio", { name: "Lower" }).check();
  expect(await solve()).toBe(3);

  await enter("who,X,Y,Z\nA,keen,willing,conflict\nB,willing,keen,willing\nC,conflict,keen,willing");
  await shows("Question", "What should these words count for?");
  await page.getByLabel("keen", { exact: true }).fill("3");
  await page.getByLabel("willing", { exact: true }).fill("1");
  await press("Use these scores");
  await page.getByRole("radio", { name: "Higher" }).check();
  expect(await solve()).toBe(7);

  await enter("n,a,b\nA,1,2\nB,3,5\n\nn,a,b\nA,50,20\nB,30,90");
  await press("The one at A5:C7");
  await page.getByRole("radio", { name: "Lower" }).check();
  expect(await solve()).toBe(50);
});

test("work and its answer survive a reload, a new table starts afresh, and all can be cleared", async () => {
  const { page, enter, press, shows, solve, panel } = await site.open();
  await enter(PAIRS, "Lower");
  await page.getByLabel("Role of column D").selectOption("Not used");
  await page.getByLabel("Draw lots for ties").check();
  expect(await solve()).toBe(3);
  await page.reload();
  await shows("Answer", "1 of 3 is left without a place");
  await shows("Your table", "Columns to leave out: N3");
  expect(await page.getByRole("textbox", { name: "Table" }).inputValue()).toBe(PAIRS);
  expect(await page.getByText("have changed since").count()).toBe(0);

  await page.getByLabel("Choose a file").setInputFiles(fileOf("next.csv", PAIRS.replace("4", "0")));
  await shows("Your table", "next.csv");
  expect(await panel("Answer").count()).toBe(0);
  await press("Solve");
  await shows("Rules", "Say whether lower or higher scores are better");
  expect(await page.getByLabel("Draw lots for ties").isChecked()).toBe(false);
  await page.getByRole("radio", { name: "Lower" }).check();
  expect(await solve()).toBe(2);
  await shows("Answer", "All 3 have a place");

  await press("Clear");
  await page.getByRole("textbox", { name: "Table" }).waitFor();
  await press("Undo");
  await shows("Your table", "next.csv");
  await page.getByRole("link", { name: "All jobs" }).click();
  await page.getByText("In progress").waitFor();
  await press("Clear all my work");
  await page.getByText("In progress").waitFor({ state: "detached" });
  await page.getByRole("link", { name: "Solve any table" }).click();
  expect(await page.getByRole("textbox", { name: "Table" }).inputValue()).toBe("");
});

test("a table of 1000 x 50 is dropped on the opening screen, takes capacities, and any row can be found", async () => {
  const { page, shows, rows, solve, table, unfold, panel } = await site.open({ view: "" });
  const centres = Array.from({ length: 50 }, (_, j) => `C${j}`);
  const line = (i) => `S${i},${centres.map((_, j) => (j === i % 50 ? 9 : (i * j) % 7))}`;
  const text = [`Student \\ Centre,${centres}`, ...Array.from({ length: 1000 }, (_, i) => line(i))].join("\n");
  const dataTransfer = await page.evaluateHandle((contents) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([contents], "wishes.csv"));
    return transfer;
  }, text);
  await page.getByRole("link", { name: "Fill a roster" }).waitFor();
  await expect
    .poll(async () => {
      await page.locator("main").dispatchEvent("drop", { dataTransfer });
      return page.url();
    })
    .toContain("#table");
  await shows("Question", "There are 1,000 to place among 50");
  const capacities = ["Centre,Capacity", ...centres.map((name) => `${name},${name === "C7" ? 23 : 20}`)].join("\n");
  await page.getByLabel("Add capacities").setInputFiles(fileOf("places.csv", capacities));
  await page.getByRole("radio", { name: "Higher" }).check();
  expect(await solve()).toBe(9000);
  await shows("By centre", "20 of 23");

  await panel("Answer").getByLabel("Find a name").fill("s742");
  await expect.poll(() => rows("Groups")).toEqual([["S742", "C42", "9"]]);
  await unfold("How it was proved");
  await page.getByLabel("Find a row").fill("S742");
  await expect.poll(async () => (await rows("Heat map"))[0][0]).toBe("S742");
  const column = (await table("Heat map").locator("thead th").allTextContents()).indexOf("C42");
  expect((await rows("Heat map"))[0][column]).toBe("0, chosen");
});

test("markup in names stays text, and a formula does not reach a spreadsheet", async () => {
  const { page, solve, rows, shows, download, unfold } = await site.open();
  const [image, bold] = ["<img src=x onerror=alert(1)>", "<b>B</b>"];
  await page
    .getByLabel("Choose a file")
    .setInputFiles(fileOf("<i>names.csv", `who,${bold},=1+1\n${image},1,9\nplain,9,1`));
  await page.getByRole("radio", { name: "Lower" }).check();
  await solve();
  expect((await rows("Groups"))[0]).toEqual([image, bold, "1"]);
  for (const title of ["How it was proved", "Together, apart", "The same as JSON"]) await unfold(title);
  expect((await rows("Heat map"))[0][0]).toBe(image);
  await shows("Your table", "<i>names.csv");
  expect(await page.locator("main :is(img, b)").count()).toBe(0);
  expect(String(await download())).toContain(`plain,"'=1+1",`);
});

test("each of several lists shows its own roles, and can be edited", async () => {
  const { page, enter, roles, solve, cards } = await site.open({ view: "#places" });
  await enter("Customer,x,y\nC1,0,0\nC2,10,0\nC3,9,0");
  await page
    .getByLabel("Add another list")
    .setInputFiles(fileOf("depots.csv", "Depot,x,y,Capacity\nWest,0,1,2\nEast,10,1,1"));
  await expect.poll(() => roles("column")).toBe("Names,Position,Position");
  await solve();
  expect(await cards("By depot")).toEqual({ West: ["C1", "C3"], East: ["C2"] });
  await page.getByRole("radio", { name: "depots.csv" }).check();
  await expect.poll(() => roles("column")).toBe("Names,Position,Position,Capacity");
  await page.getByLabel("Cell D3").fill("2");
  await solve();
  expect(await cards("By depot")).toEqual({ West: ["C1"], East: ["C2", "C3"] });
});

/** How a table comes in. What was set for one table never passes to the next. */
import { NO_RULES } from "../rules/rules.ts";
import type { Example, Recipe } from "../solve/recipes.ts";
import { type Draft, EMPTY_DRAFT, type HeldFile, hold, isEmpty, tablesOf, type Work, withFlags } from "./draft.ts";

export function blankWork({ sense, rules }: Recipe, draft: Partial<Draft> = {}): Work {
  return { draft: { ...EMPTY_DRAFT, ...draft }, rules: { ...NO_RULES, ...rules }, sense, table: Math.random() };
}

/** Whatever was set before there was any table was meant for the first. */
function withTable(recipe: Recipe, before: Work, table: Partial<Draft>): Work {
  return isEmpty(before.draft) ? { ...before, draft: { ...before.draft, ...table } } : blankWork(recipe, table);
}

export async function withFiles(recipe: Recipe, before: Work, files: readonly File[]): Promise<Work> {
  return withTable(recipe, before, { files: await Promise.all(files.map(hold)) });
}

/** Text is still the same table if one change leaves half of it standing, at its start and its end. */
export function withText(recipe: Recipe, before: Work, text: string): Work {
  const old = before.draft.text;
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const isSame = 2 * (head + tail) >= old.length;
  return isSame ? { ...before, draft: { ...before.draft, text } } : withTable(recipe, before, { text });
}

export async function withFurtherLists(before: Work, files: readonly File[]): Promise<Work> {
  const all = [...tablesOf(before.draft), ...(await Promise.all(files.map(hold)))];
  return { ...before, draft: { ...before.draft, text: "", files: all } };
}

/** The file's numbers take the place of any that were set by hand. */
export async function withCapacities(before: Work, files: readonly File[]): Promise<Work> {
  const { draft, rules } = before;
  const capacities = await Promise.all(files.map(hold));
  const flags = withFlags(draft.flags, { capacityOf: "", capacityColumns: "", capacitySheet: "" });
  return { ...before, draft: { ...draft, capacities, flags }, rules: { ...rules, limits: [] } };
}

async function fetchExample(name: string): Promise<HeldFile> {
  const response = await fetch(`/examples/${name}`).catch(() => null);
  if (!response?.ok) throw new Error("The example could not be loaded. Try again.");
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

export async function exampleWork(recipe: Recipe, example: Example): Promise<Work> {
  const [files, capacities] = await Promise.all(
    [example.files, example.capacities ? [example.capacities] : []].map((names) =>
      Promise.all(names.map(fetchExample)),
    ),
  );
  const blank = blankWork(recipe, { files, capacities });
  return { ...blank, sense: example.sense ?? blank.sense, rules: { ...blank.rules, ...example.rules } };
}

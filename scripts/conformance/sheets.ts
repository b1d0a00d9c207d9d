/** The sheets of cases/sheets, each sent to the service as it is and judged as cases/README.md says. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Answer } from "../../src/problem/answer.ts";
import { SHARED } from "../datasets.ts";

const FOLDER = join(SHARED, "cases", "sheets");
/** Absolute: the listed totals have six decimals at most. */
const TOLERANCE = 1e-5;

interface Case {
  readonly file: string;
  readonly about: string;
  readonly options: Record<string, string | number>;
  readonly second?: string;
  readonly capacities?: string;
  readonly total: number | null;
  readonly names?: string[];
  readonly forbids?: string[][];
  readonly orAsk?: string;
  readonly refuse?: string;
}

type Reply = Answer | { code: string; detail: string };

async function send(url: string, { file, second, capacities, options }: Case): Promise<Reply> {
  const body = new FormData();
  for (const [part, name] of [
    ["file", file],
    ["file", second],
    ["capacities", capacities],
  ]) {
    if (part && name) body.append(part, new Blob([readFileSync(join(FOLDER, name))]), name);
  }
  for (const [name, value] of Object.entries(options)) body.append(name, String(value));
  return (await fetch(`${url}/v1/solve`, { method: "POST", body })).json() as Promise<Reply>;
}

function faultsOf({ total, names = [], forbids = [], orAsk, refuse }: Case, reply: Reply): string[] {
  if ("code" in reply) {
    const word = { ambiguous_file: orAsk, invalid_file: refuse }[reply.code];
    return word !== undefined && reply.detail.includes(word) ? [] : [`${reply.code}: ${reply.detail}`];
  }
  if (total === null || reply.status !== "optimal" || Math.abs(Number(reply.total) - total) > TOLERANCE) {
    return [`${reply.status}, total ${reply.total}, instead of ${total ?? "a refusal"}`];
  }
  const shown = new Set([
    ...reply.groups.flatMap(({ members }) => members),
    ...reply.unassigned.map(({ name }) => name),
  ]);
  const used = new Set(reply.groups.map(({ members }) => members.join(", ")));
  return [
    ...names.filter((name) => !shown.has(name)).map((name) => `nobody is called ${name}`),
    ...forbids.filter((cell) => used.has(cell.join(", "))).map((cell) => `${cell.join(", ")} is forbidden`),
  ];
}

/** Returns the number of failures. */
export async function checkSheets(url: string, report: (what: string, faults: string[]) => number): Promise<number> {
  const index = join(FOLDER, "cases.json");
  if (!existsSync(index)) return report("the sheets", [`there is no ${index}`]);
  const cases: Case[] = JSON.parse(readFileSync(index, "utf8"));
  let failures = 0;
  for (const own of cases) failures += report(`${own.file}: ${own.about}`, faultsOf(own, await send(url, own)));
  console.log(`${cases.length - failures} of ${cases.length} sheets read as listed`);
  return failures;
}

import { describe, expect, test } from "vitest";
import { importsOf, layersInCycles, readSources } from "./graph.ts";

const PORTABLE = ["problem", "solver", "analysis", "formats", "replay"];
const SERVICE = ["api", "durable-objects", "jobs", "worker.ts"];
const PLATFORM_PACKAGE = /^(hono($|\/)|@hono\/|cloudflare:|@cloudflare\/)/;

/** Each rule tells whether an import breaks it. */
const RULES = {
  "problem imports no other layer": ({ from, to }) => from === "problem" && to && to !== from,
  "solver imports only problem": ({ from, to }) => from === "solver" && to && to !== from && to !== "problem",
  "only the service knows of Hono or Cloudflare": ({ from, specifier }) =>
    !SERVICE.includes(from) && PLATFORM_PACKAGE.test(specifier),
  "the solver, analyses, formats and replay import nothing of the service": ({ from, to }) =>
    PORTABLE.includes(from) && SERVICE.includes(to),
  "only worker.ts imports durable-objects": ({ from, to }) =>
    to === "durable-objects" && from !== to && from !== "worker.ts",
  "durable-objects and jobs import nothing of api": ({ from, to }) =>
    to === "api" && (from === "durable-objects" || from === "jobs"),
};

const IMPORTS = importsOf(readSources());

describe("the source", () => {
  test("has every layer that the rules name", () => {
    expect(IMPORTS.map(({ from }) => from)).toEqual(expect.arrayContaining([...PORTABLE, ...SERVICE]));
  });

  test.each(Object.keys(RULES))("%s", (rule) => {
    expect(IMPORTS.filter(RULES[rule]).map(({ file, specifier }) => `${file} imports ${specifier}`)).toEqual([]);
  });

  test("has no cycle among its layers", () => {
    expect(layersInCycles(IMPORTS)).toEqual([]);
  });
});

describe("the check", () => {
  const rules = Object.keys(RULES);

  test.each([
    ["src/problem/a.ts", 'import { a } from "../solver/a.ts";', rules[0]],
    ["src/solver/deep/a.ts", 'export * as a from "../../formats/a.ts";', rules[1]],
    ["src/replay/a.ts", 'import "cloudflare:workers";', rules[2]],
    ["src/formats/a.ts", 'const a = await import("hono/streaming");', rules[2]],
    ["src/analysis/a.ts", 'export type { A } from "../jobs/a.ts";', rules[3]],
    ["src/api/a.ts", 'import type {\n  A,\n  B,\n} from "../../durable-objects/a.ts";', rules[4]],
    ["durable-objects/a.ts", 'type A = import("../src/api/a.ts").A;', rules[5]],
  ])("refuses in %s: %j", (file, text, rule) => {
    const imports = importsOf({ [file]: text });
    expect(rules.filter((name) => imports.some(RULES[name]))).toEqual([rule]);
  });

  test("finds a cycle of three layers, and blames no layer that only leads into it", () => {
    const sources = {
      "src/cli/a.ts": 'import "../analysis/a.ts";',
      "src/analysis/a.ts": 'import "../formats/a.ts";',
      "src/formats/a.ts": 'import "../replay/a.ts";',
      "src/replay/a.ts": 'import "../analysis/a.ts";',
    };
    expect(layersInCycles(importsOf(sources))).toEqual(["analysis", "formats", "replay"]);
  });
});

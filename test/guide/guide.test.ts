// Runs what the guide and the README show, and compares what they quote with what comes back.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { parseFileOptions } from "../../src/formats/index.ts";
import { readProblem, solve } from "../../src/index.ts";
import { useCommand } from "../cli/support.ts";

const { muster, file } = useCommand();
const PAGES = ["README.md", ...readdirSync("docs/guide").map((name) => `docs/guide/${name}`)];

const found = (pattern: RegExp) =>
  PAGES.flatMap((page) => Array.from(readFileSync(page, "utf8").matchAll(pattern), ([, ...parts]) => [page, ...parts]));
const INPUTS = found(/\[(examples\/[\w.-]+)\]\((?:(?!```|\[examples).)*```(?:csv|json)\n(.*?)```/gs);
const SESSIONS = found(/```console\n\$ muster (.*?)\n(.*?)```/gs);
const RULES = found(/^\|.*\| `(--.*|\{.*\})` \| (-?[\d.]+) \|$/gm);
const PROGRAMS = found(/```js\n(.*?)```/gs);

/** The text in full, but for a line "…", which stands for any lines, and for the time that a proof took. */
function patternOf(shown: string): RegExp {
  const literal = shown.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replaceAll("…\n", "(?:.*\n)*").replace(/proved in \d+ ms/, "proved.*")}$`);
}

/** The problem that a page's command reads. */
function problemOf(words: string) {
  const [files, ...flags] = words.replace(/--(max|min)(?= |$)/, "--sense $1").split(" --");
  const { capacities, ...options } = Object.fromEntries(flags.map((flag) => flag.split(" ")));
  const open = (name: string) => ({ name, bytes: readFileSync(name) });
  return readProblem(files.split(" ").slice(1).map(open), parseFileOptions(options), {
    capacities: capacities && open(capacities),
  }).problem;
}

test("every example is found", () => {
  expect([INPUTS, SESSIONS, RULES, PROGRAMS].map(({ length }) => length)).toEqual([10, 9, 25, 8]);
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .trim()
      .replaceAll(" ", "-");
  const broken = found(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g).filter(([page, path, anchor]) => {
    const target = join(dirname(page), path);
    return (
      !existsSync(target) ||
      (anchor &&
        !readFileSync(target, "utf8")
          .match(/^#+ .*/gm)
          .map(anchorOf)
          .includes(anchor))
    );
  });
  expect(broken).toEqual([]);
});

test.each(INPUTS)("%s shows %s as it is", (_, path, shown) => {
  expect(readFileSync(path, "utf8")).toMatch(patternOf(shown));
});

describe.concurrent("run", () => {
  test.each(SESSIONS)("%s: muster %s", async (_, words, shown) => {
    const { stdout, code } = await muster(words);
    expect(stdout).toMatch(patternOf(shown));
    expect(code).toBe(0);
  });

  test.each(RULES)("%s: with %s the total is %s", async (page, rule, total) => {
    const [, words] = SESSIONS.find(([own]) => own === page);
    const answer = rule.startsWith("{")
      ? solve({ ...problemOf(words), ...JSON.parse(rule) })
      : JSON.parse((await muster(`${words} ${rule} --json`)).stdout);
    expect([answer.status, Number(answer.total?.toFixed(3))]).toEqual(["optimal", Number(total)]);
  });

  test.each(PROGRAMS.map(([page, source], p) => [page, p, source]))(
    "%s: program %i prints what its comments say",
    async (_, p, source) => {
      const { outputFiles } = await build({
        stdin: { contents: source, resolveDir: resolve() },
        alias: { muster: resolve("src/index.ts"), "muster/assign": resolve("src/assign.ts") },
        bundle: true,
        write: false,
        platform: "node",
      });
      const printed = execFileSync(process.execPath, [file(`program-${p}.cjs`, outputFiles[0].text)], {
        encoding: "utf8",
      });
      expect(printed.trimEnd().split("\n")).toEqual(source.match(/(?<=^console\.log.*; \/\/ ).*/gm));
    },
  );
});

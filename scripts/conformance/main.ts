/**
 * `npm run conformance`: the cases of awkward numbers, the published pairs and structured sets, tracking, every listed
 * instance over HTTP on workerd, the WPI criteria, and both machines' vectors.
 * `npm run conformance -- FILE...` runs only those vector files.
 */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { DATA, hasData, listedInstances, SHARED } from "../datasets.ts";
import { checkVectorFile } from "./machines.ts";

function report(what: string, faults: string[]): number {
  console.log(`${faults.length > 0 ? "FAIL" : "ok  "} ${[what, ...faults].join("\n       ")}`);
  return Math.sign(faults.length);
}

async function checkAwkwardNumbers(): Promise<number> {
  const path = join(SHARED, "cases", "wrong-answers.json");
  if (!existsSync(path)) {
    console.log(`Skipped: the awkward numbers, since there is no ${path}.`);
    return 0;
  }
  const { checkWrongAnswers } = await import("./wrong-answers.ts");
  return checkWrongAnswers(path).reduce((failures, [name, faults]) => failures + report(name, faults), 0);
}

function checkVectors(paths: readonly string[]): number {
  let failures = 0;
  for (const path of paths) {
    try {
      failures += checkVectorFile(path).failed;
    } catch (error) {
      console.error(`${path}: ${(error as Error).message}`);
      failures++;
    }
  }
  return failures;
}

async function checkTeams(): Promise<number> {
  const { checkPairs, publishedPairs } = await import("./teams.ts");
  return publishedPairs().reduce(
    (failures, own) => failures + report(`${own.file} in pairs = ${own.optimum}`, checkPairs(own)),
    0,
  );
}

async function checkStructured(): Promise<number> {
  const { checkStructuredSets, checkTracking } = await import("./structured.ts");
  return [...checkStructuredSets(), ...checkTracking()].reduce(
    (failures, [name, faults]) => failures + report(name, faults),
    0,
  );
}

async function checkService(): Promise<number> {
  const { startServer } = await import("../server.ts");
  const { checkWpiCriteria } = await import("./criteria.ts");
  const { checkInstance } = await import("./instances.ts");
  const { checkSheets } = await import("./sheets.ts");
  const server = await startServer();
  try {
    let failures = 0;
    const instances = listedInstances();
    for (const instance of instances) {
      failures += report(`${instance.file} = ${instance.optimum}`, await checkInstance(server.url, instance));
    }
    console.log(`${instances.length - failures} of ${instances.length} instances proved at their listed optimum`);
    failures += await checkSheets(server.url, report);
    const post = async (route: string, body: unknown): Promise<unknown> => {
      const headers = { "Content-Type": "application/json" };
      return (await fetch(server.url + route, { method: "POST", headers, body: JSON.stringify(body) })).json();
    };
    return failures + report("the two WPI criteria", await checkWpiCriteria(DATA, post));
  } finally {
    await server.stop();
  }
}

const files = process.argv.slice(2).map((file) => resolve(process.env.INIT_CWD ?? ".", file));
if (files.length === 0 && !hasData()) {
  console.error(`No optima.csv in ${DATA}. Set MUSTER_SHARED to the folder that holds data/ and machines/.`);
  process.exit(2);
}
const vectors = ["650", "704"].map((machine) => join(SHARED, "machines", `vectors-${machine}.json`));
const failures =
  files.length > 0
    ? checkVectors(files)
    : (await checkAwkwardNumbers()) +
      (await checkTeams()) +
      (await checkStructured()) +
      (await checkService()) +
      checkVectors(vectors);
console.log(failures > 0 ? `${failures} failed` : "All passed");
process.exitCode = failures > 0 ? 1 : 0;

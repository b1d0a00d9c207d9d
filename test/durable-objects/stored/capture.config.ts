/** Writes the fixture that FIXTURE names: what capture.ts found in the objects, and the optima according to HiGHS. */
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";
import { runHighs } from "../../support/highs.ts";
import { corrected } from "./corrected.ts";

const FOLDER = "test/durable-objects/stored";
const { FIXTURE } = process.env;
assert.ok(FIXTURE, "Set FIXTURE to the name of the release.");

/** Null when there is no assembly. The rounding takes off the noise of HiGHS; no case has finer scores. */
function optimumOf(problem) {
  const { proved, total } = runHighs(problem);
  assert.ok(proved);
  return total && Number(total.toFixed(6));
}

function withOptima(stored) {
  const optimum = optimumOf(stored.problem);
  const patchedOptimum = optimumOf(corrected(stored.problem, stored.patch));
  assert.ok(patchedOptimum !== null && patchedOptimum !== optimum, `${stored.name}: the patch must move the optimum`);
  return { ...stored, optimum, patchedOptimum };
}

const writer = {
  onTestRunEnd([module], _, outcome) {
    if (outcome !== "passed") return;
    const jobs = Array.from(module.children.allTests(), (test) => withOptima(test.meta().stored));
    writeFileSync(`${FOLDER}/${FIXTURE}.json.gz`, gzipSync(JSON.stringify(jobs), { level: 9 }), { flag: "wx" });
  },
};

export default defineConfig({
  plugins: [cloudflareTest({ wrangler: { configPath: "./wrangler.toml" }, remoteBindings: false, verbose: false })],
  test: { include: [`${FOLDER}/capture.ts`], reporters: ["default", writer], testTimeout: 60_000 },
});

/** The released build, as a rival: the checkout that MUSTER_RELEASED names, or one made from this repository's history. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export type Library = typeof import("../../src/index.ts");

const RELEASE = "acd8e81";
const ROOT = join(import.meta.dirname, "../..");

/** It lies inside this checkout, whose dependencies serve it too. */
function unpacked(): string {
  const folder = join(ROOT, ".wrangler", `release-${RELEASE}`);
  if (existsSync(folder)) return folder;
  try {
    const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 28 });
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["x"], { cwd: folder, input });
    execFileSync(process.execPath, ["scripts/build-kernels.ts"], { cwd: folder });
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
  return folder;
}

/** Null, said aloud, when there is none. */
export async function loadReleased(): Promise<Library | null> {
  const { MUSTER_RELEASED: checkout, INIT_CWD: from = "." } = process.env;
  try {
    return await import(pathToFileURL(resolve(from, checkout ?? unpacked(), "src/index.ts")).href);
  } catch (error) {
    console.log(`Skipped: the released build. ${(error as Error).message}`);
    return null;
  }
}

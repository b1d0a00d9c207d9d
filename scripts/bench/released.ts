/** The released build, as a rival: a checkout that has been set up, at the path in MUSTER_RELEASED. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export type Library = typeof import("../../src/index.ts");

/** Null, said aloud, when there is none. */
export async function loadReleased(): Promise<Library | null> {
  const { MUSTER_RELEASED: checkout, INIT_CWD: from = "." } = process.env;
  const entry = checkout && resolve(from, checkout, "src/index.ts");
  if (entry && existsSync(entry)) return await import(pathToFileURL(entry).href);
  console.log(`Skipped: the released build, since ${entry ? `there is no ${entry}` : "MUSTER_RELEASED is not set"}.`);
  return null;
}

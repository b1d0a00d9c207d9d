/** The corrections of a job's scores: read from a request, and added to the earlier ones. */
import { rosterOf } from "../src/analysis/request.ts";
import { checkCorrectionCount } from "../src/jobs/limits.ts";
import type { CorrectionsRequest } from "../src/jobs/schema.ts";
import { readCells } from "../src/problem/cells.ts";
import { checkBounded } from "../src/problem/extent.ts";
import type { Model } from "../src/problem/model.ts";
import type { CellSet } from "../src/solver/sources/queries.ts";

export function readCorrections(list: CorrectionsRequest["cells"], model: Model): CellSet {
  const read = readCells(list, rosterOf(model));
  // A new score may make it pay to form a group that nothing limits.
  if (model.maxPerCell === null && model.unlimited.includes(true)) checkBounded(model, read);
  return { cells: read.cells, scores: read.values };
}

/** A later score replaces an earlier one of the same cell. */
export function combineCorrections(earlier: CellSet, later: CellSet): CellSet {
  const scores = new Map([earlier, later].flatMap((set) => Array.from(set.cells, (cell, j) => [cell, set.scores[j]])));
  checkCorrectionCount(scores.size);
  const cells = Float64Array.from(scores.keys()).sort();
  return { cells, scores: cells.map((cell) => scores.get(cell) ?? NaN) };
}

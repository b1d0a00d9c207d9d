/** The corrections of a job's scores: read from a request, and added to the earlier ones. */
import { rosterOf } from "../src/analysis/request.ts";
import { checkCorrectionCount } from "../src/jobs/limits.ts";
import type { CorrectionsRequest } from "../src/jobs/schema.ts";
import { invariant } from "../src/problem/errors.ts";
import type { Model } from "../src/problem/model.ts";
import { readCells } from "../src/problem/scores.ts";
import type { CellSet } from "../src/solver/scan/queries.ts";

export function readCorrections(list: CorrectionsRequest["cells"], model: Model): CellSet {
  const read = readCells(list, rosterOf(model));
  invariant(read.kind === "cells", "listed cells are read as such");
  return { cells: read.cells, scores: read.values };
}

/** A later score replaces an earlier one of the same cell. */
export function combineCorrections(earlier: CellSet, later: CellSet): CellSet {
  const scores = new Map([earlier, later].flatMap((set) => Array.from(set.cells, (cell, j) => [cell, set.scores[j]])));
  checkCorrectionCount(scores.size);
  const cells = Float64Array.from(scores.keys()).sort();
  return { cells, scores: cells.map((cell) => scores.get(cell) ?? NaN) };
}

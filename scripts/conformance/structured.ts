/** The published sets of sparse cells, terms and points; and real detections, linked from frame to frame by `assign` and checked against SciPy. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { assign } from "../../src/assign.ts";
import { solve, verify } from "../../src/index.ts";
import { DATA } from "../datasets.ts";
import { publishedSparse } from "../flow-families.ts";
import { pythonWith } from "../python.ts";
import { publishedTerms } from "../term-families.ts";

type Check = [name: string, faults: string[]];
type Box = readonly [left: number, top: number, width: number, height: number];

/** A link scores 1 less the boxes' intersection over their union, and is forbidden where they overlap less than this. */
const LEAST_OVERLAP = 0.1;
const UNASSIGNED_SCORE = 0.35;

/** The listed optima have 13 digits. Only in two dimensions must the constants prove them. */
export function* checkStructuredSets(): Generator<Check> {
  for (const { name, optimum, read } of [...publishedSparse(), ...publishedTerms()]) {
    const problem = read();
    const answer = solve(problem);
    const isRight = answer.status === "optimal" && Math.abs(Number(answer.total) / optimum - 1) < 1e-12;
    const { valid, optimal, summary } = verify({ problem, answer });
    const isVerified = problem.dimensions?.length === 2 ? optimal : valid;
    yield [
      `${name} = ${optimum}`,
      [...(isRight ? [] : [`${answer.status} at ${answer.total}`]), ...(isVerified ? [] : [summary])],
    ];
  }
}

/** Some frames have no detections. */
function readFrames(path: string): Box[][] {
  const frames: Box[][] = [];
  for (const line of readFileSync(path, "utf8").trim().split(/\r?\n/)) {
    const [frame, , left, top, width, height] = line.split(",").map(Number);
    while (frames.length <= frame) frames.push([]);
    frames[frame].push([left, top, width, height]);
  }
  return frames;
}

function linkScore(a: Box, b: Box): number | null {
  const shared = (axis: number): number =>
    Math.max(0, Math.min(a[axis] + a[axis + 2], b[axis] + b[axis + 2]) - Math.max(a[axis], b[axis]));
  const common = shared(0) * shared(1);
  const overlap = common / (a[2] * a[3] + b[2] * b[3] - common);
  return overlap < LEAST_OVERLAP ? null : 1 - overlap;
}

export function* checkTracking(): Generator<Check> {
  const folder = join(DATA, "mot15");
  const python = existsSync(folder) && pythonWith("tracking", "scipy");
  if (!python) return;
  for (const file of readdirSync(folder).filter((name) => name.endsWith("-det.txt"))) {
    const frames = readFrames(join(folder, file));
    const tables = frames.slice(1).map((boxes, f) => ({
      rows: frames[f].length,
      columns: boxes.length,
      scores: frames[f].map((before) => boxes.map((box) => linkScore(before, box))),
    }));
    const input = JSON.stringify({ tables, unassignedScore: UNASSIGNED_SCORE });
    const totals: number[] = JSON.parse(
      execFileSync(python, [join(import.meta.dirname, "frames.py")], { input, encoding: "utf8" }),
    );
    const faults = tables.flatMap(({ rows, columns, scores }, f) => {
      const dimensions = [rows, columns].map((size) => ({ size, unassignedScore: UNASSIGNED_SCORE }));
      const ours = [
        assign(scores, { columns, unassignedScore: UNASSIGNED_SCORE }),
        solve({ sense: "min", dimensions, scores }),
      ];
      const isRight = ours.every(({ total }) => total !== null && Math.abs(total - totals[f]) < 1e-9);
      return isRight
        ? []
        : [`frame ${f + 1}: ${ours.map(({ total }) => total).join(" and ")}, but SciPy has ${totals[f]}`];
    });
    yield [`mot15/${file}: ${tables.length} frames`, faults.slice(0, 5)];
  }
}

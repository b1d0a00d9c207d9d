/**
 * The jobs of a fixture. Each is created from `problem`, or by `create`; takes one step at a time until
 * `until(job, jobBefore)` holds; and is stored after `next`, which returns the problem if it has changed it.
 */
import { crewTerms, grouped, uniform } from "../../../scripts/families.ts";
import { ok } from "../../api/support.ts";
import { createJob, outlineOf, upload, withOptions } from "../support.ts";
import { corrected } from "./corrected.ts";

const plain = ({ scores, ...rest }) => ({ ...rest, scores: Array.from(scores) });
const sliced = (problem, slices) => withOptions(problem, { slices });

const atOnce = () => true;
const isDone = ({ state }) => state === "done";
const isSearching = ({ progress, answer }) =>
  progress.phase === "search" && answer.status === "feasible" && answer.stats.nodes > 0;

const isInSearch = ({ progress }) => progress.phase === "search";

function constrained() {
  const { cells, dimensions } = corrected(uniform([9, 9, 10], 4, 999), []);
  return {
    sense: "max",
    dimensions: dimensions.map(({ size }, d) => ({
      name: ["pilot", "navigator", "gunner"][d],
      members: Array.from({ length: size }, (_, i) => `${"PNG"[d]}${i}`),
    })),
    cells: cells.filter(({ score }) => score % 3 !== 0),
    unavailable: [{ dimension: "pilot", member: "P1", with: [{ dimension: "gunner", member: "G2" }] }],
    constraints: [
      { where: ["P0", "N3", null], op: "=", value: 1 },
      { where: [null, "N5", "G5"], op: ">=", value: 1 },
      { cells: cells.filter(({ score }) => score > 950 && score % 3 !== 0).map(({ at }) => at), op: "<=", value: 3 },
    ],
  };
}

const SHIFTS = {
  sense: "max",
  dimensions: [{ members: ["Ada", "Bo", "Cy"] }, { members: ["Early", "Late", "Night"] }],
  scores: [4.5, 1, 3, 2, 7.25, 6, 5, 8, 0.1],
};
const SHIFTS_CSV = "Nurse,Early,Late,Night\nAda,4.5,1,3\nBo,2,7.25,6\nCy,5,8,0.1\n";

/** The first three members of the first dimension have only two of the second between them. */
const CROWDED = corrected(
  uniform([5, 5, 5], 8, 99),
  corrected(uniform([3, 5, 5], 8), [])
    .cells.filter(({ at }) => at[1] >= 2)
    .map(({ at }) => ({ at, score: null })),
);
const RELIEF = [{ at: [0, 4, 1], score: 50 }];

export const CASES = {
  uploading: {
    problem: sliced(plain(uniform([6, 6, 6], 1, 999)), 2),
    async create(problem, more) {
      const job = await createJob(outlineOf(problem), more);
      await upload(job.id, 0, Int16Array.from(problem.scores.slice(0, 50)));
      await upload(job.id, 90, Float64Array.from(problem.scores.slice(90, 130)));
      return job;
    },
    until: atOnce,
  },
  queued: { problem: plain(uniform([6, 6, 6], 2, 200)), until: atOnce },
  "warming up": {
    problem: crewTerms([20, 20, 20], 1),
    until: ({ progress }) => progress.phase === "warm" && progress.total !== null,
  },
  "searching three dimensions": {
    problem: sliced(plain(uniform([16, 16, 16], 1, 9999)), 3),
    until: isInSearch,
  },
  "with constraints and listed cells": {
    problem: sliced(constrained(), 2),
    until: isInSearch,
  },
  "sharing its proof": {
    problem: withOptions(plain(uniform([9, 9, 9, 9], 1, 9999)), { solutions: 100, searchers: 2 }),
    until: ({ progress }) => progress.searchers === 2,
  },
  "with terms": { problem: sliced(crewTerms([20, 20, 20], 2), 2), until: isSearching },
  "reducing two dimensions": {
    problem: sliced(plain(grouped([50, 60], 1)), 2),
    until: ({ progress, answer }) => progress.phase === "reduce" && answer.stats.pivots > 0,
  },
  "finished, from a file": {
    problem: SHIFTS,
    create: (_, { headers }) =>
      ok("POST", "/v1/jobs?sense=max", { body: SHIFTS_CSV, headers: { ...headers, "Content-Type": "text/csv" } }),
    until: isDone,
  },
  "finished by a search": { problem: plain(uniform([10, 10, 10], 10, 999)), until: isDone },
  cancelled: {
    problem: plain(uniform([12, 12, 12], 7, 9999)),
    until: isInSearch,
    async next({ id }) {
      await ok("POST", `/v1/jobs/${id}/cancel`);
    },
  },
  infeasible: { problem: CROWDED, until: isDone, patch: RELIEF },
  "infeasible, seeking a partial assembly": {
    problem: CROWDED,
    until: ({ progress }) => progress.phase === "partial",
    patch: RELIEF,
  },
  "with corrections": {
    problem: sliced(plain(uniform([8, 8, 8], 9, 200)), 2),
    until: isDone,
    async next({ id, answer }, problem) {
      const cells = [
        { at: answer.groups[0].at, score: null },
        { at: answer.groups[7].at, score: 150 },
        { at: [3, 4, 5], score: -20 },
      ];
      await ok("PATCH", `/v1/jobs/${id}/scores`, { json: { cells } });
      return corrected(problem, cells);
    },
  },
};

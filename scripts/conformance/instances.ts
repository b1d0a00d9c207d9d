/** Sends a published file to the service as it is, and checks the answer. */
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { TourAnswer } from "../../src/analysis/index.ts";
import type { Answer } from "../../src/problem/answer.ts";
import { checkAnswer } from "../../test/support/check-answer.ts";
import { DATA, type Listed, plainProblem } from "../datasets.ts";

const TIME_LIMIT_MS = 30_000;
/** Absolute: the listed optima have nine decimals at most. */
const TOLERANCE = 1e-6;

function requestFor({ file, format, sense }: Listed): { path: string; body: FormData | Blob } {
  const blobOf = (path: string): Blob => new Blob([readFileSync(join(DATA, path))]);
  if (format === "tsplib") return { path: `/v1/tour?timeLimitMs=${TIME_LIMIT_MS}`, body: blobOf(file) };
  const path = `/v1/solve?sense=${sense}&timeLimitMs=${TIME_LIMIT_MS}`;
  if (file.startsWith("reviewers")) return { path: `${path}&frequency=4,3&maxPerCell=1`, body: blobOf(file) };
  if (!file.startsWith("wpi")) return { path, body: blobOf(file) };
  const body = new FormData();
  body.append("file", blobOf(file), basename(file));
  body.append("capacities", blobOf(join(dirname(file), "project_capacity.csv")), "project_capacity.csv");
  return { path, body };
}

/** The faults, each as a sentence; none when the listed optimum is proved. */
export async function checkInstance(url: string, instance: Listed): Promise<string[]> {
  const { path, body } = requestFor(instance);
  const response = await fetch(url + path, { method: "POST", body });
  if (!response.ok) return [`HTTP ${response.status}: ${await response.text()}`];
  const answer = (await response.json()) as Answer | TourAnswer;
  if (answer.status !== "optimal" || !(Math.abs(Number(answer.total) - instance.optimum) <= TOLERANCE)) {
    return [`${answer.status}, total ${answer.total}, bound ${answer.bound}`];
  }
  const problem = plainProblem(instance);
  try {
    if (problem) checkAnswer(problem, answer, instance.optimum);
    return [];
  } catch (error) {
    return [(error as Error).message];
  }
}

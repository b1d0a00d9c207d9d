// Compiled against the installed package. Each expected error shows that a type has not decayed to `any`.
import { type Answer, type Problem, solve, solveTour, startSolving } from "muster";
import { ApiError, Client, type Job } from "muster/client";

const problem: Problem = { sense: "min", dimensions: [{ size: 2 }, { size: 2 }], scores: new Float64Array(4) };
export const answer: Answer = solve(problem);
export const names: string[] = startSolving(problem).answer().groups[0].members;
// @ts-expect-error: the sense is never guessed
solve({ scores: [[1]] });
// @ts-expect-error: there may be no total
export const total: number = answer.total;
// @ts-expect-error: a tour needs distances
solveTour({ names: ["Mill"] });

const client = new Client({ url: "http://127.0.0.1:8787" });
export const job: Job = await client.createJob({ file: new Blob(["1,2\n3,4"]), options: { sense: "max" } });
// @ts-expect-error: no such state
export const finished = job.state === "finished";
// @ts-expect-error: no such code
export const isMissing = (error: unknown) => error instanceof ApiError && error.code === "missing";

/**
 * Kills the server with SIGKILL during uploads, a solve and a shared proof, and starts it again on the same storage:
 *
 *   npm run test:crash
 *
 * No acknowledged upload may be lost, the job must go on by itself, and it must end as an undisturbed one does.
 */
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "../../src/jobs/schema.ts";
import type { Answer } from "../../src/problem/answer.ts";
import { startServer } from "../server.ts";
import { planted, uniform } from "./cases.ts";
import { checkAnswer } from "./check.ts";
import { Jobs } from "./jobs.ts";

const SIZES = [70, 70, 70];
const PIECES = 14;
const PIECE_CELLS = 70 ** 3 / PIECES;
const UNATTENDED_MS = 6000;

/** The server runs in a process group of its own, so that one signal ends Node and workerd alike. */
async function launch(folder: string): Promise<{ url: string; kill(): Promise<void> }> {
  const child = fork(import.meta.filename, [folder], { detached: true, env: { ...process.env, TMPDIR: folder } });
  const exited = once(child, "exit");
  const [url] = await Promise.race([once(child, "message"), exited]);
  assert.equal(typeof url, "string", "the server did not start");
  const kill = async (): Promise<void> => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-Number(child.pid), "SIGKILL");
    await exited;
  };
  return { url, kill };
}

async function serve(folder: string): Promise<void> {
  const server = await startServer({ persist: join(folder, "objects") });
  process.on("disconnect", () => server.stop());
  process.send?.(server.url);
}

const untimed = (answer: Answer | null): unknown => ({
  ...answer,
  stats: { ...answer?.stats, elapsedMs: 0, elapsedEstimated: true },
});

type Crash = (when: string) => Promise<void>;

async function crashDuringUploads(jobs: Jobs, crash: Crash): Promise<void> {
  const instance = planted(SIZES, 1);
  const { id } = await jobs.create(instance, { slices: 3 });
  const acknowledged: number[] = [];
  const uploads = Array.from({ length: PIECES }, async (_, piece) => {
    await sleep(5 * piece);
    await jobs.upload(id, instance, piece * PIECE_CELLS, PIECE_CELLS);
    acknowledged.push(piece * PIECE_CELLS);
  });
  await Promise.all([Promise.allSettled(uploads), Promise.any(uploads).then(() => crash("during the uploads"))]);
  for (const { offset, count } of (await jobs.call("GET", `/${id}`)).upload?.missing ?? []) {
    const lost = acknowledged.filter((first) => first < offset + count && offset < first + PIECE_CELLS);
    assert.deepEqual(lost, [], "acknowledged uploads are missing");
    await jobs.upload(id, instance, offset, count);
  }
  await jobs.call("POST", `/${id}/start`);
  await crash("as the job started");
  const { answer } = await jobs.follow(id);
  assert.equal(answer?.status, "optimal");
  checkAnswer(instance, answer);
  console.log(`${acknowledged.length} of ${PIECES} uploads had been acknowledged; the planted optimum is proved.`);
}

/** The problem is too hard to finish, so its work limit settles how many turns it takes, on any machine. */
async function crashDuringSolve(jobs: Jobs, crash: Crash, searchers: number): Promise<void> {
  const instance = uniform(SIZES, 1);
  const begin = async (): Promise<string> => {
    const { id } = await jobs.create(instance, { slices: 3, workLimit: 3e9, searchers });
    await jobs.upload(id, instance, 0, PIECES * PIECE_CELLS);
    return (await jobs.call("POST", `/${id}/start`)).id;
  };
  const undisturbed = await jobs.follow(await begin());
  const isDue = ({ usage, progress }: Job): boolean => usage.turns > 0 && (progress.searchers ?? 0) === searchers;
  const { id, state, usage, progress } = await jobs.follow(await begin(), isDue);
  assert.equal(state, "running", "the job ended before it could be killed");
  await crash(`in phase ${progress.phase}, with ${searchers} searchers`);
  // A poll would set a lost alarm again, so the job is first left to itself.
  await sleep(UNATTENDED_MS);
  assert.ok((await jobs.call("GET", `/${id}`)).usage.turns > usage.turns, "the job did not go on by itself");
  const { answer } = await jobs.follow(id);
  assert.ok(answer);
  checkAnswer(instance, answer);
  assert.deepEqual(untimed(answer), untimed(undisturbed.answer));
  console.log("The job went on by itself, to the very answer of one that was left alone.");
}

async function test(folder: string): Promise<void> {
  let server = await launch(folder);
  const jobs = new Jobs(server.url);
  const crash: Crash = async (when) => {
    await server.kill();
    console.log(`Killed ${when}.`);
    server = await launch(folder);
    jobs.url = server.url;
  };
  try {
    await crashDuringUploads(jobs, crash);
    for (const searchers of [0, 8]) await crashDuringSolve(jobs, crash, searchers);
  } finally {
    await server.kill();
  }
}

if (process.send) await serve(process.argv[2]);
else {
  const folder = await mkdtemp(join(tmpdir(), "muster-crash-"));
  await test(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

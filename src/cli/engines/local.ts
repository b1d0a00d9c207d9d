/** Works in a second thread. The solver never yields, and this one must stay free to hear Ctrl-C and to draw. */
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../../problem/errors.ts";
import type { Options } from "../../problem/schema.ts";
import { listCases } from "../../replay/cases.ts";
import { EXIT, Failure } from "../exit.ts";
import { DEFAULT_TIME_LIMIT_MS } from "../flags.ts";
import { inMemory } from "../input/problem.ts";
import { catchInterrupt } from "../interrupt.ts";
import type { Progress } from "../output/progress.ts";
import type { Engine, RequestOf, ResultOf, TaskName } from "./engine.ts";
import type { News, Order } from "./thread.ts";

const THREAD = new URL(`thread${extname(import.meta.url)}`, import.meta.url);

/** Good for one task. */
export function localEngine(progress: Progress): Engine {
  // It loads while the files are read, and until it has an order it does not keep the process alive.
  const thread = new Worker(THREAD);
  thread.unref();

  function run<Name extends TaskName>(name: Name, request: RequestOf<Name>, threads?: number): Promise<ResultOf<Name>> {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    // A replay has no best so far, and is bounded by its count of instructions.
    const isSearch = name !== "replay";
    if (isSearch) catchInterrupt().addEventListener("abort", () => Atomics.store(stop, 0, 1));
    const order: Order = {
      name,
      request: isSearch ? withTimeLimit(request) : request,
      stop,
      watched: progress.shown,
      threads,
    };
    progress.searching();
    return new Promise((resolve, reject) => {
      thread.ref();
      thread.postMessage(order, ownBuffers(request));
      thread
        .on("message", (news: News) => {
          if (news.kind === "progress") progress.searching(news);
          else if (news.kind === "result") resolve(news.result as ResultOf<Name>);
          else reject(new InputError(news.code, news.field, news.cause));
        })
        .on("error", reject);
    });
  }

  return {
    run,
    async solve(loaded, { job, keep, threads }) {
      if (job || keep || loaded.problem.options?.slices) {
        throw new Failure(EXIT.badInput, "--job, --keep and --slices are for a service; add --url, or leave them out");
      }
      if (loaded.problem.options?.searchers) {
        throw new Failure(EXIT.badInput, "--searchers is for a service; add --url, or use --threads");
      }
      return run("solve", inMemory(loaded, progress), threads);
    },
    replayCases: async () => listCases(),
  };
}

/** The library's own default suits a program; a person can wait longer, and can interrupt. */
function withTimeLimit(request: object): object {
  if ("problem" in request) return { ...request, problem: withTimeLimit(request.problem as object) };
  const { options = {} } = request as { options?: Options };
  return options.workLimit ? request : { ...request, options: { timeLimitMs: DEFAULT_TIME_LIMIT_MS, ...options } };
}

/** The scores are moved to the thread, since a copy would double the memory that they take. */
function ownBuffers(request: object): ArrayBuffer[] {
  if ("problem" in request) return ownBuffers(request.problem as object);
  return "scores" in request && ArrayBuffer.isView(request.scores) ? [request.scores.buffer as ArrayBuffer] : [];
}

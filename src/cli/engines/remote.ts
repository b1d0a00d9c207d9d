/** Works through a service. Files are read here, so that they mean the same as in this process. */
import { ApiError, Client, type ClientOptions, type Limits, type Problem } from "../../client/index.ts";
import type { Answer } from "../../problem/answer.ts";
import { countListed } from "../../problem/cells.ts";
import { parseOutline } from "../../problem/parse.ts";
import { EXIT, Failure } from "../exit.ts";
import type { Loaded } from "../input/problem.ts";
import { catchInterrupt, wasInterrupted } from "../interrupt.ts";
import type { Progress } from "../output/progress.ts";
import type { Engine, RequestOf, ResultOf, SolveFlags, TaskName } from "./engine.ts";
import { solveAsJob } from "./job.ts";

/** Beyond this, scores travel faster as bytes than as JSON. */
const MAX_DIRECT_CELLS = 250_000;
/** A direct call cannot be asked for its best so far, so it gets no longer than one would wait after Ctrl-C. */
const DIRECT_MS = 2000;

export function remoteEngine(options: ClientOptions, progress: Progress): Engine {
  const client = connect(options);
  /** A wrong address is reported at once; only a service that has been seen is waited for. */
  const greet = (): Promise<Limits> => client.limits({ retries: 0 });

  async function run<Name extends TaskName>(name: Name, request: RequestOf<Name>): Promise<ResultOf<Name>> {
    const { maxCells } = (await greet()).solve;
    const { scores = [] } = ("problem" in request ? request.problem : request) as Partial<Problem>;
    if (scores.length > maxCells) throw tooLarge(`${scores.length} cells are over the service's limit of ${maxCells}`);
    progress.searching();
    try {
      return (await client[name](request as never)) as ResultOf<Name>;
    } catch (error) {
      // The service's remedy is a job, which only solve can make.
      const needsJob = error instanceof ApiError && error.code === "too_large" && /\bjobs?\b/.test(error.message);
      throw needsJob ? tooLarge(error.message.split(";")[0]) : error;
    }
  }

  async function solve(loaded: Loaded, flags: SolveFlags): Promise<Answer> {
    if (flags.threads) throw new Failure(EXIT.badInput, "--threads is for this process; with --url, use --searchers");
    const { problem, pieces } = loaded;
    const parsed = parseOutline(problem);
    const { timeLimitMs = Infinity, slices, searchers } = parsed.options;
    const small =
      !pieces && (problem.cells ? countListed(problem.cells) : parsed.model.shape.cellCount) <= MAX_DIRECT_CELLS;
    const direct = small && !flags.job && !flags.keep && !slices && !searchers;
    await greet();
    const signal = catchInterrupt();
    const asJob = (): Promise<Answer | null> =>
      solveAsJob({ client, progress, signal, keep: flags.keep }, loaded, parsed);
    if (!direct) return (await asJob()) ?? nothingYet();

    progress.searching();
    const briefly = { ...parsed.options, timeLimitMs: Math.min(timeLimitMs, DIRECT_MS) };
    const first = await client.solve({ ...problem, options: briefly });
    if (first.stats.limit !== "time" || timeLimitMs <= DIRECT_MS) return first;
    // From here on there is an answer to print, whenever Ctrl-C comes.
    const unlessInterrupted = (error: unknown): Promise<null> | null =>
      wasInterrupted() ? null : Promise.reject(error);
    const second = wasInterrupted() ? null : await asJob().catch(unlessInterrupted);
    if (second && (second.gap ?? Infinity) <= (first.gap ?? Infinity)) return second;
    return { ...first, stats: { ...first.stats, limit: second?.stats.limit ?? "cancelled" } };
  }

  return { run, solve, replayCases: () => client.listReplayCases({ retries: 0 }) };
}

const tooLarge = (cause: string): Failure => new Failure(EXIT.badInput, `${cause}; leave out --url to run it here`);

function connect(options: ClientOptions): Client {
  if (!/^https?:\/\//i.test(String(options.url)) || !URL.canParse(String(options.url))) {
    throw new Failure(EXIT.badInput, "--url: expected an address such as http://127.0.0.1:8787");
  }
  try {
    return new Client(options);
  } catch (error) {
    throw new Failure(EXIT.badInput, (error as Error).message);
  }
}

function nothingYet(): never {
  throw new Failure(
    wasInterrupted() ? EXIT.interrupted : EXIT.service,
    "the job was cancelled before it had an answer",
  );
}

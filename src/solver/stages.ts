/**
 * Even uses and a fair worst case: the aims that come before the total (see `problem/levels.ts`).
 *
 * Each aim in turn has its best level found by bisection. A *probe* solves the plain model at a level until it has an
 * assembly, whose own level is then the one to beat, or a proof that there is none. A last solve at all the best levels
 * makes the total best. For runners-up the same is done again, passing over the assemblies that were found.
 *
 * Every probe narrows the range of levels, and every second one halves it, so the probes end.
 */
import { atLevels, levelOf, lowestLevel } from "../problem/levels.ts";
import { type Model, signOf } from "../problem/model.ts";
import { polishingWork } from "./heuristics/polish.ts";
import { isExhausted, isSame, offer } from "./proof/assemblies.ts";
import { Run, type Step } from "./run.ts";
import { type Assembly, initialState, type SolverState, type Stage, type Stages } from "./state/state.ts";

/** An approximation may spend this many times what it would without aims. */
const APPROXIMATIONS = 8;

/** The first probe is of the model as it is. If that has no assembly, its answer is the answer. */
export function startStages(state: SolverState): Stages {
  const current = { levels: [], state: initialState({ ...state.options, solutions: 1, gap: 0 }, state.goal) };
  return {
    current,
    settled: [],
    failed: -Infinity,
    lastFailed: false,
    best: null,
    found: [],
    first: null,
    proved: false,
  };
}

/** The stage that the answer reports on. */
export function reportedStage({ first, best, current }: Stages): Stage | null {
  return first ?? best ?? current;
}

/** One step of the stage in hand, by the solver's own `step`. True once the stages are over. */
export function* advanceStages(run: Run, stages: Stages, step: (run: Run) => Step): Step<boolean> {
  const { model, state, budget } = run;
  const { current } = stages;
  const isOpening = !stages.best && !stages.first;
  if (!current) return true;
  const plain = atLevels(model, current.levels);
  if (!plain) return nextStage(run, stages, null);
  current.state.tuples = state.tuples;
  const inner = new Run(plain, current.state, budget);
  if (!isOpening && budget.limit()) {
    state.limit = budget.limit();
    return true;
  }

  const before = { ...inner.state.counts };
  const wasSurveyed = inner.state.profile !== null;
  yield* step(inner);
  for (const name of ["rounds", "pivots", "nodes"] as const)
    state.counts[name] += inner.state.counts[name] - before[name];
  const { phase, infeasibility } = inner.state;
  if (phase !== "done") state.phase = phase;
  const isLast = stages.settled.length === model.aims.length;
  if (isLast && !wasSurveyed && stages.best) offer(inner, stages.best.assembly);

  const fresh = inner.state.assemblies.filter((assembly) => !stages.found.some((known) => isSame(known, assembly)));
  if (fresh.length > 0) stages.best = { ...current, assembly: fresh[0] };
  if (fresh.length > 0 && state.goal === "approximate") budget.restrict(APPROXIMATIONS * polishingWork(inner));
  if (isLast) return phase === "done" && collect(run, stages, inner, fresh);
  if (fresh.length > 0) return nextStage(run, stages, fresh[0]);
  if (phase !== "done" && (isOpening || phase !== "partial")) return false;
  if (!infeasibility && !isExhausted(inner)) state.limit = inner.state.limit ?? "precision";
  return !stages.best || nextStage(run, stages, null);
}

/** Takes the outcome of a probe, and starts the next solve. */
function nextStage({ model, state }: Run, stages: Stages, reached: Assembly | null): boolean {
  const { settled, best, current } = stages;
  if (!best) return true;
  stages.lastFailed = reached === null;
  if (!reached) stages.failed = current?.levels[settled.length] ?? -Infinity;
  for (let level = nextLevel(model, stages, best.assembly); ; level = nextLevel(model, stages, best.assembly)) {
    if (level !== null) return begin(stages, [...settled, level], probeState(state, stages));
    settled.push(levelOf(model, model.aims[settled.length], best.assembly));
    [stages.failed, stages.lastFailed] = [-Infinity, false];
    if (settled.length < model.aims.length) continue;
    const last = initialState(state.options, state.goal);
    return begin(stages, [...settled], { ...last, trace: stages.first ? null : state.trace && [] });
  }
}

function begin(stages: Stages, levels: readonly number[], state: SolverState): false {
  // Only its answer is still wanted of the solve that found the best.
  if (stages.best) stages.best.state.reduction = stages.best.state.proof = stages.best.state.draft = null;
  stages.current = { levels, state };
  return false;
}

/** One more assembly than have been found is sure to include a new one. */
function probeState({ options, goal }: SolverState, { found }: Stages): SolverState {
  return initialState({ ...options, gap: 0, solutions: found.length + 1 }, goal);
}

/** The level of the next aim to probe. Null when `best` has the best there is. */
function nextLevel(model: Model, { settled, failed, lastFailed }: Stages, best: Assembly): number | null {
  const aim = model.aims[settled.length];
  const level = levelOf(model, aim, best);
  if (level === -Infinity) return null;
  if (aim.kind !== "worst") {
    const lowest = lowestLevel(model, aim);
    if (level <= Math.max(lowest, failed + 1)) return null;
    return failed < lowest ? lowest : Math.floor((failed + level) / 2);
  }
  const better = justBelow(level);
  if (better <= failed) return null;
  const floor = failed > -Infinity ? failed : best.scores.reduce((low, s) => Math.min(low, signOf(model) * s), level);
  const middle = floor / 2 + level / 2;
  return lastFailed || !(middle > failed && middle < level) ? better : middle;
}

/** The next double down. */
function justBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += value > 0 ? -1n : 1n;
  return new Float64Array(bits.buffer)[0];
}

/** Takes the assemblies of a last solve. If more are wanted, they have worse levels, and the probes begin again. */
function collect({ state }: Run, stages: Stages, inner: Run, fresh: readonly Assembly[]): boolean {
  const wanted = state.options.solutions ?? 1;
  if (!stages.first) stages.proved = state.limit === null;
  state.limit ??= inner.state.limit;
  if (fresh.length === 0) return true;
  stages.first ??= stages.current;
  stages.found.push(...fresh.slice(0, wanted - stages.found.length));
  if (state.limit || stages.found.length >= wanted) return true;
  Object.assign(stages, { settled: [], failed: -Infinity, lastFailed: false, best: null });
  return begin(stages, [], probeState(state, stages));
}

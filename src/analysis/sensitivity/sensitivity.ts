/** Fallible scores (the report's Section VI). docs/sensitivity.md defines each figure. */

import type { Answer } from "../../problem/answer.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { atOnce, mapPaced, type Paced } from "../../problem/paced.ts";
import type { Parsed } from "../../problem/parse.ts";
import type { Host } from "../../solver/index.ts";
import type { SolverState } from "../../solver/state/state.ts";
import type { Allowance } from "../allowance.ts";
import { isFlow, placeOf, tidy } from "../cells.ts";
import { Box } from "./box.ts";
import { majorantsOf } from "./majorants.ts";
import { findPossibleOptimum } from "./near-zeros.ts";
import { type Adverse, Possibilities, solveAdverse } from "./possible.ts";
import { readFallible } from "./request.ts";
import { Rivals } from "./rivals.ts";
import { safeErrorByRanking, safeErrorByRatios } from "./safe-error.ts";
import { MAX_POSSIBLE_CELLS, type SensitivityReport } from "./schema.ts";

/** Relative: the two limits on the safe error are one when they are this close. */
const RATIO_TOLERANCE = 1e-9;
/** Of what is left of the limit, for each solve on the way to the possible optimum. */
const SOONER_SHARE = 0.3;

export function sensitivity(request: unknown, host: Host = {}): SensitivityReport {
  return atOnce(pacedSensitivity(request, host));
}

export function* pacedSensitivity(input: unknown, host: Host = {}): Paced<SensitivityReport> {
  const request = readFallible(input, host, "sensitivity");
  const { parsed, errorBound, allowance } = request;
  const box = new Box(request);
  const { answer, state } = yield* allowance.solve(parsed, { share: 0.4 });
  if (state.assemblies.length === 0 || !state.certificate) {
    const nothing = { stable: null, safeError: null, regret: null, groups: null, possibleCells: null };
    return { answer, ...nothing, possibleOptimum: null, advice: null, stats: allowance.effort() };
  }

  const uniform = typeof errorBound === "number";
  const x = box.countsOf(state.assemblies[0]);
  const rivals = new Rivals(box, x, uniform ? box.errors.map(() => box.power) : box.errors);
  const possible = new Possibilities(rivals, allowance);
  const optimal = answer.status === "optimal";
  if (optimal) possible.confirm(x);
  const { answer: deviates } = yield* allowance.solve(
    { ...parsed, options: { polish: false } },
    { goal: "approximate" },
  );
  const sooner = yield* findPossibleOptimum(request, SOONER_SHARE);
  if (sooner.possible) possible.confirm(box.countsOfGroups(sooner.groups));
  const majorants = yield* majorantsOf(box, x, box.errors, allowance.budget);
  const adverse = yield* mapPaced(majorants, (majorant) => solveAdverse(rivals, majorant));
  let regret = Math.min(...adverse.map(({ ceiling, outcome }) => ceiling - outcome.bound));
  let safe = optimal ? yield* safeError(rivals, allowance) : 0;

  const asked = uniform ? errorBound : 1;
  const isSafe = safe > 0 && safe >= asked;
  if (isSafe && safe > asked * (1 + RATIO_TOLERANCE) && rivals.yardstick.every((error) => error > 0))
    possible.confine([x]);
  else if (yield* explore(possible, rivals, adverse, state)) {
    regret = rivals.worst?.regret ?? 0;
    safe = optimal ? Math.max(safe, Math.min(asked, rivals.closest?.ratio ?? Infinity)) : 0;
  }

  const { worst, closest } = rivals;
  const atLeast = worst?.regret ?? 0;
  const atMost = isSafe || regret <= atLeast + rivals.tolerance ? atLeast : regret;
  if (optimal && atMost === 0) safe = Math.max(safe, asked);
  if (closest && safe >= closest.ratio * (1 - RATIO_TOLERANCE)) safe = closest.ratio;
  const findings = {
    stable: worst ? false : atMost === 0 || null,
    safeError: {
      atLeast: safe === Infinity ? null : safe,
      atMost: closest?.ratio ?? null,
      unit: uniform ? ("score" as const) : ("errorBound" as const),
      rival: closest && box.show(closest.counts),
    },
    regret: { atLeast: box.inScores(atLeast), atMost: box.inScores(atMost), rival: worst && box.show(worst.counts) },
  };
  const slots = [...x.keys()];
  return {
    answer,
    ...findings,
    groups: answer.groups.map((group, g) => ({ ...group, inEveryOptimum: possible.inEvery.get(slots[g]) ?? null })),
    possibleCells: listPossible(box, possible.confirmed),
    possibleOptimum: sooner.possible
      ? { total: Number(sooner.total), groups: sooner.groups, work: sooner.stats.work }
      : null,
    advice: advise(parsed, answer, deviates, findings),
    stats: allowance.effort(),
  };
}

function* safeError(rivals: Rivals, allowance: Allowance): Paced<number> {
  const [majorant] = yield* majorantsOf(rivals.box, rivals.x, rivals.yardstick, allowance.budget);
  const safe = majorant.fit === "loose" ? 0 : yield* safeErrorByRatios(rivals, majorant, allowance);
  const isSettled = majorant.fit === "exact" || safe >= (rivals.closest?.ratio ?? Infinity) * (1 - RATIO_TOLERANCE);
  return isSettled ? safe : Math.max(safe, yield* safeErrorByRanking(rivals, allowance));
}

/** Decides what it can of cells and groups. True when every possible optimum has been met. */
function* explore(possible: Possibilities, rivals: Rivals, adverse: Adverse[], given: SolverState): Paced<boolean> {
  const { box } = rivals;
  const screens = adverse.flatMap((one) => {
    const { state } = one.outcome;
    const losses = state.certificate && box.losses(state, state.certificate, one.costAt);
    return losses ? [{ one, losses: losses.at, gap: one.ceiling - losses.base }] : [];
  });
  for (const { one, losses, gap } of screens) possible.screen(losses, gap, Math.abs(one.ceiling) + gap);
  if (isFlow(box.model) && given.certificate) {
    // Two flows differ by cycles. One that brings a cell in must not cost more than the errors along it.
    const { at, base } = box.losses(given, given.certificate, (slot) => box.scores[slot]);
    const gap = rivals.cost - base * box.power + errorsOnCycle(box);
    possible.screen(
      at.map((loss) => loss * box.power),
      gap,
      Math.abs(rivals.cost) + gap,
    );
  }
  const [narrowest] = screens.sort((a, b) => a.gap - b.gap);
  if (!narrowest) return false;
  if (yield* possible.enumerate(narrowest.one)) return true;
  yield* possible.probe(narrowest.one, narrowest.losses);
  return false;
}

/** A simple cycle has at most two cells in each row, and in each column. */
function errorsOnCycle({ model: { shape }, members, errors }: Box): number {
  const largest = new Float64Array(shape.memberCount);
  for (let i = 0; i < members.length; i++) largest[members[i]] = Math.max(largest[members[i]], errors[i >> 1]);
  const sides = [largest.subarray(0, shape.starts[1]), largest.subarray(shape.starts[1])];
  return 2 * Math.min(...sides.map((side) => side.reduce((a, b) => a + b)));
}

function listPossible(box: Box, confirmed: ReadonlySet<number>): SensitivityReport["possibleCells"] {
  const open = box.live.filter((slot) => !confirmed.has(slot));
  const cells = [...[...confirmed].sort((a, b) => a - b), ...open].slice(0, MAX_POSSIBLE_CELLS).map((slot) => ({
    ...placeOf(box.model, box.cells[slot]),
    score: box.scores[slot],
    confirmed: confirmed.has(slot),
  }));
  return { count: confirmed.size + open.length, undecided: open.length, cells };
}

/**
 * The report's rule is deviates for large errors. Errors are large when they can cost as much as deviates give away.
 */
function advise(
  { model }: Parsed,
  answer: Answer,
  { total: deviatesTotal }: Answer,
  { stable, regret }: { stable: boolean | null; regret: { atLeast: number } },
): SensitivityReport["advice"] {
  const advice = (method: "exact" | "deviates", reason: string): SensitivityReport["advice"] => ({
    method,
    reason,
    deviatesTotal,
  });
  if (stable) return advice("exact", "The errors are small: whatever they are, the exact answer stays optimal.");
  if (deviatesTotal === null || answer.total === null)
    return advice("exact", "Deviates find no assembly for this problem.");
  const loss = (model.sense === "min" ? 1 : -1) * (deviatesTotal - answer.total);
  const [lost, risked] = [tidy(Math.max(0, loss), decimalPlaces([deviatesTotal, answer.total])), regret.atLeast].map(
    (figure) => Number(figure.toPrecision(10)),
  );
  if (risked > 0 && lost <= risked) {
    return advice(
      "deviates",
      `The errors are large: they can cost the exact answer ${risked}, and deviates give away only ${lost}.`,
    );
  }
  return advice(
    "exact",
    `Deviates give away ${lost}, and the errors were not found to cost the exact answer more than ${risked}.`,
  );
}

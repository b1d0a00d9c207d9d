/** Checks an answer, ours or anyone's, without solving anything. */

import { InputError } from "../../problem/errors.ts";
import { atLevels, lowestLevel } from "../../problem/levels.ts";
import { rowCount } from "../../problem/model.ts";
import { saturated, toDouble } from "../../problem/numbers.ts";
import { atOnce, type Paced } from "../../problem/paced.ts";
import { parseProblem } from "../../problem/parse.ts";
import { check } from "../../problem/schema.ts";
import type { Host } from "../../solver/index.ts";
import { FLOAT_TOLERANCE, ROUNDING, WHOLE_TOLERANCE } from "../../solver/proof/tolerances.ts";
import { Allowance } from "../allowance.ts";
import { under } from "../request.ts";
import { type Audit, Auditor, GROUP_WORK } from "./assembly.ts";
import { type Proved, provedFloor, readConstants } from "./bound.ts";
import { type Claim, type Finding, type Verdict, verifyRequestSchema } from "./schema.ts";

const MAX_FAULTS = 50;
const MAX_GROUPS = 200_000;
const ROW_WORK = 500;

interface Findings {
  readonly faults: Finding[];
  readonly unproved: Finding[];
}

export function verify(request: unknown, host: Host = {}): Verdict {
  return atOnce(pacedVerify(request, host));
}

export function* pacedVerify(request: unknown, host: Host = {}): Paced<Verdict> {
  const { problem, answer } = check(verifyRequestSchema, request, "request");
  const allowance = new Allowance(problem.options, host);
  // Which of equal assemblies a lottery or a start gives is no part of being right.
  const undrawn = { ...problem, start: null, options: { ...problem.options, lottery: false } };
  const parsed = under("problem", () => parseProblem(undrawn, host.limits));
  const assemblies = [answer, answer.partial, ...(answer.alternatives ?? [])];
  const listed = assemblies.reduce((sum, assembly) => sum + (assembly?.groups.length ?? 0), 0);
  const most = Math.max(MAX_GROUPS, 2 * parsed.model.shape.memberCount);
  if (listed > most) {
    throw new InputError("too_large", "answer", `${listed} groups are over the limit of ${most}; send fewer`);
  }
  const sign = parsed.model.sense === "min" ? 1 : -1;
  const constants = readConstants(parsed.model, answer);
  const auditor = new Auditor(parsed, problem.constraints);

  const offersNone = answer.groups.length === 0 && (answer.status === "infeasible" || answer.status === "unknown");
  const audit = offersNone ? null : yield* auditor.audit(answer, "answer");
  const feasible = audit && audit.breaches.length === 0;
  const { model } = parsed;
  // The best assembly has levels no worse than these, so a bound at them holds for it too.
  const narrowed = (feasible && atLevels(model, audit.levels)) || model;
  const proved = constants && (yield* provedFloor({ ...parsed, model: narrowed }, constants, allowance.budget, model));
  const open = model.aims.find((aim, a) => feasible && audit.levels[a] > lowestLevel(model, aim));
  const findings: Findings = { faults: audit ? [...audit.breaches, ...audit.misstatements] : [], unproved: [] };
  yield* checkOthers(answer, audit, findings, { auditor, allowance, sign, rows: rowCount(parsed.model) });

  const total = audit?.total ? saturated(toDouble(audit.total)) + 0 : null;
  const bound = proved ? sign * saturated(toDouble(proved.floor)) + 0 : null;
  const tolerance = toleranceOf(audit, proved);
  const gap = feasible && audit.total && proved ? audit.total.mul(sign).sub(proved.floor) : null;
  const proof: Verdict["proof"] | null = gap?.lte(0) ? "exact" : gap && toDouble(gap) <= tolerance ? "tolerance" : null;

  const { faults, unproved } = findings;
  const why = proved
    ? `The constants alone prove only ${bound}; the rest takes a search, which this check does not repeat.`
    : constants
      ? "A limit came before every cell was checked against the constants."
      : "There are no constants to prove it.";
  if (typeof answer.bound === "number") {
    const field = "answer.bound";
    if (feasible && total !== null && sign * (answer.bound - total) > tolerance) {
      faults.push({ field, message: `${answer.bound} is no bound, since this assembly totals ${total}` });
    } else if (!proof && (bound === null || sign * (answer.bound - bound) > tolerance)) {
      unproved.push({ field, message: `The bound is given as ${answer.bound}. ${why}` });
    }
  }
  const field = "answer.status";
  if (answer.status === "optimal" && open) {
    const aim = open.kind === "worst" ? "worst score" : `${open.kind} use of ${model.dimensionNames[open.dimension]}`;
    const total = proof ? "The constants prove that no assembly as fair has a better total." : why;
    unproved.unshift({
      field,
      message: `That the ${aim} is the best there is takes a search, which this check does not repeat. ${total}`,
    });
  } else if (answer.status === "optimal" && feasible && !proof) {
    unproved.unshift({ field, message: `The answer is called optimal. ${why}` });
  } else if (answer.status === "infeasible" && feasible) {
    faults.push({ field, message: "the problem is called infeasible, but these groups meet every condition" });
  } else if (answer.status === "infeasible") {
    unproved.unshift({ field, message: "The problem is called infeasible, and an answer holds no proof of that." });
  }

  const verdict = {
    valid: faults.length === 0,
    feasible,
    optimal: proof !== null && !open,
    ...(proof && !open && { proof }),
    total,
    exactTotal: audit?.total?.toFraction() ?? null,
    ...(model.aims.at(-1)?.kind === "worst" && { worst: worstAt(audit?.levels.at(-1), sign) }),
    bound,
    faults: faults.slice(0, MAX_FAULTS),
    unproved,
  };
  return { ...verdict, summary: summarise(verdict, faults.length) };
}

function worstAt(level: number | undefined, sign: number): number | null {
  return level === undefined || level === -Infinity ? null : sign * level + 0;
}

/** Absolute. Zero where totals go in steps that doubles can count. */
function toleranceOf(audit: Audit | null, proved: Proved | null): number {
  const magnitude = audit?.magnitude ?? 0;
  if (!proved) return WHOLE_TOLERANCE * magnitude;
  if (proved.step === null) return FLOAT_TOLERANCE * Math.max(magnitude, proved.smallest);
  return magnitude / proved.step <= Number.MAX_SAFE_INTEGER ? 0 : WHOLE_TOLERANCE * magnitude;
}

/** The partial assembly and the alternatives, which must be distinct and in order. */
function* checkOthers(
  { partial, alternatives = [] }: Claim,
  first: Audit | null,
  { faults, unproved }: Findings,
  { auditor, allowance, sign, rows }: { auditor: Auditor; allowance: Allowance; sign: number; rows: number },
): Paced {
  const record = (audit: Audit): Audit => {
    faults.push(...audit.breaches.slice(0, MAX_FAULTS), ...audit.misstatements.slice(0, MAX_FAULTS));
    return audit;
  };
  if (partial) record(yield* auditor.audit(partial, "answer.partial", true));
  const seen = new Set([first?.key]);
  let previous = first;
  for (const [a, alternative] of alternatives.entries()) {
    const field = `answer.alternatives[${a}]`;
    if (allowance.spent()) {
      unproved.push({ field, message: "A limit came before this and the later alternatives were checked." });
      return;
    }
    allowance.budget.spend(GROUP_WORK * alternative.groups.length + ROW_WORK * rows);
    const audit = record(yield* auditor.audit(alternative, field));
    const { key, total, magnitude, levels } = audit;
    const before = previous?.levels ?? levels;
    const differing = levels.findIndex((level, aim) => level !== before[aim]);
    const gain = total && previous?.total ? sign * toDouble(previous.total.sub(total)) : 0;
    if (seen.has(key)) faults.push({ field, message: "repeats an earlier assembly" });
    if (
      differing >= 0
        ? levels[differing] < before[differing]
        : gain > 4 * ROUNDING * magnitude * (alternative.groups.length + 1)
    ) {
      faults.push({ field, message: "is better than the assembly before it" });
    }
    seen.add(key);
    previous = audit;
  }
}

function summarise(verdict: Omit<Verdict, "summary">, faultCount: number): string {
  const { faults, unproved, total, bound, proof } = verdict;
  if (faultCount > 0) {
    const more = faultCount > 1 ? `, with ${faultCount - 1} more` : "";
    return `The answer is wrong at ${faults[0].field}${more}: ${faults[0].message}.`;
  }
  const assembly = verdict.feasible
    ? `The groups meet every condition and total ${total}.`
    : "The answer offers no assembly.";
  if (proof) return `${assembly} The constants prove that optimal${proof === "exact" ? "" : ", to within rounding"}.`;
  if (unproved.length > 0) return `${assembly} ${unproved[0].message}`;
  return bound === null ? assembly : `${assembly} The constants prove that no total is better than ${bound}.`;
}

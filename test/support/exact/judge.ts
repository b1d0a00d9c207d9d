// Holds every claim of an answer against the exact oracles. A fault is `{ kind, detail }`.
import { problemOracles, tourOracle } from "./oracles.ts";
import { abs, equals, exceeds, multiply, negate, parseFraction, spelt, subtract, toDouble, ZERO } from "./rational.ts";

/** Relative: the widest proof to tolerance, a little over the 2e-9 that is promised. */
const WIDEST_TOLERANCE = spelt(2.01e-9);
/** Relative to an assembly's magnitude: how far rounding may move its reported total. */
const TOTAL_ROUNDING = spelt(1e-14);
const LARGEST_WHOLE = spelt(Number.MAX_SAFE_INTEGER);

const fault = (kind, detail) => ({ kind, detail });

/** The path to the first NaN or infinity within `value`, or null. */
function notFiniteAt(value) {
  if (typeof value === "number") return Number.isFinite(value) ? null : ` is ${value}`;
  if (typeof value !== "object") return null;
  for (const key in value) {
    const rest = notFiniteAt(value[key]);
    if (rest !== null) return `.${key}${rest}`;
  }
  return null;
}

function widestTolerance({ scores }, magnitude) {
  const sizes = scores.filter((score) => score !== 0).map(Math.abs);
  const smallest = sizes.length > 0 ? spelt(Math.min(...sizes)) : ZERO;
  return multiply(WIDEST_TOLERANCE, exceeds(magnitude, smallest) ? magnitude : smallest);
}

/** How much worse `total` is than the best of rank `rank`. */
function excessOf({ sign, best }, total, rank) {
  const difference = subtract(total, best[rank]);
  return sign > 0 ? difference : negate(difference);
}

function assemblyFault(oracle, assembly, { flaw, total, magnitude }) {
  if (flaw) return fault("invalid assembly", flaw);
  if (assembly.exactTotal !== undefined && !equals(parseFraction(assembly.exactTotal), total)) {
    return fault("wrong total", `exactTotal is ${assembly.exactTotal}, not ${total.join("/")}`);
  }
  const nearest = toDouble(total);
  if (assembly.total === nearest) return null;
  const whole =
    oracle.scores.every(Number.isInteger) && total[0] % total[1] === 0n && !exceeds(magnitude, LARGEST_WHOLE);
  const mayRound = typeof assembly.total === "number" && !whole && Math.abs(nearest) < Number.MAX_VALUE;
  if (mayRound && !exceeds(abs(subtract(spelt(assembly.total), total)), multiply(TOTAL_ROUNDING, magnitude)))
    return null;
  return fault("wrong total", `the assembly totals ${nearest}, not ${assembly.total}`);
}

function proofFault(oracle, { total: reported, bound, gap, stats: { proof, tolerance } }, { total, magnitude }) {
  const excess = excessOf(oracle, total, 0);
  const stated = proof === "tolerance" && tolerance >= 0;
  if (proof !== "exact" && !stated) return fault("no proof stated", `proof ${proof}, tolerance ${tolerance}`);
  if (exceeds(excess, stated ? spelt(tolerance) : ZERO)) {
    const claim = stated ? `within ${tolerance}` : "exact";
    return fault("false optimal", `called ${claim}, but ${toDouble(oracle.best[0])} is better by ${toDouble(excess)}`);
  }
  if (stated && exceeds(spelt(tolerance), widestTolerance(oracle, magnitude))) {
    return fault("tolerance too wide", `${tolerance}, for a magnitude of ${toDouble(magnitude)}`);
  }
  return bound === reported && gap === 0 ? null : fault("optimal with a gap", `bound ${bound}, gap ${gap}`);
}

function boundFault({ sign, best }, { bound }) {
  const optimum = toDouble(best[0]);
  return bound !== null && sign * bound > sign * optimum ? fault("false bound", `${bound} passes ${optimum}`) : null;
}

function alternativesFault(oracle, answer) {
  const { alternatives = [] } = answer;
  const keyOf = ({ groups = [] }) => String(groups.map(({ at, count }) => `${at}x${count}`).sort());
  const distinct = new Set([answer, ...alternatives].map(keyOf)).size;
  if (distinct !== oracle.best.length || distinct !== 1 + alternatives.length) {
    return fault("wrong alternatives", `${distinct} distinct of ${1 + alternatives.length}, for ${oracle.best.length}`);
  }
  for (const [a, alternative] of alternatives.entries()) {
    const appraisal = oracle.appraise(alternative);
    const invalid = assemblyFault(oracle, alternative, appraisal);
    if (invalid) return invalid;
    const allowed = answer.stats.proof === "exact" ? ZERO : widestTolerance(oracle, appraisal.magnitude);
    const excess = excessOf(oracle, appraisal.total, a + 1);
    if (exceeds(excess, allowed)) return fault("wrong alternatives", `number ${a} is worse by ${toDouble(excess)}`);
  }
  return null;
}

/** False claims come before weak ones. An approximation must find an assembly, but need not prove anything. */
function answerFault(oracle, answer, mustProve) {
  const { status, stats } = answer;
  const unproved = fault("unproved", `${status}, at the limit ${stats.limit}`);
  if (oracle.best.length === 0) {
    if (status === "infeasible") return null;
    if (status === "unknown") return mustProve ? unproved : null;
    return fault("invalid assembly", `${status}, but there is no assembly`);
  }
  if (status === "infeasible") return fault("false infeasible", `${toDouble(oracle.best[0])} can be had`);
  if (status === "unknown") return boundFault(oracle, answer) ?? unproved;

  const appraisal = oracle.appraise(answer);
  const invalid = assemblyFault(oracle, answer, appraisal);
  if (status === "feasible") return invalid ?? boundFault(oracle, answer) ?? (mustProve ? unproved : null);
  const inexact = mustProve && oracle.plain && stats.proof !== "exact";
  return (
    invalid ??
    proofFault(oracle, answer, appraisal) ??
    alternativesFault(oracle, answer) ??
    (inexact ? fault("proof not exact", `tolerance ${stats.tolerance}, for whole or short scores`) : null)
  );
}

const oraclesOf = ({ call, input }) => (call === "solveTour" ? [tourOracle(input)] : problemOracles(input));

/** The double nearest to a case's optimum; null if it has no assembly. */
export function exactOptimum(testCase) {
  const [{ best }] = oraclesOf(testCase);
  return best.length > 0 ? toDouble(best[0]) : null;
}

/** The first fault of `answer` to a case, or null. */
export function faultOf(testCase, answer) {
  const path = notFiniteAt(answer);
  if (path !== null) return fault("not finite", `answer${path}`);
  const faults = [];
  for (const oracle of oraclesOf(testCase)) {
    faults.push(answerFault(oracle, answer, testCase.call !== "approximate"));
    if (faults.at(-1) === null) return null;
  }
  return faults[0];
}

function attempt(library, { call, input }) {
  try {
    return { answer: library[call](input) };
  } catch (error) {
    return { fault: fault(error.name === "InputError" ? "refused" : "threw", error.message) };
  }
}

/** Runs `library[call](input)`. Returns its `answer`, unless it threw, and its first `fault` or null. */
export function judge(library, testCase) {
  const outcome = attempt(library, testCase);
  return { ...outcome, fault: outcome.fault ?? faultOf(testCase, outcome.answer) };
}

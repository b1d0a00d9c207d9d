// Reads a wire problem straight from the contract. Like the rest of this folder, it shares no code with src.
import { readSides } from "./sides.ts";
import { flatten, isList, placeOf, sum } from "./tables.ts";

function sizesOf(problem) {
  const nested = [];
  for (let list = problem.scores; isList(list); list = list[0]) nested.push(list.length);
  const sizeOf = ({ size, members, frequencies, minimums }, d) =>
    size ?? members?.length ?? frequencies?.length ?? minimums?.length ?? nested[d];
  return problem.dimensions?.map(sizeOf) ?? nested;
}

/** Turns references into indexes. Nobody is -1. */
function readNames(problem) {
  const sizes = sizesOf(problem);
  const dimensions = sizes.map((_, d) => problem.dimensions?.[d] ?? {});
  const indexes = dimensions.map(({ members = [] }) => new Map(Array.from(members, (name, i) => [String(name), i])));
  const dimension = (ref) => (typeof ref === "number" ? ref : dimensions.findIndex(({ name }) => name === ref));
  const index = (d, ref) => (typeof ref === "string" ? indexes[d].get(ref) : (ref ?? -1));
  const locate = (party) => [dimension(party.dimension), index(dimension(party.dimension), party.member)];
  return { sizes, dimensions, dimension, locate, tuple: (at) => at.map((ref, d) => index(d, ref)) };
}

/** A member's use lies from `minimums` to `frequencies`: equal where `exact`, and up to Infinity where `unlimited`. */
function readMembers(problem, { sizes, dimensions, locate }) {
  const spread = (stated, d) => (isList(stated) ? Array.from(stated) : new Array(sizes[d]).fill(stated));
  const unlimited = dimensions.map(({ fill }) => fill === "any");
  const frequencies = dimensions.map((own, d) => spread(unlimited[d] ? Infinity : (own.frequencies ?? 1), d));
  const least = dimensions.map((own, d) => spread(own.minimums ?? 0, d));
  const divisible = frequencies.some((own) => own.some((frequency) => Math.floor(frequency) !== frequency));
  for (const [d, i] of (problem.unavailable ?? []).filter((bar) => !bar.with).map(locate)) {
    frequencies[d][i] = 0;
    least[d][i] = 0;
  }

  const totals = frequencies.map((own, d) => (unlimited[d] ? Infinity : sum(own)));
  const filled = problem.groups ?? Math.min(...totals);
  const hasNobody = problem.cells?.some(({ at }) => at.includes(null));
  const exact = dimensions.map(({ fill, minimums }, d) => {
    if (fill || minimums !== undefined) return fill === "exact";
    return hasNobody || Math.abs(totals[d] - filled) <= 1e-13 * filled;
  });
  const minimums = least.map((own, d) => (exact[d] ? frequencies[d] : own));
  return { frequencies, minimums, exact, unlimited, divisible };
}

function inOrder(a, b) {
  let d = 0;
  while (d < a.at.length - 1 && a.at[d] === b.at[d]) d++;
  return a.at[d] - b.at[d];
}

/**
 * `scoreAt(at)` is null for a forbidden cell. `eachCell(visit)` calls `visit(at, score)` on every allowed cell in
 * order, and may reuse `at`. With terms, `partsAt(at)` gives the `[weight, entry]` of each.
 */
function readScores(problem, { sizes, dimension, tuple }, sign) {
  const allowed = (score) => (score === null || Number.isNaN(score) || sign * score === Infinity ? null : score);
  if (problem.cells) {
    const cells = problem.cells.flatMap(({ at, score }) => (allowed(score) === null ? [] : [{ at: tuple(at), score }]));
    const scores = new Map(cells.sort(inOrder).map(({ at, score }) => [at.join(), score]));
    const eachCell = (visit) => {
      for (const { at, score } of cells) visit(at, score);
    };
    return { scoreAt: (at) => scores.get(at.join()) ?? null, eachCell };
  }

  const stated = problem.terms ?? [{ over: [...sizes.keys()], scores: problem.scores ?? [] }];
  const terms = stated.map(({ over, scores, weight = 1 }) => [over.map(dimension), flatten(scores), weight]);
  const scoreAt = (at) => {
    let score = 0;
    for (const [over, table, weight] of terms) {
      const entry = table[placeOf(sizes, over, at)] ?? null;
      if (entry === null) return null;
      score += weight * entry;
    }
    return allowed(score);
  };
  const eachCell = (visit) => {
    const at = sizes.map(() => 0);
    for (let d = 0; d >= 0; ) {
      const score = scoreAt(at);
      if (score !== null) visit(at, score);
      for (d = sizes.length - 1; d >= 0 && ++at[d] === sizes[d]; d--) at[d] = 0;
    }
  };
  const partsAt = (at) => terms.map(([over, table, weight]) => [weight, table[placeOf(sizes, over, at)]]);
  return { scoreAt, eachCell, partsAt };
}

/**
 * Besides the parts above, gives the problem as `rows`: the members by dimension, then the sides, each with `origin`,
 * `lower` and `upper`. `eachRow(at, visit)` calls `visit(row, amount)` for the rows that count a cell.
 */
export function formulate(problem) {
  const names = readNames(problem);
  const { sizes } = names;
  const sign = problem.sense === "min" ? 1 : -1;
  const members = readMembers(problem, names);
  const { sides, eachSide } = readSides(problem, names);

  const firstRows = sizes.map((_, d) => sum(sizes.slice(0, d)));
  const memberRows = members.frequencies.flatMap((own, d) =>
    own.map((upper, i) => ({ origin: `${d}:${i}`, lower: members.minimums[d][i], upper })),
  );
  const eachRow = (at, visit) => {
    for (let d = 0; d < at.length; d++) if (at[d] >= 0) visit(firstRows[d] + at[d], 1);
    if (sides.length > 0) eachSide(at, (side, weight) => visit(memberRows.length + side, weight));
  };
  const cap = problem.maxPerCell ?? Infinity;
  const rows = memberRows.concat(sides);
  return { sizes, sign, cap, sides, rows, firstRows, eachRow, ...members, ...readScores(problem, names, sign) };
}

/** The allowed cells of a small problem, each with the `[row, amount]` pairs that count it. */
export function columnsOf({ eachCell, eachRow }) {
  const columns = [];
  eachCell((at, score) => {
    const entries = [];
    eachRow(at, (row, amount) => entries.push([row, amount]));
    columns.push({ at: [...at], score, entries });
  });
  return columns;
}

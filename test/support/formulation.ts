// Reads a wire problem straight from the contract. Like the rest of this folder, it shares no code with src.

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function entry(table, sizes, at) {
  const value = isList(table[0])
    ? at.reduce((list, i) => list[i], table)
    : table[at.reduce((place, i, d) => place * sizes[d] + i, 0)];
  return Number.isNaN(value) ? null : value;
}

function sizesOf(problem) {
  const nested = [];
  for (let list = problem.scores; isList(list); list = list[0]) nested.push(list.length);
  return problem.dimensions?.map((d, i) => d.size ?? d.members?.length ?? d.frequencies?.length ?? nested[i]) ?? nested;
}

/** `sides` are in the order of the answer's multipliers, and carry its names. */
export function formulate(problem) {
  const sizes = sizesOf(problem);
  const dimensions = sizes.map((_, d) => problem.dimensions?.[d] ?? {});
  const dimension = (ref) => (typeof ref === "number" ? ref : dimensions.findIndex(({ name }) => name === ref));
  const index = (d, ref) => (typeof ref === "number" ? ref : dimensions[d].members.map(String).indexOf(ref));
  const locate = (party) => [dimension(party.dimension), index(dimension(party.dimension), party.member)];
  const key = (at) => at.map((ref, d) => index(d, ref)).join();

  const frequencies = sizes.map((size, d) => Array.from(dimensions[d].frequencies ?? new Array(size).fill(1)));
  const divisible = !frequencies.flat().every(Number.isInteger);
  const sides = (problem.constraints ?? []).map(({ where, cells, op, value }, c) => {
    const listed = cells && new Set(cells.map(key));
    return {
      origin: `constraints[${c}]`,
      counts: (at) => listed?.has(at.join()) ?? where.every((ref, d) => ref === null || index(d, ref) === at[d]),
      lower: op === "<=" ? 0 : value,
      upper: op === ">=" ? Infinity : value,
    };
  });
  (problem.unavailable ?? []).forEach((bar, u) => {
    const parties = [bar, ...(bar.with ?? [])].map(locate);
    const counts = (at) => parties.every(([d, i]) => at[d] === i);
    if (bar.with) sides.push({ origin: `unavailable[${u}]`, counts, lower: 0, upper: 0 });
    else frequencies[parties[0][0]][parties[0][1]] = 0;
  });
  const { groups } = problem;
  if (groups !== undefined) sides.push({ origin: "groups", counts: () => true, lower: groups, upper: groups });

  const totals = frequencies.map(sum);
  const filled = groups ?? Math.min(...totals);
  const exact = dimensions.map(({ fill }, d) =>
    fill ? fill === "exact" : Math.abs(totals[d] - filled) <= 1e-13 * filled,
  );

  const listed = problem.cells && new Map(problem.cells.map(({ at, score }) => [key(at), score]));
  const scoreAt = (at) => {
    if (listed) return listed.get(at.join()) ?? null;
    if (problem.scores) return entry(problem.scores, sizes, at);
    const parts = problem.terms.map(({ over, scores, weight = 1 }) => {
      const own = over.map(dimension);
      const value = entry(
        scores,
        own.map((d) => sizes[d]),
        own.map((d) => at[d]),
      );
      return value === null ? null : weight * value;
    });
    return parts.includes(null) ? null : sum(parts);
  };

  /** Calls `visit(at, score)` on every allowed cell; `at` is reused. */
  const eachCell = (visit) => {
    const at = sizes.map(() => 0);
    for (let d = 0; d >= 0; ) {
      const score = scoreAt(at);
      if (score !== null) visit(at, score);
      for (d = sizes.length - 1; d >= 0 && ++at[d] === sizes[d]; d--) at[d] = 0;
    }
  };
  const sign = problem.sense === "min" ? 1 : -1;
  return { sizes, frequencies, exact, divisible, sides, sign, cap: problem.maxPerCell ?? Infinity, scoreAt, eachCell };
}

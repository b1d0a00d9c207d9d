/** What whole counts alone say about a program's limits. */
import type { Program } from "../linear/program.ts";

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * A row totals a multiple of what its amounts have in common, so its limits move inward to such multiples; and a column
 * that only adds cannot take more than a whole number of times its amount. Null when that leaves a row no total.
 */
export function withWholeLimits(program: Program): Program | null {
  const { starts, rows, amounts } = program;
  if (!amounts) return program.lower.some((least, row) => least > program.upper[row]) ? null : program;
  const [divisors, signed] = [new Float64Array(program.upper.length), new Uint8Array(program.upper.length)];
  for (let e = 0; e < rows.length; e++) {
    if (divisors[rows[e]] !== 1) divisors[rows[e]] = greatestCommonDivisor(Math.abs(amounts[e]), divisors[rows[e]]);
    if (amounts[e] < 0) signed[rows[e]] = 1;
  }
  const down = (limit: number, row: number): number =>
    limit - (((limit % divisors[row]) + divisors[row]) % divisors[row] || 0);
  const [lower, upper] = [program.lower.map((limit, row) => 0 - down(-limit, row)), program.upper.map(down)];
  const ranges = program.ranges.map((given, j) => {
    let range = given;
    for (let e = starts[j]; e < starts[j + 1]; e++) {
      if (!signed[rows[e]] && range * amounts[e] > upper[rows[e]])
        range = Math.max(0, Math.floor(upper[rows[e]] / amounts[e]));
    }
    return range;
  });
  return lower.some((least, row) => least > upper[row]) ? null : { ...program, lower, upper, ranges };
}

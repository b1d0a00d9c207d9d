/**
 * How often plain scores would show a pattern by chance, if the numbers of the table were dealt out again. In a small
 * table that can be often, and then the pattern is worth a warning but no question.
 */
import type { Evidence } from "./evidence.ts";

/** Any line at an edge may stand out, in several ways, so each way has to be rare. */
const RARE_SCALE = 0.005;
/** Only a last line is tried, and for one sum. */
const RARE_SUM = 0.05;
/** A longer line, or a greater sum, shows no pattern by chance. */
const MAX_LENGTH = 20;
const MAX_SUM = 200;

const numbersOf = (evidence: Evidence, line: number): number[] =>
  [line, ...evidence.peers(line)].flatMap((own) => evidence.sample(own));

/** The chance that at least as many of `own` would pass the test, if they were drawn from `all`. */
function chanceOfAsMany(own: number[], all: number[], passes: (value: number) => boolean): number {
  const passing = all.filter(passes).length;
  let byHits = [1];
  for (let drawn = 0; drawn < own.length; drawn++) {
    const next: number[] = Array(drawn + 2).fill(0);
    for (const [hits, chance] of byHits.entries()) {
      const hit = (passing - hits) / (all.length - drawn);
      next[hits] += chance * (1 - hit);
      next[hits + 1] += chance * hit;
    }
    byHits = next;
  }
  return byHits.slice(own.filter(passes).length).reduce((sum, chance) => sum + chance, 0);
}

/** Whether scores are often as high as the line, as low, as whole and as fractional. */
export function mayStandOutByChance(evidence: Evidence, line: number): boolean {
  const own = evidence.sample(line);
  if (own.length > MAX_LENGTH) return false;
  // Order alone does not show how wide a gap is.
  if (evidence.liesApart(line, 1)) return false;
  const others = evidence.peers(line).flatMap((peer) => evidence.sample(peer));
  const isFarAbove = others.some(Boolean) && others.every((value) => 2 * Math.abs(value) < evidence.typical(line));
  const isFarBelow = own.some(Boolean) && others.every((value) => own.every((mine) => 2 * Math.abs(mine) < value));
  if (isFarAbove || isFarBelow) return false;
  const all = [...own, ...others];
  const bounds = [Math.min(...own), evidence.typical(line), Math.max(...own)];
  const tests = [
    Number.isInteger,
    (value: number) => !Number.isInteger(value),
    ...bounds.flatMap((bound) => [(value: number) => value >= bound, (value: number) => value <= bound]),
  ];
  return tests.every((passes) => chanceOfAsMany(own, all, passes) >= RARE_SCALE);
}

/** Whether scores often add up to what the line does. A place for nobody makes it less like a margin to begin with. */
export function mayAddUpByChance(evidence: Evidence, line: number): boolean {
  const own = evidence.sample(line);
  const total = own.reduce((sum, value) => sum + value, 0);
  if (own.length > MAX_LENGTH || total > MAX_SUM) return false;
  const all = numbersOf(evidence, line);
  const shares: number[] = Array(total + 1).fill(0);
  for (const value of all) if (Number.isInteger(value) && value >= 0 && value <= total) shares[value] += 1 / all.length;
  let bySum = [1];
  for (const _ of own) {
    const before = bySum;
    bySum = shares.map((_, sum) => before.reduce((p, chance, part) => p + chance * (shares[sum - part] ?? 0), 0));
  }
  return bySum[total] >= (own.includes(0) ? RARE_SCALE : RARE_SUM);
}

/** Whether scores often give a whole line one number, as this line has. Places that just suffice are no chance. */
export function mayRepeatByChance(evidence: Evidence, line: number): boolean {
  const own = evidence.sample(line);
  if (own[0] * own.length < 2 * evidence.unitsBeside(line)) return false;
  const isSame = (value: number): boolean => value === own[0];
  return own.length <= MAX_LENGTH && chanceOfAsMany(own, numbersOf(evidence, line), isSame) >= RARE_SCALE;
}

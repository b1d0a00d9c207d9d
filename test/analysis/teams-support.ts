/** Judges teams with no code of the product: by their definition, and by trying every split. */
import { expect } from "vitest";
import type { TeamsAnswer, TeamsRequest } from "../../src/index.ts";

export type Table = (number | null)[][];
export type Request = TeamsRequest & { scores: Table; together?: number[][]; apart?: number[][] };

export function symmetricTable(n: number, score: (a: number, b: number) => number | null): Table {
  const table: Table = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let a = 0; a < n; a++) for (let b = 0; b < a; b++) table[a][b] = table[b][a] = score(a, b);
  return table;
}

/** NaN for a team that breaks a rule. */
function scoreOf({ scores, together = [], apart = [] }: Request, team: readonly number[]): number {
  const held = (list: number[]): number => list.filter((member) => team.includes(member)).length;
  if (apart.some((list) => held(list) > 1) || together.some((list) => ![0, list.length].includes(held(list))))
    return NaN;
  return team
    .flatMap((a, i) => team.slice(0, i).map((b) => scores[a][b] ?? NaN))
    .reduce((sum, score) => sum + score, 0);
}

/** The best total of a request with a symmetric table; null when no split keeps the rules. */
export function bestByEnumeration(request: Request): number | null {
  const n = request.scores.length;
  const count = Math.ceil(n / request.size);
  const sign = request.sense === "min" ? 1 : -1;
  const known = new Map<number, number>();
  /** The least cost of `left` teams from the members in `rest`, a set of bits. */
  const least = (rest: number, left: number): number => {
    if (rest === 0 || left === 0) return rest === 0 && left === 0 ? 0 : Infinity;
    const key = rest * n + left;
    let best = known.get(key) ?? Infinity;
    const grow = (team: number[], others: number): void => {
      const cost = team.length < Math.floor(n / count) ? NaN : sign * scoreOf(request, team);
      if (!Number.isNaN(cost)) best = Math.min(best, cost + least(others, left - 1));
      for (let next = team[team.length - 1] + 1; next < n && team.length < Math.ceil(n / count); next++) {
        if (others & (1 << next)) grow([...team, next], others ^ (1 << next));
      }
    };
    if (!known.has(key)) grow([Math.log2(rest & -rest)], rest & (rest - 1));
    known.set(key, best);
    return best;
  };
  const best = least(2 ** n - 1, count);
  return best === Infinity ? null : sign * best + 0;
}

export function expectNear(found: number | null, wanted: number): void {
  expect(Math.abs((found ?? NaN) - wanted)).toBeLessThanOrEqual(1e-9 * Math.abs(wanted) + 1e-12);
}

/** Every member once, in teams of the right sizes that keep the rules and score what they say. */
export function expectValid(request: Request, { teams, total }: TeamsAnswer): void {
  const n = request.scores.length;
  const sizes = teams.map(({ at }) => at.length);
  expect(teams.flatMap(({ at }) => at).sort((a, b) => a - b)).toEqual([...request.scores.keys()]);
  expect(teams).toHaveLength(Math.ceil(n / request.size));
  expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
  for (const { at, score } of teams) expectNear(score, scoreOf(request, at));
  expectNear(
    total,
    teams.reduce((sum, { score }) => sum + score, 0),
  );
}

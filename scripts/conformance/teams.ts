/** The TSPLIB files whose best pairs are listed, read as they are and checked against their own coordinates. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formTeams, readTeams, type TeamsAnswer, type TeamsRequest } from "../../src/index.ts";
import { DATA, structuredInstances } from "../datasets.ts";

export interface PublishedPairs {
  readonly file: string;
  readonly optimum: number;
  readonly request: TeamsRequest;
}

export function publishedPairs(): PublishedPairs[] {
  const listed = structuredInstances().filter(({ format }) => format === "pairs");
  return listed.map(({ file: entry, optimum }) => {
    const [file] = entry.split(" ");
    const { read: _, ...request } = readTeams({ bytes: readFileSync(join(DATA, file)) }, { sense: "min", size: 2 });
    return { file, optimum, request };
  });
}

/** Each as a sentence; none if every one of `n` members is in one team of a right size, and the total adds up. */
export function faultsOfTeams(
  { teams, total }: TeamsAnswer,
  { n, size, score }: { n: number; size: number; score: (a: number, b: number) => number },
): string[] {
  const members = teams.flatMap(({ at }) => at).sort((a, b) => a - b);
  const count = Math.ceil(n / size);
  const pairs = teams.flatMap(({ at }) => at.flatMap((a, i) => at.slice(0, i).map((b) => score(a, b))));
  const sum = pairs.reduce((a, b) => a + b, 0);
  return [
    !(members.length === n && members.every((member, i) => member === i)) && "not every member is in one team",
    (teams.length !== count || teams.some(({ at }) => Math.abs(at.length - n / count) >= 1)) && "the sizes are wrong",
    !(Math.abs(sum - Number(total)) <= 1e-12 * Math.abs(sum)) && `the pairs add up to ${sum}, not ${total}`,
  ].filter((fault) => fault !== false);
}

export function checkPairs({ file, optimum, request }: PublishedPairs): string[] {
  const nodes = readFileSync(join(DATA, file), "utf8").matchAll(/^ *\d+ +(\S+) +(\S+)/gm);
  const points = Array.from(nodes, ([, x, y]) => [Number(x), Number(y)]);
  const score = (a: number, b: number): number =>
    Math.round(Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]));
  const answer = formTeams(request);
  const { status, total, bound } = answer;
  if (status !== "optimal" || total !== optimum) return [`${status}, total ${total}, bound ${bound}`];
  return faultsOfTeams(answer, { n: points.length, size: 2, score });
}

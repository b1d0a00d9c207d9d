/** Teams out of one list, under the page's rules. */
import { formTeams, type TeamsAnswer, type TeamsRequest } from "../../analysis/index.ts";
import { range } from "../format.ts";
import type { Work } from "../work/draft.ts";
import { positionOf } from "./apply-rules.ts";
import { type Chart, chartOf } from "./chart.ts";
import { listsOf, parseTeams } from "./read.ts";

export function teamsOf({ draft, rules, sense }: Work): { request: TeamsRequest; answer: TeamsAnswer; chart?: Chart } {
  const { read, ...given } = parseTeams(draft, sense, rules.teamSize);
  const lists = listsOf(read, [{ members: given.members }]);
  const [{ members }] = lists;
  const away = new Set(rules.absent.map((who) => positionOf(lists, who)));
  const present = range(members.length).filter((i) => !away.has(i));
  const ofPresent = <T>(all: ArrayLike<T>): T[] => present.map((i) => all[i]);
  const isHere = (name: string): boolean => !away.has(members.indexOf(name));
  const circles = (kind: "together" | "apart"): string[][] | undefined => {
    const pairs = rules.pairings
      .filter((own) => own.kind === kind)
      .map(({ a, b }) => [a, b].map((who) => positionOf(lists, who)));
    const named = [...(given[kind] ?? []), ...pairs].map((circle) =>
      circle.map((own) => (typeof own === "number" ? members[own] : own)).filter(isHere),
    );
    const kept = named.filter(({ length }) => length > 1);
    return kept.length > 0 ? kept : undefined;
  };
  const scores = given.scores as readonly ArrayLike<number | null>[] | undefined;
  const request = {
    ...given,
    members: ofPresent(members),
    ...(away.size > 0 &&
      scores && {
        scores: ofPresent(scores).map((row) => ofPresent(row).map((score) => (Number.isNaN(score) ? null : score))),
      }),
    ...(given.points && { points: ofPresent(given.points) }),
    together: circles("together"),
    apart: circles("apart"),
  };
  return { request, answer: formTeams(request), chart: chartOf(read, [request]) };
}

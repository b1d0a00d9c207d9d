/** An answer in tables and words. */
import type { Read } from "../../formats/index.ts";
import type { Answer, Group, LeftOver, Limit } from "../../problem/answer.ts";
import { NOBODY } from "../../problem/shape.ts";
import { duration, numeral, percent, shownCount } from "../../wording/numbers.ts";
import type { Table } from "./text.ts";

export const dimensionNames = ({ dimensions }: Read): string[] => dimensions.map(({ name }) => name);

/** The names of a group's members, with a dash for nobody. */
export function memberCells({ at, members }: Pick<Group, "at" | "members">): string[] {
  return members.map((name, d) => (at[d] === NOBODY ? "-" : name));
}

/** Counts are left out when all are 1. */
export function groupsTable(groups: readonly Group[], names: readonly string[], title?: string): Table {
  const counted = groups.some(({ count }) => count !== 1);
  return {
    title,
    header: [...names, ...(counted ? ["count"] : []), "score"],
    rows: groups.map(({ at, members, count, exact, score }) => [
      ...memberCells({ at, members }),
      ...(counted ? [shownCount({ count, exact })] : []),
      score,
    ]),
  };
}

function leftOverTable(members: readonly LeftOver[], names: readonly string[]): Table {
  const rows = members.map(({ dimension, name, count }) => [names[dimension], name, count]);
  return { title: "Left over:", header: ["list", "name", "count"], rows };
}

export function answerTables(answer: Answer, names: readonly string[]): Table[] {
  const { groups, unassigned, partial, alternatives = [], trace = [] } = answer;
  const most = partial?.proved ? "The most that can be formed" : "A partial plan";
  return [
    partial
      ? groupsTable(partial.groups, names, `${most}, with a total of ${numeral(partial.total)}:`)
      : groupsTable(groups, names),
    leftOverTable(partial?.unassigned ?? unassigned, names),
    ...alternatives.map((next, i) =>
      groupsTable(next.groups, names, `Solution ${i + 2}, total ${numeral(next.total)}:`),
    ),
    {
      title: "Transformations:",
      header: ["kind", "bound", "what it does"],
      rows: trace.map(({ kind, bound, description }) => [kind, bound, description]),
    },
  ];
}

const STOPS: Record<Limit, string> = {
  time: "The time limit came first; --time-limit raises it.",
  work: "The work limit came first.",
  gap: "The gap is as small as was asked.",
  size: "The combinations that a proof would have to search do not fit in memory.",
  precision: "Floating point is not precise enough to go on.",
  cancelled: "Interrupted.",
};

export function stopLines({ limit }: { readonly limit?: Limit }): string[] {
  return limit ? [STOPS[limit]] : [];
}

type Outcome = Pick<Answer, "status" | "reason" | "total" | "bound" | "gap"> &
  Partial<Pick<Answer, "efficiency" | "exactTotal" | "worst">> & {
    readonly stats: Pick<Answer["stats"], "proof" | "tolerance" | "elapsedMs">;
  };

export function outcomeLine(outcome: Outcome): string {
  const { status, reason, total, worst, exactTotal, bound, gap, efficiency, stats } = outcome;
  const sum = `${typeof worst === "number" ? `worst score ${numeral(worst)}, ` : ""}total ${numeral(total)}${exactTotal?.includes("/") ? ` (${exactTotal})` : ""}`;
  if (status === "infeasible") return `Infeasible: ${reason}`;
  if (status === "unknown")
    return `Unknown: nothing was found, and nothing ruled out; no total can beat ${numeral(bound)}.`;
  if (status === "optimal") {
    const within = stats.proof === "tolerance" && stats.tolerance ? ` to within ${stats.tolerance.toPrecision(1)}` : "";
    return `Optimal: ${sum}, proved${within}${stats.elapsedMs ? ` in ${duration(stats.elapsedMs / 1000)}` : ""}.`;
  }
  const rating = typeof efficiency === "number" ? `, efficiency ${percent(efficiency)}` : "";
  return `Feasible, not proved optimal: ${sum}; no total can beat ${numeral(bound)}, a gap of ${percent(gap)}${rating}.`;
}

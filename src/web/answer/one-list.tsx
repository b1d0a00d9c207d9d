/** The answers that come from one list: teams, and a round trip. */
import type { VNode } from "preact";
import type { Answer } from "../../problem/answer.ts";
import { RequestFold } from "../closer/request.tsx";
import type { Result } from "../engine/ask.ts";
import { capitalised, counted, number } from "../format.ts";
import { Notes, Panel } from "../parts/display.tsx";
import { Table } from "../parts/table.tsx";
import { Cards } from "./cards.tsx";
import { GroupMap } from "./charts.tsx";
import { SaveTable } from "./save.tsx";
import { LIMITS, totalLine, Verdict } from "./verdict.tsx";

type Standing = Pick<Answer, "status" | "reason" | "total" | "bound"> & { stats: Pick<Answer["stats"], "limit"> };

function Lead({ headline, answer }: { headline: string; answer: Standing }): VNode {
  const { total, reason, stats } = answer;
  return (
    <>
      <p class={total === null ? "headline short" : "headline"}>{total === null ? "No answer was found." : headline}</p>
      {reason && <p class="alert">{capitalised(reason)}</p>}
      <p>
        {totalLine(answer)} {stats.limit && LIMITS[stats.limit]}
      </p>
    </>
  );
}

export function TeamsPanel({ request, answer, chart }: Result<"teams">): VNode {
  const { teams, status, warnings } = answer;
  const rows = teams.flatMap(({ members, score }, t) => members.map((name) => [name, t + 1, score]));
  const cards = teams.map(({ members, score }, t) => ({
    name: `Team ${t + 1}`,
    remark: `score ${number(score, 6)}`,
    entries: members.map((text) => ({ text })),
  }));
  const aside = (
    <>
      <Verdict status={status} />
      {rows.length > 0 && <SaveTable page={{ name: "Teams", rows: [["name", "team", "team's score"], ...rows] }} />}
    </>
  );
  return (
    <>
      <Panel title="Answer" step={3} aside={aside}>
        <Lead headline={`All ${number(rows.length)} are in ${counted(teams.length, "team")}.`} answer={answer} />
        <Notes kind="warnings" notes={warnings} />
        <div class={chart && "columns"}>
          {rows.length > 0 && <Cards title="By team" cards={cards} />}
          {chart && (
            <GroupMap
              chart={chart}
              groups={teams.map(({ at }) => at.map((i) => chart.points[0][i]))}
              lists={[{ name: "Names", members: (request.members ?? []).map(String) }]}
            />
          )}
        </div>
      </Panel>
      <Panel title="Look closer">
        <RequestFold verb="teams" request={request} />
      </Panel>
    </>
  );
}

export function TourPanel({ request, answer }: Result<"tour">): VNode {
  const { tour, names = tour.map(String), status } = answer;
  const header = ["from", "to", "distance"];
  const legs = tour.map((from, leg) => {
    const next = (leg + 1) % tour.length;
    return [names[leg], names[next], request.distances[from][tour[next]]];
  });
  const aside = (
    <>
      <Verdict status={status} />
      {legs.length > 0 && <SaveTable page={{ name: "Trip", rows: [header, ...legs] }} />}
    </>
  );
  return (
    <>
      <Panel title="Answer" step={3} aside={aside}>
        <Lead headline={`A round trip through all ${counted(tour.length, "stop")}.`} answer={answer} />
        {legs.length > 0 && <Table title="Legs" names={2} header={header} rows={legs} pageRows={36} />}
      </Panel>
      <Panel title="Look closer">
        <RequestFold verb="tour" request={request} />
      </Panel>
    </>
  );
}

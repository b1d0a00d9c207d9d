/** The answer: who is left out and why, how good it is, and then each side's view of it. */
import type { VNode } from "preact";
import { answerToCsv } from "../../formats/answer-csv.ts";
import { ask } from "../engine/ask.ts";
import type { Outcome } from "../engine/outcome.ts";
import { listed, noun, number, score } from "../format.ts";
import { Fold, Notes, Panel } from "../parts/display.tsx";
import { Table } from "../parts/table.tsx";
import { isSingly } from "../rules/rules.ts";
import type { Action } from "../solve/order.ts";
import type { Run } from "../solve/use-run.ts";
import { inPlainWords } from "../table/words.ts";
import { Cards } from "./cards.tsx";
import { Bars, GroupMap, scoreBars } from "./charts.tsx";
import { GroupTable } from "./groups.tsx";
import { isNewSince, Moves, movesBetween } from "./moves.tsx";
import { Save } from "./save.tsx";
import { cardsOf, groupsOf, type Story, storyOf } from "./story.ts";
import { LIMITS, totalLine, Verdict } from "./verdict.tsx";

const PAGE_ROWS = 16;

function remarksOn({ answer }: Outcome, action: Action): string[] {
  const { status, stats, exactTotal, partial, worst } = answer;
  const isOpen = status === "feasible" || status === "unknown";
  return [
    totalLine(answer),
    typeof worst === "number" && `The worst score in it is ${score(worst)}.`,
    partial &&
      `Below is the most that ${partial.proved ? "can be done" : "was found"}, with a total of ${score(partial.total)}. It may fall short of least sizes and of pairs that must be together.`,
    stats.limit && LIMITS[stats.limit],
    stats.limit === "time" && action === "here" && "Run it as a job to search for longer.",
    isOpen && action === "approximate" && "This is an approximation. Solve to look for a proved best.",
    exactTotal?.includes("/") && `That is exactly ${exactTotal}.`,
  ].filter((remark) => typeof remark === "string");
}

export function AnswerPanel({ run, outcome, served }: { run: Run; outcome: Outcome; served: number }): VNode {
  const { answer, lists, problem, chart, tally } = outcome;
  const { status, reason, alternatives = [] } = answer;
  const groups = groupsOf(outcome);
  const names = lists.map(({ name }) => name);
  const story = storyOf(outcome, served);
  const isChanged = run.earlier && isNewSince(run.earlier);
  const moves = run.earlier && movesBetween(run.earlier, groups);
  const carded = lists.flatMap((list, d) => (isSingly(list) ? [] : [d]));
  const hasTable = carded.length < lists.length || lists.length > 2 || groups.some(({ count }) => count !== 1);
  const measure = outcome.read.distance ? "distance" : "score";
  const bars = groups.length > 0 && (
    <Bars
      title={`How many ${tally ? "got which choice" : `have which ${measure}`}`}
      bars={tally?.counts ?? scoreBars(groups, problem.sense)}
    />
  );
  const aside = (
    <>
      <Verdict status={status} />
      {groups.length > 0 && (
        <Save
          name="groups"
          csv={() => answerToCsv(answer.partial ?? answer, names)}
          xlsx={() => ask("answerBook", outcome)}
        />
      )}
    </>
  );
  return (
    <Panel title="Answer" step={3} aside={aside}>
      <div class="columns lead">
        <div class="stack tight">
          <p class={story.short.length > 0 || answer.total === null ? "headline short" : "headline"}>
            {story.headline}
          </p>
          {reason && <p class="alert">{reason}</p>}
          <Shortfall outcome={outcome} story={story} />
          <Notes kind="warnings" notes={answer.warnings.map(inPlainWords)} />
          <p>{remarksOn(outcome, run.order.action).join(" ")}</p>
          {chart && bars}
        </div>
        <div class="stack tight">
          {chart ? (
            <GroupMap
              chart={chart}
              groups={groups.map(({ at }) => at.map((i, d) => chart.points[d][i]))}
              lists={lists}
            />
          ) : (
            bars
          )}
          {moves && (
            <Fold
              startsOpen={moves.length <= 8}
              title={
                moves.length > 0
                  ? `${number(moves.length)} changed since the last answer`
                  : "The same as the last answer"
              }
            >
              {moves.length > 0 && <Moves title="Changes" name={names[0]} moves={moves} />}
            </Fold>
          )}
        </div>
      </div>
      {groups.length > 0 && (
        <div class={hasTable && carded.length > 0 ? "views beside" : "views"}>
          {hasTable && (
            <div class="stack tight">
              <h3>{carded.includes(0) ? "In full" : `By ${noun(names[0])}`}</h3>
              <GroupTable
                title="Groups"
                groups={groups}
                names={names}
                ranks={tally?.counts.map(([choice]) => choice)}
                measure={measure}
                pageRows={PAGE_ROWS}
                isChanged={isChanged}
              />
            </div>
          )}
          <div class="stack">
            {(served > 0 ? carded.toReversed() : carded).map((d) => (
              <Cards key={d} title={`By ${noun(names[d])}`} cards={cardsOf(outcome, d, isChanged)} />
            ))}
          </div>
        </div>
      )}
      {alternatives.map(({ total, groups }, a) => (
        <Fold key={a} title={`Answer ${a + 2}, with a total of ${number(total)}`}>
          <GroupTable title={`Answer ${a + 2}`} groups={groups} names={names} />
        </Fold>
      ))}
    </Panel>
  );
}

function Shortfall({
  outcome: { lists },
  story: { short, spare, scarcity },
}: {
  outcome: Outcome;
  story: Story;
}): VNode {
  const rows = short.map(({ dimension, name, count, why = "" }) => [
    isSingly(lists[dimension]) ? name : `${name}, short of ${number(count)}`,
    why,
  ]);
  return (
    <>
      {scarcity && <p>{scarcity}</p>}
      {rows.length > 0 && (
        <Table title="Left without a place" names={2} header={["who", "why"]} rows={rows} pageRows={6} />
      )}
      {spare.length > 0 && <p>Not used: {listed(spare.map(({ name }) => name))}.</p>}
    </>
  );
}

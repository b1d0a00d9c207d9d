/** Three further questions about a problem, each answered in the browser when it is asked. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { GroupTable, membersOf } from "../answer/groups.tsx";
import { Moves, movesBetween } from "../answer/moves.tsx";
import { totalLine } from "../answer/verdict.tsx";
import { ask, type Result } from "../engine/ask.ts";
import type { Outcome } from "../engine/outcome.ts";
import { listed, number } from "../format.ts";
import { Alert, Fold, Notes } from "../parts/display.tsx";
import { Button, FileButton, NumberField } from "../parts/fields.tsx";
import { Table } from "../parts/table.tsx";
import { useAsk } from "../parts/use-ask.ts";
import type { Loaded } from "../parts/use-load.ts";
import { hold } from "../work/draft.ts";

function Reply<T>({
  to: { value, fault, loading },
  children,
}: {
  to: Loaded<T>;
  children(value: T): ComponentChildren;
}): VNode {
  return (
    <div class="stack tight" aria-live="polite">
      <Alert fault={fault} />
      {loading && <p class="working">Working…</p>}
      {value && children(value)}
    </div>
  );
}

function steadiness({ stable, safeError, regret }: Result<"sensitivity">): string {
  const verdict =
    stable === null
      ? "It could not be settled whether errors of this size change the answer."
      : stable
        ? "The answer stays the best, whatever errors of this size there are."
        : `Errors of this size could make another answer better, by ${number(regret?.atMost, 6)} at most.`;
  if (safeError?.atMost === 0) return `${verdict} Another answer is already as good.`;
  return safeError?.atLeast ? `${verdict} It is safe against errors up to ${number(safeError.atLeast, 3)}.` : verdict;
}

export function SensitivityFold({ outcome: { problem, lists } }: { outcome: Outcome }): VNode {
  const [errorBound, setErrorBound] = useState<number>();
  const [reply, start] = useAsk<Result<"sensitivity">>();
  const names = lists.map(({ name }) => name);
  const certainty = (isSure: boolean | null): string =>
    isSure === null ? "undecided" : isSure ? "certain" : "open to change";
  return (
    <Fold title="What if the scores are a little off?">
      <div class="row">
        <NumberField label="Each score may be off by" placeholder="1" value={errorBound} onChange={setErrorBound} />
        <Button
          label="See what could change"
          onPress={() => start((signal) => ask("sensitivity", { problem, errorBound: errorBound ?? 1 }, signal))}
        />
      </div>
      <Reply to={reply}>
        {(report) =>
          report.groups ? (
            <>
              <p class="finding">{steadiness(report)}</p>
              <Table
                title="Certainty"
                names={names.length + 1}
                header={[...names, "this group is"]}
                rows={report.groups.map((group) => [...membersOf(group), certainty(group.inEveryOptimum)])}
              />
              {report.stable === false && report.regret?.rival && (
                <>
                  <h3>The answer that could overtake it</h3>
                  <Moves
                    title="The rival"
                    name={names[0]}
                    moves={movesBetween(report.answer.groups, report.regret.rival.groups)}
                  />
                </>
              )}
            </>
          ) : (
            <p>There is no full answer to judge.</p>
          )
        }
      </Reply>
    </Fold>
  );
}

export function CheckFold({ outcome }: { outcome: Outcome }): VNode {
  const [reply, start] = useAsk<Result<"check">>();
  const { answer, problem, lists } = outcome;
  const check = ([file]: File[]): void =>
    start(async (signal) => ask("check", { posed: outcome, file: await hold(file) }, signal));
  const judgement = ({ valid, feasible, total, optimal }: Result<"check">): string => {
    if (!valid || !feasible) return "That answer does not hold.";
    const kept = `It keeps every rule, and its total is ${number(total)}.`;
    if (optimal) return `${kept} Its own figures prove that none is better.`;
    if (total === null || answer.total === null) return kept;
    if (number(total) === number(answer.total)) return `${kept} That is the same as the answer above.`;
    const isWorse = total > answer.total === (problem.sense === "min");
    return `${kept} That is ${number(Math.abs(total - answer.total), 8)} ${isWorse ? "worse" : "better"} than the answer above.`;
  };
  return (
    <Fold title="Check an answer">
      <p>
        Check a plan of your own, or a download that you have changed. It needs columns headed{" "}
        {listed(lists.map(({ name }) => `“${name}”`))}.
      </p>
      <div class="row">
        <FileButton label="Choose an answer" onChoose={check} />
        {answer.total !== null && (
          <Button
            label="Check the answer above"
            onPress={() => start((signal) => ask("verify", { problem, answer }, signal))}
          />
        )}
      </div>
      <Reply to={reply}>
        {(verdict) => (
          <>
            <p class="finding">{judgement(verdict)}</p>
            <Notes kind="warnings" notes={verdict.faults.map(({ message }) => message)} />
          </>
        )}
      </Reply>
    </Fold>
  );
}

export function GroupingFold({ outcome: { problem, lists } }: { outcome: Outcome }): VNode {
  const [tolerance, setTolerance] = useState<number>();
  const [reply, start] = useAsk<Result<"grouping">>();
  const mergedIn = ({ classes }: Result<"grouping">): string[][] =>
    classes.flatMap((sets, d) =>
      sets
        .filter(({ length }) => length > 1)
        .map((set) => [lists[d].name, listed(set.map((i) => lists[d].members[i]))]),
    );
  return (
    <Fold title="Merge those who are alike">
      <p>Those with the same scores, or nearly, can be solved for as one. That makes a large problem smaller.</p>
      <div class="row">
        <NumberField label="Scores may differ by" placeholder="0" value={tolerance} onChange={setTolerance} />
        <Button
          label="Merge and solve"
          onPress={() => start((signal) => ask("grouping", { problem, tolerance: tolerance ?? 0 }, signal))}
        />
      </div>
      <Reply to={reply}>
        {(report) => (
          <>
            <p class="finding">
              {number(report.cells.before)} scores become {number(report.cells.after)}. {totalLine(report.answer)}{" "}
              {report.lossless ? "Merging loses nothing." : `Merging can cost ${number(report.errorBound)} at most.`}
            </p>
            {mergedIn(report).length > 0 && (
              <Table title="Merged" names={2} header={["list", "treated as one"]} rows={mergedIn(report)} />
            )}
            <GroupTable
              title="Groups after merging"
              groups={report.answer.groups}
              names={lists.map(({ name }) => name)}
            />
          </>
        )}
      </Reply>
    </Fold>
  );
}

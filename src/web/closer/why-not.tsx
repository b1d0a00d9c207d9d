/** What it would cost to put two together, and who would have to move. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Moves, movesBetween } from "../answer/moves.tsx";
import { ask } from "../engine/ask.ts";
import type { Outcome } from "../engine/outcome.ts";
import { number, range, score } from "../format.ts";
import { Alert, Panel } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import { useAsk } from "../parts/use-ask.ts";
import { Picker } from "../rules/picker.tsx";
import { type Pairing, type Who, withPairing } from "../rules/rules.ts";
import type { Work } from "../work/draft.ts";

interface WhyNotProps {
  work: Work;
  outcome: Outcome;
  isStale: boolean;
  onPin(pairing: Pairing): void;
}

interface Finding {
  readonly text: string;
  /** Present where it can be done. */
  readonly trial?: { readonly pairing: Pairing; readonly outcome: Outcome };
}

async function tryOut(work: Work, outcome: Outcome, pairing: Pairing, signal: AbortSignal): Promise<Finding> {
  const { a, b } = pairing;
  const { answer: now, lists, problem, read } = outcome;
  const at = [a, b].map(({ list, name }) => lists[list].members.indexOf(name));
  if (now.groups.some((group) => group.at[a.list] === at[0] && group.at[b.list] === at[1])) {
    return { text: `${a.name} is with ${b.name} already.` };
  }
  const away = [a, b].find(({ list }, w) => lists[list].most[at[w]] === 0);
  if (away) return { text: `${away.name} is absent, or has no places.` };
  if (lists.length === 2 && Number.isNaN(await ask("score", { problem, at }, signal))) {
    const cause =
      read.layout === "choices"
        ? `${a.name} did not choose ${b.name}`
        : `The table has no score for ${a.name} with ${b.name}`;
    return { text: `${cause}. Enter it in the table to allow it.` };
  }
  const tried = await ask(
    "solve",
    { work: { ...work, rules: withPairing(work.rules, pairing) }, near: now.groups },
    signal,
  );
  const { total, status, reason = "" } = tried.answer;
  if (total === null) {
    return {
      text:
        status === "infeasible"
          ? `It cannot be done within the other rules. ${reason}`
          : "No way was found in the time allowed.",
    };
  }
  const loss = (problem.sense === "min" ? 1 : -1) * (total - Number(now.total));
  const totals = `${score(total)} instead of ${score(now.total)}`;
  const cost =
    number(total) === number(now.total)
      ? `It would cost nothing: the total stays ${score(total)}.`
      : loss > 0
        ? `It would cost ${score(loss)}: the total would be ${totals}.`
        : `The total would be better, ${totals}, so what held it back is a rule or the time limit.`;
  const caveat = status === "optimal" ? "" : " A longer search might do better.";
  return { text: `${cost}${caveat} ${tried.tally?.line ?? ""}`, trial: { pairing, outcome: tried } };
}

export function WhyNot({ work, outcome, isStale, onPin }: WhyNotProps): VNode {
  const { lists, answer } = outcome;
  const [picked, setPicked] = useState<{ a?: Who; b?: Who }>({});
  const [{ value: finding, fault, loading }, start] = useAsk<Finding>();
  const pick = (change: typeof picked): void => {
    const { a, b } = { ...picked, ...change };
    setPicked({ a, b });
    start(a && b && ((signal) => tryOut(work, outcome, { kind: "together", a, b }, signal)));
  };
  const trial = finding?.trial;
  return (
    <Panel title="Why not?">
      <p>Pick two that are not together, to see what that would cost and who would have to move.</p>
      <div class="pair">
        <Picker label="Why not put" lists={lists} among={[0]} value={picked.a} onChange={(a) => pick({ a })} />
        <Picker
          label="Together with"
          lists={lists}
          among={range(lists.length - 1, 1)}
          value={picked.b}
          onChange={(b) => pick({ b })}
        />
      </div>
      <Alert fault={fault} />
      <p class={loading ? "working" : "finding"} aria-live="polite">
        {loading ? "Working…" : finding?.text}
      </p>
      {trial && (
        <>
          <Moves
            title="Who would move"
            name={lists[0].name}
            moves={movesBetween(answer.groups, trial.outcome.answer.groups)}
          />
          <div class="row middle">
            <Button label="Pin it and solve again" style="primary" onPress={() => onPin(trial.pairing)} />
            {isStale && <span class="quiet">Your later changes will count too.</span>}
          </div>
        </>
      )}
    </Panel>
  );
}

/** One job, from its table through its rules to its answer. */
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Group } from "../../problem/answer.ts";
import { Results } from "../answer/results.tsx";
import { ask } from "../engine/ask.ts";
import type { Reading } from "../engine/read.ts";
import { Alert, Panel } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import { useLoad } from "../parts/use-load.ts";
import { RulesForm } from "../rules/form.tsx";
import { type Pairing, withPairing } from "../rules/rules.ts";
import { type Fault, faultOf } from "../service.ts";
import { ReadingView } from "../table/reading.tsx";
import { Source } from "../table/source.tsx";
import { type Draft, type Goal, isEmpty } from "../work/draft.ts";
import { blankWork, withCapacities, withFiles } from "../work/sources.ts";
import { useWork } from "../work/use-work.ts";
import { Actions } from "./actions.tsx";
import { type Action, type Order, obstacleTo, settleAction } from "./order.ts";
import type { Recipe } from "./recipes.ts";
import { useRun } from "./use-run.ts";

const TYPING_PAUSE_MS = 120;

export interface Drop {
  readonly files: readonly File[];
  readonly areCapacities: boolean;
  taken(): void;
}

const readings = new WeakMap<Draft, Promise<Reading>>();

function readDraft(draft: Draft, goal: Goal): Promise<Reading> {
  const reading = readings.get(draft) ?? ask("read", { draft, goal });
  readings.set(draft, reading);
  reading.catch(() => readings.delete(draft));
  return reading;
}

async function readAfterPause(draft: Draft | undefined, goal: Goal, signal: AbortSignal): Promise<Reading | null> {
  if (!draft || isEmpty(draft)) return null;
  if (draft.files.length === 0) await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MS));
  signal.throwIfAborted();
  return readDraft(draft, goal);
}

export function Workbench({ recipe, drop }: { recipe: Recipe; drop: Drop | undefined }): VNode {
  const { id, title, about, goal = "groups" } = recipe;
  const desk = useWork(id, blankWork(recipe));
  const { work, change } = desk;
  const runner = useRun(`${id} answer`, work);
  const { run } = runner;
  const [obstacle, setObstacle] = useState<Fault>();
  const loaded = useLoad((signal) => readAfterPause(work?.draft, goal, signal), [work?.draft]);
  const reading = (work && !isEmpty(work.draft) && loaded.value) || undefined;
  const output = useRef<HTMLDivElement>(null);

  useEffect(() => setObstacle(undefined), [work]);
  useEffect(() => {
    if (!drop) return;
    change((before) =>
      drop.areCapacities ? withCapacities(before, drop.files) : withFiles(recipe, before, drop.files),
    );
    drop.taken();
  }, [drop]);
  const isNews = run !== undefined && !run.isRecalled && (run.job !== undefined || !run.busy);
  useEffect(() => {
    if (isNews) output.current?.scrollIntoView();
  }, [isNews, run?.serial]);

  const act = async (wanted: Action, near?: readonly Group[]): Promise<void> => {
    const latest = await desk.settled();
    try {
      const own = isEmpty(latest.draft) ? {} : await readDraft(latest.draft, goal);
      const sensed = { ...latest, sense: own.sense ?? latest.sense };
      const detail = obstacleTo(sensed, own, goal);
      setObstacle(detail ? { detail } : undefined);
      const order: Order = { action: settleAction(wanted, own, goal), work: sensed, lists: own.lists ?? [], near };
      if (!detail) runner.start(order);
    } catch (error) {
      setObstacle(faultOf(error));
    }
  };
  const pin = (pairing: Pairing): void => {
    change((before) => ({ ...before, rules: withPairing(before.rules, pairing) }));
    act("here", run?.outcome?.answer.groups);
  };
  const history = (
    <div class="row end">
      {desk.canUndo && <Button label="Undo" style="plain" onPress={desk.undo} />}
      {work && !isEmpty(work.draft) && (
        <Button label="Clear" style="plain" onPress={() => change(() => blankWork(recipe))} />
      )}
    </div>
  );
  return (
    <>
      <div class="intro">
        <a href="#solve" class="back">
          All jobs
        </a>
        <h1 tabIndex={-1}>{title}</h1>
        <p>{about}</p>
      </div>
      {work && (
        <div class="workbench">
          <Panel title="Your table" step={1} aside={history}>
            <Source recipe={recipe} work={work} change={change} />
            <Alert fault={desk.fault ?? loaded.fault} />
            {loaded.loading && !reading && !isEmpty(work.draft) && <p class="quiet working">Reading…</p>}
            {reading && <ReadingView recipe={recipe} reading={reading} work={work} change={change} />}
          </Panel>
          <Panel title="Rules" step={2}>
            <RulesForm recipe={recipe} reading={reading} work={work} change={change} />
            <Actions reading={reading} goal={goal} obstacle={obstacle} onAct={act} />
          </Panel>
        </div>
      )}
      <div ref={output} class="stack results">
        <Results
          recipe={recipe}
          run={run}
          isStale={work !== undefined && run?.order.work.revision !== work.revision}
          onCancel={runner.cancel}
          onPin={pin}
        />
      </div>
    </>
  );
}

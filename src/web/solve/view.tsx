/** From a table to its groups. */
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Sense } from "../../problem/schema.ts";
import { Results } from "../answer/results.tsx";
import { Segments } from "../parts/controls.tsx";
import { Alert, Panel } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { type Fault, faultOf } from "../service.ts";
import { type Draft, EMPTY_DRAFT, type Flags, isEmpty, type Reading } from "./draft.ts";
import type { Example } from "./examples.ts";
import { AllOptions } from "./options.tsx";
import { readDraft } from "./read.ts";
import { ReadingPanel } from "./reading.tsx";
import { Source } from "./source.tsx";
import { type Action, useRun } from "./use-run.ts";
import { Welcome } from "./welcome.tsx";

const TYPING_PAUSE_MS = 200;
const SENSES = [
  { value: "min", label: "Least, as for costs" },
  { value: "max", label: "Greatest, as for merit" },
] as const;

interface Entry {
  readonly draft: Draft;
  readonly sense?: Sense;
  readonly example?: Example;
  /** An example that has been edited holds the user's work too. */
  readonly isOwn?: boolean;
}

async function entryOf(example: Example): Promise<Entry> {
  const response = await fetch(`/examples/${example.file}`).catch(() => null);
  if (!response?.ok) throw new Error("The example could not be loaded. Try again.");
  const file = new File([await response.blob()], example.file);
  const table = example.file.endsWith(".csv") ? { text: await file.text() } : { files: [file] };
  return { draft: { ...EMPTY_DRAFT, ...table }, sense: example.sense, example };
}

/** Whether an edit has left a file, or any line of the text, as it was. */
function hasSameTable(before: Draft, after: Draft): boolean {
  const lines = new Set(before.text.split("\n"));
  return after.files.length > 0 || after.text.split("\n").some((line) => line !== "" && lines.has(line));
}

async function readAfterPause(draft: Draft, signal: AbortSignal): Promise<(Reading & { draft: Draft }) | null> {
  if (isEmpty(draft)) return null;
  await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MS));
  signal.throwIfAborted();
  return { ...(await readDraft(draft)), draft };
}

export function SolveView(): VNode {
  const [entry, setEntry] = useState<Entry>({ draft: EMPTY_DRAFT });
  /** The user's own entry, while an example has its place. */
  const [setAside, setSetAside] = useState<Entry>();
  const [fault, setFault] = useState<Fault>();
  const { run, start, cancel, clear } = useRun();
  const { draft, example } = entry;
  const { value: reading, loading } = useLoad((signal) => readAfterPause(draft, signal), [draft]);
  // The last reading stays in view until the next one comes, but its sense is not another file's.
  const carried = reading?.draft.files === draft.files ? reading.sense : undefined;
  const sense = carried ?? entry.sense;
  /** The entry, which a quick click on Solve must wait for when an example is still on its way. */
  const latest = useRef<Entry | Promise<Entry>>(entry);
  const output = useRef<HTMLDivElement>(null);

  const enter = (next: Entry): void => {
    latest.current = next;
    setEntry(next);
    setFault(undefined);
  };
  const replace = (next: Entry): void => {
    if (!run?.busy) clear();
    enter(next);
  };
  // What was set for an example, its sense above all, must not pass to the table that takes its place.
  const bring = (change: Partial<Draft>): void =>
    replace(
      example
        ? { draft: { ...EMPTY_DRAFT, capacities: draft.capacities, ...change } }
        : { ...entry, draft: { ...draft, ...change } },
    );
  const edit = (change: Partial<Draft>): void => {
    const edited = { ...draft, ...change };
    if (example && !hasSameTable(draft, edited)) bring(change);
    else enter({ ...entry, draft: edited, isOwn: true });
  };
  const pick = async (chosen: Example): Promise<void> => {
    const coming = entryOf(chosen).catch((error) => {
      setFault(faultOf(error));
      return entry;
    });
    latest.current = coming;
    const next = await coming;
    if (latest.current !== coming || next === entry) return;
    if ((!example || entry.isOwn) && !isEmpty(draft)) setSetAside(entry);
    replace(next);
  };
  const act = async (action: Action): Promise<void> => {
    const { draft, sense: chosen } = await latest.current;
    if (isEmpty(draft)) return setFault({ detail: "Paste a table, choose a file or try an example first." });
    const { read, criteria, sense = chosen } = await readDraft(draft);
    if (!read) return setFault({ detail: "The table cannot be read yet. “How it was read” says why." });
    if (!sense) return setFault({ detail: "Say whether the best total is the least or the greatest." });
    setFault(undefined);
    start({ action: criteria ? "compare" : action, draft, read, sense });
  };
  // Where the columns are stacked, the result would otherwise appear out of sight.
  const hasResult = Boolean(run && (run.job || !run.busy));
  useEffect(() => {
    const top = output.current?.getBoundingClientRect().top ?? 0;
    if (hasResult && (top < 0 || top > innerHeight * 0.7)) output.current?.scrollIntoView();
  }, [hasResult]);

  const flagProps = { flags: draft.flags, onChange: (flags: Flags) => edit({ flags }) };
  const isStale = run !== undefined && (run.order.draft !== draft || run.order.sense !== sense);
  const button = (action: Action, label: string, style?: string): VNode => (
    <button type="button" class={style} onClick={() => act(action)}>
      {label}
    </button>
  );
  return (
    <>
      <div class="intro">
        <h1>Form the best groups</h1>
        <p>Assignment and transportation in any number of dimensions, by the method of reduced matrices.</p>
      </div>
      <div class="workbench">
        <Panel
          title="Your table"
          aside={loading && draft.files.length > 0 && <span class="quiet working">Reading…</span>}
        >
          <Source draft={draft} example={example} onEdit={edit} onReplace={bring} onExample={pick} />
          {example && !entry.isOwn && setAside && (
            <button type="button" onClick={() => replace(setAside)}>
              Back to your own table
            </button>
          )}
          <Segments
            label={carried ? "The best total, as the file says, is the" : "The best total is the"}
            choices={SENSES.map((one) => ({ ...one, disabled: carried && carried !== one.value }))}
            value={sense}
            onChange={(chosen) => enter({ ...entry, sense: chosen })}
          />
          <AllOptions {...flagProps} />
          <div class="row actions">
            {button("solve", reading?.criteria ? "Compare criteria" : "Solve", "primary")}
            {!reading?.criteria && button("approximate", "Approximate")}
            {!reading?.criteria && button("job", "Run as a job")}
          </div>
          <Alert fault={fault} />
        </Panel>
        <div ref={output} class="stack">
          {reading && <ReadingPanel reading={reading} brief={run !== undefined && !isStale} {...flagProps} />}
          {!reading && !run && <Welcome />}
          <Results run={run} isStale={isStale} onCancel={cancel} />
        </div>
      </div>
    </>
  );
}

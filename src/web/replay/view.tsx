/** The runs of the 1956 report, on an emulated machine. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { reportedProgram } from "../../replay/methods.ts";
import type { ProgramName, ReplayCase, ReplayCases } from "../../replay/schema.ts";
import { Segments, Select } from "../parts/controls.tsx";
import { Alert, Notes, Panel } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { service } from "../service.ts";
import { Console } from "./console.tsx";
import { Decks } from "./decks.tsx";
import { Outcome, PROGRAM_NAMES, Times } from "./outcome.tsx";
import { type Setup, TRACE_LENGTH } from "./use-trace.ts";

const MACHINES = ["650", "704"] as const;
const FIRST_CASE = "650-3x4";

const setupOf = (listed: ReplayCase): Setup => ({
  case: listed.id,
  machine: listed.machines[0],
  program: reportedProgram(listed),
});

function caseLabel(listed: ReplayCase): string {
  const { table, row, sizes, sense, reportedMachine } = listed;
  const method = PROGRAM_NAMES[reportedProgram(listed)].toLowerCase();
  return `Table ${table}, row ${row}: ${sizes.join("×")}, ${sense}, ${method} on ${reportedMachine === "MIDAC" ? "MIDAC" : `the ${reportedMachine}`}`;
}

export function ReplayView({ apiKey }: { apiKey: string }): VNode {
  const { value: list, fault } = useLoad(() => service().listReplayCases(), []);
  return (
    <>
      <div class="intro">
        <h1>As it ran in 1956</h1>
        <p>The runs of Dwyer's report, as machine code on an emulated IBM 650 or IBM 704.</p>
      </div>
      <Alert fault={fault} />
      {list && <Replay list={list} apiKey={apiKey} />}
    </>
  );
}

function Replay({ list: { cases, notice }, apiKey }: { list: ReplayCases; apiKey: string }): VNode {
  const caseOf = (id: string): ReplayCase => cases.find((one) => one.id === id) ?? cases[0];
  const [setup, setSetup] = useState(() => setupOf(caseOf(FIRST_CASE)));
  const listed = caseOf(setup.case);
  const { value, fault, loading } = useLoad(
    async (signal) => {
      const request = { ...setup, listing: true, trace: { length: TRACE_LENGTH } };
      return { setup, run: await service().replay(request, { signal }) };
    },
    [setup, apiKey],
  );
  const notes = value?.setup === setup ? value.run.notes : listed.notes;
  const machines = MACHINES.map((name) => ({
    value: name,
    label: listed.machines.includes(name) ? `IBM ${name}` : `IBM ${name} (too small)`,
    disabled: !listed.machines.includes(name),
  }));
  const programs = Object.entries(PROGRAM_NAMES).map(([name, label]) => ({ value: name as ProgramName, label }));
  return (
    <>
      <Panel title="The run" aside={loading && <span class="quiet working">Running…</span>}>
        <div class="row">
          <Select
            label="Case"
            choices={cases.map((one) => ({ value: one.id, label: caseLabel(one) }))}
            value={setup.case}
            onChange={(id) => setSetup(setupOf(caseOf(id)))}
          />
          <Segments
            label="Machine"
            choices={machines}
            value={setup.machine}
            onChange={(machine) => setSetup({ ...setup, machine })}
          />
          <Segments
            label="Program"
            choices={programs}
            value={setup.program}
            onChange={(program) => setSetup({ ...setup, program })}
          />
        </div>
        <Notes notes={[...new Set([notice, ...notes])]} />
        <Alert fault={fault} />
      </Panel>
      {value && (
        <div key={JSON.stringify(value.setup)} class="stack" aria-busy={loading}>
          <Times run={value.run} />
          <Console {...value} />
          <div class="columns">
            <Decks run={value.run} />
            <Outcome run={value.run} />
          </div>
        </div>
      )}
    </>
  );
}

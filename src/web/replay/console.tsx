/** The operator's console: the lights after each instruction, and the keys that move through the run. */
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ReplayResponse } from "../../replay/schema.ts";
import { number } from "../format.ts";
import { Select } from "../parts/controls.tsx";
import { Alert } from "../parts/display.tsx";
import { Lights, type Register } from "./lights.tsx";
import { type Setup, useTrace } from "./use-trace.ts";

const SPEEDS = [2, 10, 50].map((value) => ({ value, label: `${value} a second` }));

const HOW_TO_READ = {
  650: "Each digit is in bi-quinary: the upper pair of lights says 0 or 5, and the column below adds 0 to 4.",
  704: "Each light is a bit. Under every three is their octal digit.",
} as const;

export function Console({ setup, run }: { setup: Setup; run: ReplayResponse }): VNode {
  const { machine, trace, instructions, loading } = run;
  const last = instructions - 1;
  const [wanted, setWanted] = useState(trace.first);
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(10);
  const { step, fault } = useTrace(setup, run, wanted);
  const hasArrived = step.instruction === wanted;

  useEffect(() => {
    if (!playing) return;
    if (wanted === last || fault) return setPlaying(false);
    const timer = hasArrived ? setTimeout(() => setWanted(wanted + 1), 1000 / speed) : undefined;
    return () => clearTimeout(timer);
  }, [playing, wanted, hasArrived, speed, fault]);

  const goTo = (instruction: number): void => {
    setPlaying(false);
    setWanted(Math.max(0, Math.min(last, instruction)));
  };
  const play = (): void => {
    if (wanted === last) setWanted(trace.first);
    setPlaying(!playing);
  };
  const key = (label: string, instruction: number): VNode => (
    <button type="button" onClick={() => goTo(instruction)}>
      {label}
    </button>
  );
  const notation = machine === "650" ? "decimal" : "octal";
  const registers: Register[] = [
    { name: "instruction", notation, description: "The word that was just executed." },
    { name: "location", notation, description: "Where that word lies." },
    ...trace.registers,
  ];
  const values = [step.word, step.location, ...step.registers];
  const stage =
    step.instruction === last ? "stopped" : step.instruction < (loading?.instructions ?? 0) ? "loading" : "";
  return (
    <section class={`panel console ibm-${machine}`} aria-label="Console">
      <header>
        <h2>IBM {machine} console</h2>
        <p class="readout" aria-live={playing ? "off" : "polite"}>
          <code>{step.text}</code>
          <span>
            instruction {number(step.instruction + 1)} of {number(instructions)}, at {step.seconds.toFixed(6)} s
            {stage && `, ${stage}`}
          </span>
        </p>
      </header>
      <input
        type="range"
        aria-label="Instruction"
        min={1}
        max={instructions}
        value={wanted + 1}
        onInput={(event) => goTo(event.currentTarget.valueAsNumber - 1)}
      />
      <div class="row">
        <button type="button" class="primary" onClick={play}>
          {playing ? "Pause" : "Play"}
        </button>
        {key("Back", wanted - 1)}
        {key("Step", wanted + 1)}
        {key("To the start", trace.first)}
        {key("To the end", last)}
        <Select<number> label="Speed" choices={SPEEDS} value={speed} onChange={setSpeed} />
      </div>
      <dl class="registers" aria-busy={!hasArrived}>
        {registers.map((register, r) => (
          <Lights key={register.name} register={register} value={values[r]} />
        ))}
      </dl>
      <Alert fault={fault} />
      <p class="quiet">{HOW_TO_READ[machine]}</p>
    </section>
  );
}

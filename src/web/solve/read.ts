/** The page's side of the reader in reader.ts, which is loaded when the first table comes. */
import type { Draft, Reading } from "./draft.ts";

const NOT_LOADED: Reading = { fault: { detail: "The table reader could not be loaded. Try again." } };

let reader: Worker | undefined;
const readings = new WeakMap<Draft, Promise<Reading>>();

export function readDraft(draft: Draft): Promise<Reading> {
  const reading = readings.get(draft) ?? ask(draft);
  readings.set(draft, reading);
  return reading;
}

function ask(draft: Draft): Promise<Reading> {
  reader ??= new Worker("/reader.js", { type: "module" });
  const worker = reader;
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    const fail = (): void => {
      reader = undefined;
      readings.delete(draft);
      resolve(NOT_LOADED);
    };
    worker.addEventListener("error", fail);
    port1.onmessage = ({ data }: MessageEvent<Reading>) => {
      worker.removeEventListener("error", fail);
      port1.close();
      resolve(data);
    };
    worker.postMessage(draft, [port2]);
  });
}

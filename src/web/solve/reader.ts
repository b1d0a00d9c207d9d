/**
 * A web worker that runs the service's own file readers, so that a reading shows before anything is sent, and a large
 * file does not stall the page. It answers each draft on the port that comes with it.
 */
import { type InputFile, parseFileOptions, readCriteria, readProblem } from "../../formats/index.ts";
import { InputError } from "../../problem/errors.ts";
import type { Sense } from "../../problem/schema.ts";
import type { Fault } from "../service.ts";
import { type Draft, type Reading, tablesOf, withoutCriteriaOptions } from "./draft.ts";

async function open(file: File): Promise<InputFile> {
  const contents = await file.arrayBuffer().catch(() => {
    throw new InputError("invalid_file", file.name, "it is a folder, or has changed or moved; choose the file again");
  });
  return { bytes: new Uint8Array(contents), name: file.name, contentType: file.type };
}

function faultOf(error: unknown): Fault {
  if (error instanceof InputError) return { code: error.code, detail: error.message, field: error.field };
  return { detail: `The table could not be read: ${error}` };
}

/** Readers insist on a sense, which the user may not have chosen yet. The stand-in never leaves this function. */
function beforeSense(read: (sense?: Sense) => Reading): Reading {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error.field !== "sense") throw error;
    return { ...read("min"), sense: undefined };
  }
}

async function readDraft(draft: Draft): Promise<Reading> {
  const tables = await Promise.all(tablesOf(draft).map(open));
  const extras = { capacities: await Promise.all(draft.capacities.map(open)) };
  const options = parseFileOptions(withoutCriteriaOptions(draft.flags));
  const asCriteria = (criteria: Fault): Reading =>
    beforeSense((sense) => {
      const { request, read } = readCriteria(tables, { ...options, sense }, extras);
      return { read, sense: request.sense, criteria };
    });
  const several = { detail: "Each file is a criterion. To solve for one, choose it alone." };
  try {
    return beforeSense((sense) => {
      const { problem, read } = readProblem(tables, { ...options, sense }, extras);
      return { read, sense: problem.sense };
    });
  } catch (error) {
    const fault = faultOf(error);
    try {
      return asCriteria(tables.length > 1 ? several : fault);
    } catch (second) {
      // Several files are criteria, unless they are lists of places.
      return {
        fault: tables.length > 1 && !/distance|coordinates|latitude/.test(fault.detail) ? faultOf(second) : fault,
      };
    }
  }
}

addEventListener("message", async ({ data, ports: [port] }: MessageEvent<Draft>) => {
  port.postMessage(await readDraft(data).catch((error): Reading => ({ fault: faultOf(error) })));
});

/** The optional Python peers. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pythonWith } from "../python.ts";
import { type Peer, TIME_LIMIT_MS } from "./measure.ts";

/** No peer, said aloud, when `module` is missing. `method` is a function of peers.py. */
export function pythonPeer(name: string, module: string, method: string): Peer[] {
  const python = pythonWith(name, module);
  if (!python) return [];
  const run: Peer["run"] = ({ dimensions, scores }) => {
    const frequencies = dimensions.map((own) => own.frequencies ?? new Array(own.size).fill(1));
    const doubles = new Uint8Array(Float64Array.from(scores).buffer);
    const input = Buffer.concat([Buffer.from(`${JSON.stringify(frequencies)}\n`), doubles]);
    const script = [join(import.meta.dirname, "peers.py"), method, String(TIME_LIMIT_MS / 1000)];
    // HiGHS sometimes prints a line of its own first.
    return JSON.parse(execFileSync(python, script, { input, encoding: "utf8" }).match(/^\{.*\}$/m)?.[0] ?? "");
  };
  return [{ name, run }];
}

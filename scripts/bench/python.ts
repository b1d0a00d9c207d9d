/** The optional Python peers. Each is looked for in PYTHON, then python3, then the system's own python3. */
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Peer, TIME_LIMIT_MS } from "./measure.ts";

const INTERPRETERS = [process.env.PYTHON, "python3", "/usr/bin/python3"].filter((path) => path !== undefined);

/** No peer, said aloud, when `module` is missing. `method` is a function of peers.py. */
export function pythonPeer(name: string, module: string, method: string): Peer[] {
  for (const python of INTERPRETERS) {
    const probe = spawnSync(python, ["-c", `import ${module}; print(${module}.__version__)`], { encoding: "utf8" });
    if (probe.status !== 0) continue;
    console.log(`${name}: ${module} ${probe.stdout.trim()}`);
    const run: Peer["run"] = ({ dimensions, scores }) => {
      const frequencies = dimensions.map((own) => own.frequencies ?? new Array(own.size).fill(1));
      const input = Buffer.concat([Buffer.from(`${JSON.stringify(frequencies)}\n`), new Uint8Array(scores.buffer)]);
      const script = [join(import.meta.dirname, "peers.py"), method, String(TIME_LIMIT_MS / 1000)];
      // HiGHS sometimes prints a line of its own first.
      return JSON.parse(execFileSync(python, script, { input, encoding: "utf8" }).match(/^\{.*\}$/m)?.[0] ?? "");
    };
    return [{ name, run }];
  }
  console.log(`Skipped: ${name}, since no Python here has the module ${module}.`);
  return [];
}

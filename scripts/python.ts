/** Finds a Python that has a module: in PYTHON, then python3, then the system's own python3. */
import { spawnSync } from "node:child_process";

const INTERPRETERS = [process.env.PYTHON, "python3", "/usr/bin/python3"].filter((path) => path !== undefined);

/** Null, said aloud, when there is none. `name` is what it is wanted for. */
export function pythonWith(name: string, module: string): string | null {
  for (const python of INTERPRETERS) {
    const probe = spawnSync(python, ["-c", `import ${module}; print(${module}.__version__)`], { encoding: "utf8" });
    if (probe.status !== 0) continue;
    console.log(`${name}: ${module} ${probe.stdout.trim()}`);
    return python;
  }
  console.log(`Skipped: ${name}, since no Python here has the module ${module}.`);
  return null;
}

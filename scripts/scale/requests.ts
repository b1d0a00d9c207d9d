/** The peak memory of the isolate under each load, on a server of its own. */
import { startServer } from "../server.ts";
import { Jobs } from "./jobs.ts";
import { LOADS } from "./loads.ts";
import { PAUSE_AT_PEAKS, watchMemory } from "./memory.ts";

const MIB = 2 ** 20;
const MAX_PEAK_BYTES = 110 * MIB;

/** Returns whether all kept within the target. */
export async function measureRequests(names: readonly string[]): Promise<boolean> {
  let isWithin = true;
  for (const name of names) {
    const server = await startServer({ inspect: true, prelude: PAUSE_AT_PEAKS });
    try {
      const stopWatching = await watchMemory(server.inspectorUrl ?? "", { atPeaks: true });
      await LOADS[name](server.url);
      const heapBytes = await stopWatching();
      // The kernels' memory never shrinks, so any job shows the most that it has been.
      const jobs = new Jobs(server.url);
      const { id } = await jobs.call("POST", "", JSON.stringify({ sense: "min", scores: [[1]] }));
      const { kernelBytes } = (await jobs.follow(id)).usage;
      const [peak, kernels] = [heapBytes + kernelBytes, kernelBytes].map((bytes) => (bytes / MIB).toFixed(0));
      const fits = heapBytes + kernelBytes < MAX_PEAK_BYTES;
      console.log(
        `${name.padEnd(20)} ${peak.padStart(4)} MiB, ${kernels} of them WebAssembly${fits ? "" : "  MISSED"}`,
      );
      isWithin &&= fits;
    } finally {
      await server.stop();
    }
  }
  return isWithin;
}

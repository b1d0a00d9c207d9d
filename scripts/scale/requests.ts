/** The peak memory of the isolate under each load, on a server of its own. */
import { startServer } from "../server.ts";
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
      const peakBytes = await stopWatching();
      const fits = peakBytes < MAX_PEAK_BYTES;
      console.log(`${name.padEnd(20)} ${(peakBytes / MIB).toFixed(0).padStart(4)} MiB${fits ? "" : "  MISSED"}`);
      isWithin &&= fits;
    } finally {
      await server.stop();
    }
  }
  return isWithin;
}

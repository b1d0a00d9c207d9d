/**
 * Watches the live memory of the Worker's isolate through the V8 inspector. The inspector is heard only between tasks,
 * so what one synchronous piece of work allocates and drops again is not seen.
 */
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

const SAMPLE_EVERY_MS = 150;

/**
 * Ending a heap sampling collects the garbage there and then. `HeapProfiler.collectGarbage` does not: workerd puts it off
 * until the next request. Array buffers are freed in the background, and a second collection waits for that.
 */
const COLLECT = ["HeapProfiler.startSampling", "HeapProfiler.stopSampling"];
const SAMPLE = [...COLLECT, ...COLLECT, "Runtime.getHeapUsage"];

interface HeapUsage {
  usedSize: number;
  backingStorageSize: number;
}

/** Returns the function that ends the watch and gives the most bytes seen: heap and array buffers, without WebAssembly. */
export async function watchMemory(inspectorUrl: string): Promise<() => Promise<number>> {
  const socket = new WebSocket(inspectorUrl);
  await once(socket, "open");
  let sent = 0;
  const sample = (): Promise<HeapUsage> =>
    new Promise((resolve, reject) => {
      socket.onclose = () => reject(new Error("The inspector closed the connection"));
      socket.onmessage = ({ data }) => {
        const { id, result, error } = JSON.parse(data);
        if (error) reject(new Error(`The inspector says: ${error.message}`));
        else if (id === sent) resolve(result);
      };
      for (const method of SAMPLE) socket.send(JSON.stringify({ id: ++sent, method }));
    });

  let watching = true;
  const watch = async (): Promise<number> => {
    let most = 0;
    while (watching) {
      const { usedSize, backingStorageSize } = await sample();
      most = Math.max(most, usedSize + backingStorageSize);
      await sleep(SAMPLE_EVERY_MS);
    }
    socket.close();
    return most;
  };
  const peak = watch();
  // A failure is reported to whoever ends the watch; if the run itself has failed, nobody does.
  peak.catch(() => {});
  return () => {
    watching = false;
    return peak;
  };
}

/** Watches the memory of the Worker's isolate through the V8 inspector. */
import { setTimeout as sleep } from "node:timers/promises";

/** Each sample follows a full collection, so that it counts only what is live. */
const SAMPLE_EVERY_MS = 100;

interface HeapUsage {
  usedSize: number;
  backingStorageSize: number;
}

/** Returns the function that ends the watch, and gives the most bytes seen: heap and array buffers, without WebAssembly. */
export async function watchMemory(inspectorUrl: string): Promise<() => Promise<number>> {
  const socket = new WebSocket(inspectorUrl);
  await new Promise((resolve, reject) => {
    socket.onopen = resolve;
    socket.onerror = () => reject(new Error("The inspector refused the connection"));
  });
  let calls = 0;
  const call = <T>(method: string): Promise<T> =>
    new Promise((resolve, reject) => {
      const id = ++calls;
      socket.onmessage = ({ data }) => {
        const message = JSON.parse(data);
        if (message.id !== id) return;
        if (message.error) reject(new Error(`${method}: ${message.error.message}`));
        else resolve(message.result);
      };
      socket.send(JSON.stringify({ id, method }));
    });

  let watching = true;
  const peak = (async () => {
    let most = 0;
    while (watching) {
      await call("HeapProfiler.collectGarbage");
      const { usedSize, backingStorageSize } = await call<HeapUsage>("Runtime.getHeapUsage");
      most = Math.max(most, usedSize + backingStorageSize);
      await sleep(SAMPLE_EVERY_MS);
    }
    socket.close();
    return most;
  })();
  return () => {
    watching = false;
    return peak;
  };
}

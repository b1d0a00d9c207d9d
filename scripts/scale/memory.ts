/**
 * Watches the live memory of the Worker's isolate through the V8 inspector. The inspector is heard only between tasks,
 * so what one synchronous piece of work allocates and drops again is seen only with `PAUSE_AT_PEAKS`.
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

/**
 * A prelude for the server: it stops for a sample wherever much has just been allocated, a few times a second at most.
 * The inspector does not count WebAssembly's memories, so each is given an array buffer of its size, which lives as long.
 */
export const PAUSE_AT_PEAKS = `{
  let lastPause = 0;
  const seen = (result, bytes) => {
    if (bytes < 2 ** 20 || (bytes < 2 ** 22 && Date.now() - lastPause < 100)) return result;
    debugger;
    lastPause = Date.now();
    return result;
  };
  const watch = (owner, name, bytesOf) => {
    owner[name] = new Proxy(owner[name], {
      apply(target, self, given) {
        const result = Reflect.apply(target, self, given);
        return seen(result, bytesOf(result, given));
      },
      construct(target, given) {
        const result = new target(...given);
        return seen(result, given[0] instanceof ArrayBuffer ? 0 : result.byteLength);
      },
    });
  };
  for (const type of ["Uint8Array", "Int32Array", "Float32Array", "Float64Array"]) watch(globalThis, type);
  const buffer = Object.getOwnPropertyDescriptor(WebAssembly.Memory.prototype, "buffer").get;
  const twins = new WeakMap();
  Object.defineProperty(WebAssembly.Memory.prototype, "buffer", {
    get() {
      const own = buffer.call(this);
      if (twins.get(this)?.byteLength === own.byteLength) return own;
      twins.set(this, new ArrayBuffer(own.byteLength));
      return seen(own, own.byteLength);
    },
  });
  watch(JSON, "parse", (_, [text]) => text.length);
  watch(JSON, "stringify", (text) => text?.length ?? 0);
  watch(Object, "fromEntries", (object) => ((object.cells ?? object.scores ?? object.problem) ? 2 ** 22 : 0));
  watch(Response, "json", () => 2 ** 22);
}`;

/** Returns the function that ends the watch and gives the most bytes seen: heap and array buffers. */
export async function watchMemory(
  inspectorUrl: string,
  { atPeaks = false }: { atPeaks?: boolean } = {},
): Promise<() => Promise<number>> {
  const socket = new WebSocket(inspectorUrl);
  await once(socket, "open");
  const awaited = new Map<number, PromiseWithResolvers<HeapUsage>>();
  const ask = (method: string): Promise<HeapUsage> => {
    const reply = Promise.withResolvers<HeapUsage>();
    socket.send(JSON.stringify({ id: awaited.set(awaited.size, reply).size - 1, method }));
    return reply.promise;
  };
  let most = 0;
  const sample = async (): Promise<void> => {
    const { usedSize, backingStorageSize } = (await Promise.all(SAMPLE.map(ask)))[SAMPLE.length - 1];
    most = Math.max(most, usedSize + backingStorageSize);
  };
  const failure = Promise.withResolvers<never>();
  socket.onclose = () => failure.reject(new Error("The inspector closed the connection"));
  socket.onmessage = ({ data }) => {
    const { id, method, result, error } = JSON.parse(data);
    if (error) failure.reject(new Error(`The inspector says: ${error.message}`));
    else if (method === "Debugger.paused") sample().then(() => ask("Debugger.resume"));
    else awaited.get(id)?.resolve(result);
  };
  if (atPeaks) await Promise.race([ask("Debugger.enable"), failure.promise]);

  let watching = true;
  const watch = async (): Promise<number> => {
    while (watching) {
      await sample();
      await sleep(SAMPLE_EVERY_MS);
    }
    socket.close();
    return most;
  };
  const peak = Promise.race([watch(), failure.promise]);
  // A failure is reported to whoever ends the watch; if the run itself has failed, nobody does.
  peak.catch(() => {});
  return () => {
    watching = false;
    return peak;
  };
}

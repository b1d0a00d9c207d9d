/** The page's side of engine.ts. A worker does one task at a time, so that ending it ends just that task. */
import type { Fault } from "../service.ts";
import type { Tasks } from "./tasks.ts";

const NOT_LOADED = "The solver could not be loaded. Check the connection, and try again.";
const MAX_IDLE = 2;

const idle: Worker[] = [];
const start = (): Worker => new Worker("/engine.js", { type: "module" });

export type Result<T extends keyof Tasks> = ReturnType<Tasks[T]>;

export function ask<T extends keyof Tasks>(
  task: T,
  input: Parameters<Tasks[T]>[0],
  signal?: AbortSignal,
): Promise<Result<T>> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const worker = idle.pop() ?? start();
    const { port1, port2 } = new MessageChannel();
    const end = (reason: unknown): void => {
      worker.terminate();
      reject(reason);
    };
    const abort = (): void => end(signal?.reason);
    signal?.addEventListener("abort", abort);
    worker.onerror = () => end(new Error(NOT_LOADED));
    port1.onmessage = ({ data }: MessageEvent<{ result: Result<T>; fault?: Fault }>) => {
      signal?.removeEventListener("abort", abort);
      port1.close();
      if (idle.length < MAX_IDLE) idle.push(worker);
      else worker.terminate();
      if (data.fault) reject(new Error(data.fault.detail));
      else resolve(data.result);
    };
    worker.postMessage({ task, input }, [port2]);
  });
}

/**
 * A web worker that runs the service's own readers and solver, so that nothing need be sent and the page never stalls.
 * It answers each task on the port that comes with it.
 */
import { faultIn } from "./read.ts";
import { TASKS, type Tasks } from "./tasks.ts";

addEventListener("message", ({ data, ports: [port] }: MessageEvent<{ task: keyof Tasks; input: never }>) => {
  try {
    port.postMessage({ result: TASKS[data.task](data.input) });
  } catch (error) {
    port.postMessage({ fault: faultIn(error) });
  }
});

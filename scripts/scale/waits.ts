/** How long `/v1/health` waits while a long call runs: in workerd's CPU time, which other programs disturb little. */
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "../server.ts";
import { workerdClock } from "../workerd-clock.ts";
import { LONG_CALLS } from "./loads.ts";

const MAX_WAIT_MS = 100;

/** Returns whether all kept within the target. */
export async function measureWaits(names: readonly string[]): Promise<boolean> {
  let isWithin = true;
  for (const name of names) {
    const server = await startServer();
    try {
      const clock = workerdClock();
      if (!clock) throw new Error("The CPU time of another process is read from Linux's /proc.");
      let isRunning = true;
      const running = LONG_CALLS[name](server.url).finally(() => {
        isRunning = false;
      });
      const waits: number[] = [];
      const poll = async (): Promise<void> => {
        while (isRunning) {
          const began = clock();
          await (await fetch(`${server.url}/v1/health`)).text();
          waits.push(clock() - began);
          await sleep(10);
        }
      };
      await Promise.all([running, poll()]);
      waits.sort((a, b) => a - b);
      const [median, longest] = [waits[waits.length >> 1], waits[waits.length - 1]];
      const figures = `median ${median.toFixed(0)} ms, longest ${longest.toFixed(0)} ms, of ${waits.length} calls`;
      console.log(`${name.padEnd(20)} ${figures}${longest < MAX_WAIT_MS ? "" : "  MISSED"}`);
      isWithin &&= longest < MAX_WAIT_MS;
    } finally {
      await server.stop();
    }
  }
  return isWithin;
}

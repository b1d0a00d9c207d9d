/** Ctrl-C: the first asks for the best so far, and the next ends the command at once. */
import { EXIT } from "./exit.ts";

/** npm and npx pass on a Ctrl-C that the terminal has already delivered, so one press can arrive twice. */
const ECHO_MS = 500;

const interruption = new AbortController();

export const wasInterrupted = (): boolean => interruption.signal.aborted;

/** Until this is called there is nothing to save, and Ctrl-C ends the command in the usual way. */
export function catchInterrupt(): AbortSignal {
  if (process.listeners("SIGINT").includes(onInterrupt)) return interruption.signal;
  process.on("SIGINT", onInterrupt);
  return interruption.signal;
}

let firstAt = Infinity;

function onInterrupt(): void {
  if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.interrupted);
  firstAt = Math.min(firstAt, performance.now());
  interruption.abort();
}

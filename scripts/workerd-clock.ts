import { existsSync, readFileSync } from "node:fs";

/** Milliseconds that workerd's one thread has been on a core, by Linux's scheduler. Null on other systems. */
export function workerdClock(): (() => number) | null {
  const children = `/proc/${process.pid}/task/${process.pid}/children`;
  if (!existsSync(children)) return null;
  const read = (path: string): string[] => readFileSync(path, "utf8").trim().split(" ");
  const pid = read(children).findLast((child) => read(`/proc/${child}/comm`)[0] === "workerd");
  return pid ? () => Number(read(`/proc/${pid}/schedstat`)[0]) / 1e6 : null;
}

/** One line on standard error that says what is going on, and is gone before the result is printed. */
import cliProgress from "cli-progress";
import type { Answer } from "../../problem/answer.ts";
import { numeral, percent } from "../../wording/numbers.ts";
import { printable } from "./text.ts";

export type Standing = Pick<Answer, "total" | "bound" | "gap">;

const SHARE_FORMAT = "{stage} [{bar}] {percentage}%, {eta_formatted} left";
const SEARCH_FORMAT = "{stage} for {duration_formatted}{standing}";
/** Where the line cannot be redrawn, a new one is written this often. */
const LOG_INTERVAL_MS = 1000;

export class Progress {
  readonly shown: boolean;
  private current?: { readonly stage: string; readonly bar: cliProgress.SingleBar };

  constructor(shown: boolean) {
    this.shown = shown;
  }

  /** For a stage whose end is known. `done` is from 0 to 1. */
  share(stage: string, done: number): void {
    this.barFor(stage, SHARE_FORMAT, done)?.update(done);
  }

  searching({ total = null, bound = null, gap = null }: Partial<Standing> = {}): void {
    const facts = [
      total !== null && `best ${numeral(total)} so far`,
      bound !== null && `none can beat ${numeral(bound)}`,
      gap !== null && `gap ${percent(gap)}`,
    ].filter(Boolean);
    const standing = facts.length > 0 ? `: ${facts.join(", ")} (Ctrl-C stops here)` : "";
    this.barFor("Solving", SEARCH_FORMAT, 0)?.update({ standing });
  }

  /** A line that stays, whether or not progress is shown. */
  note(text: string): void {
    this.clear();
    process.stderr.write(`${printable(text)}\n`);
  }

  clear(): void {
    this.current?.bar.stop();
    this.current = undefined;
  }

  private barFor(stage: string, format: string, done: number): cliProgress.SingleBar | undefined {
    if (!this.shown || this.current?.stage === stage) return this.current?.bar;
    this.clear();
    const bar = new cliProgress.SingleBar({
      format,
      barsize: 30,
      clearOnComplete: true,
      // Cuts a long line short, and leaves the terminal's settings alone.
      linewrap: true,
      noTTYOutput: true,
      notTTYSchedule: LOG_INTERVAL_MS,
    });
    bar.start(1, done, { stage, standing: "" });
    this.current = { stage, bar };
    return bar;
  }
}

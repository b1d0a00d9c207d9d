/**
 * A key's spending today, as this isolate knows it. No call waits for the key's meter: the isolate keeps its own running
 * total, reports that in the background, and learns from the reply what all other isolates have spent.
 */
import { waitUntil } from "cloudflare:workers";
import type { Bindings } from "./bindings.ts";
import { retrying } from "./calls.ts";
import { meterStub } from "./names.ts";
import { addSpending, DAY_MS, dollarsOf, type KeyUsage, NOTHING_SPENT, type Spending, today } from "./spending.ts";

/** A report costs about a hundredth of these dollars. An isolate that is dropped leaves at most so much unreported. */
const REPORT_AFTER = { dollars: 1e-4, ms: 30_000 };

/** Null for no budget. A setting that is no amount stops the work, rather than lifting the cap. */
export function budgetOf({ ACCESS, DAILY_BUDGET_USD: setting = "" }: Bindings): number | null {
  if (ACCESS === "local" || setting === "") return null;
  if (Number(setting) >= 0) return Number(setting);
  throw new RangeError('DAILY_BUDGET_USD must be a number of dollars, such as "5", or "" for no budget');
}

/** One for each key that this isolate has served. */
const accounts = new Map<string, Account>();

export class Account {
  private readonly owner: string;
  private readonly day = today();
  private readonly reporter = crypto.randomUUID();
  private own = NOTHING_SPENT;
  private others = NOTHING_SPENT;
  private reported: { dollars: number; at: number } | null = null;

  private constructor(owner: string) {
    this.owner = owner;
  }

  static of(owner: string): Account {
    const known = accounts.get(owner);
    const account = known?.day === today() ? known : new Account(owner);
    accounts.set(owner, account);
    return account;
  }

  charge(env: Bindings, spending: Partial<Spending>): void {
    this.own = addSpending(this.own, spending);
    // The first report tells what others have spent, which is pressing only under a budget.
    this.reported ??= { dollars: 0, at: budgetOf(env) === null ? Date.now() : -Infinity };
    const { dollars, at } = this.reported;
    if (dollarsOf(this.own) - dollars < REPORT_AFTER.dollars && Date.now() - at < REPORT_AFTER.ms) return;
    // Totals are reported, so the next report makes good one that fails.
    waitUntil(this.report(env).catch((error) => console.error("A key's spending is not yet recorded", error)));
  }

  async report(env: Bindings): Promise<void> {
    const { day, reporter, own, owner } = this;
    this.reported = { dollars: dollarsOf(own), at: Date.now() };
    // A wrangler.toml without the binding leaves each isolate to count for itself.
    if (env.METERS) this.others = await retrying(() => meterStub(env, owner).record({ day, reporter, spent: own }));
  }

  usage(env: Bindings): KeyUsage {
    const spent = addSpending(this.own, this.others);
    return { ...spent, dollars: dollarsOf(spent), budgetDollars: budgetOf(env), resetsAt: this.resetsAt() };
  }

  /** Why no more work may be done today, or null. */
  overdraft(env: Bindings): string | null {
    const budget = budgetOf(env);
    if (budget === null || dollarsOf(this.own) + dollarsOf(this.others) < budget) return null;
    const remedy = `wait until ${this.resetsAt()}, or ask the service's owner to raise DAILY_BUDGET_USD`;
    return `This key has used its daily budget of $${budget}; ${remedy}.`;
  }

  private resetsAt(): string {
    return new Date((this.day + 1) * DAY_MS).toISOString();
  }
}

/** Chooses the leg to branch on by reliability branching (Achterberg, Koch and Martin, 2005). */
import type { Row, Simplex } from "./simplex.ts";

const MAX_TRIALS = 6;
const TRIAL_PIVOTS = 25;
/** After so many trials of a leg, their mean is trusted. */
const RELIABLE = 3;

/** Sums over trials of the rise in the objective per unit moved, down to 0 and up to 1. */
interface History {
  trials: number;
  down: number;
  up: number;
}

export class Brancher {
  private readonly simplex: Simplex<Row>;
  private readonly histories = new Map<number, History>();
  private readonly overall: History = { trials: 0, down: 0, up: 0 };

  constructor(simplex: Simplex<Row>) {
    this.simplex = simplex;
  }

  /** The variable whose two rises have the greatest product, and the value that costs less. */
  choose(fractional: readonly number[], cutoff: number): { variable: number; first: number } {
    const least = 1e-4 * (cutoff - this.simplex.objective);
    const merit = ([down, up]: number[]): number => Math.max(down, least) * Math.max(up, least);
    const ranked = fractional.map((variable) => ({ variable, rises: this.estimate(variable) }));
    ranked.sort((a, b) => merit(b.rises) - merit(a.rises));
    const untried = ranked.filter(({ variable }) => (this.histories.get(variable)?.trials ?? 0) < RELIABLE);
    for (const candidate of untried.slice(0, MAX_TRIALS)) candidate.rises = this.measure(candidate.variable, cutoff);
    const known = ranked.filter(({ variable }) => this.histories.has(variable));
    const { variable, rises } = known.reduce((best, next) => (merit(next.rises) > merit(best.rises) ? next : best));
    return { variable, first: rises[0] < rises[1] ? 0 : 1 };
  }

  private estimate(variable: number): number[] {
    const value = this.simplex.values[variable];
    const { trials, down, up } = this.histories.get(variable) ?? this.overall;
    return trials === 0 ? [value, 1 - value] : [(value * down) / trials, ((1 - value) * up) / trials];
  }

  private measure(variable: number, cutoff: number): number[] {
    const value = this.simplex.values[variable];
    const rises = [0, 1].map((target) => this.simplex.trial(variable, target, cutoff, TRIAL_PIVOTS));
    const own = this.histories.get(variable) ?? { trials: 0, down: 0, up: 0 };
    this.histories.set(variable, own);
    for (const history of [own, this.overall]) {
      history.trials++;
      history.down += rises[0] / value;
      history.up += rises[1] / (1 - value);
    }
    return rises;
  }
}

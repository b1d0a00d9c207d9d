/** What every step of the solver works with, and its one way to reach the scores. */
import { invariant } from "../problem/errors.ts";
import { countsEveryCell, isBar, type Model, rowLimits } from "../problem/model.ts";
import type { ScoreArray } from "../problem/scores.ts";
import { SideIndex } from "../problem/sides.ts";
import type { Budget } from "./budget.ts";
import type { RowLimits } from "./linear/program.ts";
import { firstTrailing } from "./scan/grid.ts";
import {
  CLOSED,
  type Query,
  type Reply,
  type Scale,
  type Sifted,
  type SiftQuery,
  type Survey,
} from "./scan/queries.ts";
import type { Profile, SolverState } from "./state.ts";

/** A piece of the solver: it yields queries, and is resumed with their replies. */
export type Step<T = void> = Generator<Query, T, Reply>;

/** No step plans more work than this, though one refactoring of a large basis may exceed it. */
export const STEP_WORK = 4e8;

export class Run {
  readonly model: Model;
  readonly state: SolverState;
  readonly budget: Budget;
  readonly sideIndex: SideIndex;
  readonly limits: RowLimits;
  /** The k = 2 engine applies. */
  readonly isNetwork: boolean;
  /** Counts may be fractions, so the finally reduced matrix is the end. */
  readonly isContinuous: boolean;
  /** The whole matrix, where it lies in this memory. That only offers a short cut: queries reach any source. */
  readonly scoresAtHand: ScoreArray | null;

  constructor(model: Model, state: SolverState, budget: Budget, scoresAtHand: ScoreArray | null = null) {
    this.scoresAtHand = scoresAtHand;
    this.model = model;
    this.state = state;
    this.budget = budget;
    this.sideIndex = new SideIndex(model);
    this.limits = rowLimits(model);
    const counting = model.sides.filter((side) => !isBar(side));
    const plain = counting.length <= 1 && counting.every(countsEveryCell);
    this.isNetwork = model.shape.sizes.length === 2 && plain && state.trace === null;
    this.isContinuous = model.divisible || state.options.relax === true;
  }

  get profile(): Profile {
    invariant(this.state.profile !== null, "the survey comes first");
    return this.state.profile;
  }

  get scale(): Scale {
    return this.profile.scale;
  }

  get seed(): number {
    return this.state.options.seed ?? 0;
  }

  *survey(weights: Float64Array): Step<Survey> {
    const survey = (yield { kind: "survey", weights }) as Survey;
    this.state.counts.rounds++;
    this.budget.spend(3 * survey.work + 100 * weights.length);
    return survey;
  }

  /** Members with nothing left under `limits` are closed, whatever their constants, and so are barred cells. */
  *sift(query: Omit<SiftQuery, "kind" | "scale"> & { scale?: Scale }, limits: RowLimits = this.limits): Step<Sifted> {
    const { shape, sides } = this.model;
    const constants = query.constants.slice();
    const split = firstTrailing(shape);
    let openShare = 1;
    shape.sizes.forEach((size, d) => {
      let open = 0;
      for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
        if (limits.upper[member] > 0) open++;
        else constants[member] = CLOSED;
      }
      if (d < split) openShare *= open / size;
    });
    // A side that counts every cell charges each alike, which is the same as charging the first dimension. The score
    // source then need not know of it, and does not know of the one that a partial assembly adds.
    sides.forEach((side, s) => {
      if (isBar(side)) constants[shape.memberCount + s] = CLOSED;
      if (!countsEveryCell(side)) return;
      for (let member = 0; member < shape.sizes[0]; member++) constants[member] += constants[shape.memberCount + s];
      constants[shape.memberCount + s] = 0;
    });
    const found = (yield { kind: "sift", scale: this.scale, ...query, constants }) as Sifted;
    this.state.counts.rounds++;
    const passWork = this.profile.passWork * (0.02 + openShare) * (sides.every(countsEveryCell) ? 1 : 12);
    this.budget.spend(3000 + passWork + 60 * constants.length + (170 + 60 * shape.sizes.length) * found.cells.length);
    return found;
  }

  *lookup(cells: Float64Array): Step<Float64Array> {
    this.budget.spend(1000 + 12 * cells.length);
    return (yield { kind: "lookup", cells }) as Float64Array;
  }
}

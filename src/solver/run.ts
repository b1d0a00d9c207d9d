/** What the phases of a solve work with, and their one way to reach the scores. The engines beneath them see only programs. */
import { invariant } from "../problem/errors.ts";
import { countsEveryCell, isBar, type Model, mostUnits, type RowLimits, rowLimits } from "../problem/model.ts";
import { hasVacancies, registerOf } from "../problem/shape.ts";
import { type SideIndex, sideIndexOf } from "../problem/sides.ts";
import type { Budget } from "./budget.ts";
import type { Program } from "./linear/program.ts";
import { MAX_DENSE_ROWS } from "./linear/simplex.ts";
import type { Grain } from "./proof/gate.ts";
import { largestExactCost } from "./proof/root-proof.ts";
import { FLOAT_TOLERANCE, FREQUENCY_LEEWAY, ROUNDING } from "./proof/tolerances.ts";
import { ascending } from "./sources/cell-sets.ts";
import { fullProgramOf, programOf } from "./sources/columns.ts";
import { creditsOf } from "./sources/credits.ts";
import { firstTrailing } from "./sources/grid.ts";
import {
  type CellSet,
  CLOSED,
  type Query,
  type Reply,
  type Scale,
  type Sifted,
  type SiftQuery,
  type Survey,
} from "./sources/queries.ts";
import type { Infeasibility, Profile, SolverState } from "./state/state.ts";
import { siftTerms } from "./terms/sift.ts";
import { scoresOf } from "./terms/summands.ts";
import { surveyTerms } from "./terms/survey.ts";

/** A piece of the solver: it yields queries, and is resumed with their replies. */
export type Step<T = void> = Generator<Query, T, Reply>;

/** Steps plan about this much work at most; a long relaxation or the exact solver may take a few times as much. */
export const STEP_WORK = 4e8;
/** A walk over terms has a quarter of the work so far, and at least this. */
const FIRST_WALK = 1e7;
/** A pass that must charge cells for their sides takes this many times as long. */
const SIDED_PASS = 12;

export class Run {
  readonly model: Model;
  readonly state: SolverState;
  readonly budget: Budget;
  readonly sideIndex: SideIndex;
  limits: RowLimits;
  /** The most rows that count one cell. */
  readonly width: number;
  /** Counts may be fractions, so the finally reduced matrix is the end. */
  readonly isContinuous: boolean;
  /** Two dimensions, and no side that could make a count fractional. */
  private readonly isBipartite: boolean;
  private readonly mayFlow: boolean;
  private known: { profile: Profile; grain: Grain } | null = null;
  private lastProgram: { set: CellSet; scale: Scale; program: Program } | null = null;

  constructor(model: Model, state: SolverState, budget: Budget) {
    const { shape, sides } = model;
    if (model.terms) shape.ranked = state.tuples ??= registerOf(shape) ?? undefined;
    this.model = model;
    this.state = state;
    this.budget = budget;
    this.sideIndex = sideIndexOf(model);
    this.width = shape.sizes.length + this.sideIndex.width;
    this.limits = limitsOf(model, state);
    const counting = sides.filter((side) => !isBar(side));
    const isPlain =
      counting.length <= 1 &&
      counting.every((side) => countsEveryCell(side) && (side.lower === 0 || side.lower === model.units));
    this.isBipartite = shape.sizes.length === 2 && isPlain;
    this.mayFlow = mayFlow(model, this.limits);
    this.isContinuous = model.divisible || state.options.relax === true;
  }

  /** The network engine applies, for all that is known. Beyond two dimensions it is tried only on a list in hand. */
  get isNetwork(): boolean {
    const { trace, remedies, crossed, reduction } = this.state;
    const isWorthTrying = this.model.shape.sizes.length === 2 || (reduction?.complete === true && this.isListed);
    return this.mayFlow && isWorthTrying && !crossed && trace === null && !remedies.leeway;
  }

  /** The source holds only some of the cells. */
  get isListed(): boolean {
    return (
      !this.model.terms && (this.model.shape.ranked !== undefined || this.profile.count < this.model.shape.cellCount)
    );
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

  get grain(): Grain {
    const { profile } = this;
    if (this.known?.profile !== profile) this.known = { profile, grain: this.grainOf(profile) };
    return this.known.grain;
  }

  /** Up to this many rows, a basis is kept dense. */
  get denseRows(): number {
    const { shape } = this.model;
    const fills = shape.sizes.length > 2 && (!shape.ranked || this.model.terms) && !this.state.reduction?.complete;
    return MAX_DENSE_ROWS[fills ? "filling" : "sparse"];
  }

  /** The work of a pass over every cell. */
  get passWork(): number {
    return this.profile.passWork * (this.model.sides.every(countsEveryCell) ? 1 : SIDED_PASS);
  }

  /** Goes back to the survey, with what `state.remedies` now says. */
  restart(): void {
    this.limits = limitsOf(this.model, this.state);
    this.lastProgram = null;
  }

  /** Records a proof that no assembly exists. */
  ruleOut(infeasibility: Infeasibility): void {
    this.state.infeasibility = infeasibility;
    this.state.dualBound = Infinity;
  }

  programOf(set: CellSet, limits: RowLimits = this.limits): Program {
    const program = programOf(this.model, this.scale, set, limits);
    this.budget.spend(1000 + (this.model.sides.length > 0 ? 16 : 8) * program.rows.length + 4 * limits.upper.length);
    return program;
  }

  /** With every row of the model, under its own number. */
  fullProgramOf(set: CellSet, scale: Scale = this.scale): Program {
    if (this.lastProgram?.set !== set || this.lastProgram.scale !== scale) {
      this.lastProgram = { set, scale, program: fullProgramOf(this.model, scale, set, this.limits) };
    }
    this.budget.spend(500 + 6 * this.lastProgram.program.rows.length);
    return this.lastProgram.program;
  }

  *survey(weights: Float64Array): Step<Survey> {
    const survey = this.model.terms
      ? surveyTerms(this.model, weights)
      : ((yield { kind: "survey", weights, worstAllowed: this.model.worstAllowed }) as Survey);
    this.state.counts.rounds++;
    this.budget.spend(3 * survey.work + 100 * weights.length);
    return survey;
  }

  /** Members with nothing left under `limits` are closed, whatever their constants, and so are barred cells. */
  *sift(
    query: Omit<SiftQuery, "kind" | "scale"> & { scale?: Scale; allowance?: number },
    limits: RowLimits = this.limits,
  ): Step<Sifted> {
    const { shape, sides, worstAllowed } = this.model;
    const constants = query.constants.slice();
    creditsOf(this.model, query.scale ?? this.scale)?.byMember.forEach((credit, member) => {
      constants[member] += credit;
    });
    const split = firstTrailing(shape);
    let openShare = 1;
    shape.sizes.forEach((size, d) => {
      let open = 0;
      for (let member = shape.starts[d]; member < shape.starts[d + 1]; member++) {
        if (limits.upper[member] > 0) open++;
        else constants[member] = CLOSED;
      }
      if (d < split && this.profile.count >= shape.cellCount && !shape.ranked) openShare *= open / size;
    });
    // A side that counts every cell charges each alike. The score source then need not know of it, and does not know of
    // the one that a partial assembly adds.
    let common = 0;
    sides.forEach((side, s) => {
      const row = shape.memberCount + s;
      if (isBar(side) || (limits.upper[row] <= 0 && side.weights === undefined && !countsEveryCell(side)))
        constants[row] = CLOSED;
      if (countsEveryCell(side)) [common, constants[row]] = [common + constants[row], 0];
    });
    if (common !== 0 && !hasVacancies(shape, 0)) {
      for (let member = 0; member < shape.sizes[0]; member++) constants[member] += common;
      common = 0;
    }
    const { allowance = Math.min(STEP_WORK, Math.max(FIRST_WALK, this.budget.work / 4)), ...asked } = query;
    if (this.model.terms) {
      this.state.counts.rounds++;
      return siftTerms(
        this.model,
        { kind: "sift", scale: this.scale, ...asked, constants, common },
        this.budget,
        allowance,
      );
    }
    // A job's slices may share its isolate, and need the memory while they answer.
    if (this.state.goal === "job") this.lastProgram = null;
    const found = (yield { kind: "sift", scale: this.scale, ...asked, constants, common, worstAllowed }) as Sifted;
    this.state.counts.rounds++;
    const foundWork = (170 + 60 * shape.sizes.length) * found.cells.length;
    this.budget.spend(3000 + this.passWork * (0.02 + openShare) + 60 * constants.length + foundWork);
    return found;
  }

  *lookup(cells: Float64Array): Step<Float64Array> {
    this.budget.spend(1000 + 12 * cells.length);
    if (this.model.terms) return scoresOf(this.model, cells);
    return (yield { kind: "lookup", cells, worstAllowed: this.model.worstAllowed }) as Float64Array;
  }

  *list(): Step<CellSet> {
    this.state.counts.rounds++;
    this.budget.spend(2000 + 8 * this.profile.count);
    if (this.model.terms) {
      const keep = { overall: this.profile.count };
      return ascending(
        yield* this.sift({
          constants: new Float64Array(this.limits.upper.length),
          below: Infinity,
          keep,
          allowance: Infinity,
        }),
      );
    }
    return (yield { kind: "list", worstAllowed: this.model.worstAllowed }) as CellSet;
  }

  private grainOf({ scale, least, smallest, meanCost }: Profile): Grain {
    const units = mostUnits(this.model);
    const most = largestExactCost(scale);
    // A cost too large to be exact can be in a small total only beside others that are as far below zero.
    const isExact = Math.abs(scale.factor) <= 1 ? least >= -most : (least + scale.offset) * units >= -most;
    const offsetNoise = (4 * ROUNDING * Math.abs(scale.offset) * units) / FLOAT_TOLERANCE;
    return {
      whole: scale.whole && (!this.isContinuous || (this.isBipartite && this.isNetwork)),
      exactUpTo: isExact ? most - (Math.abs(scale.factor) <= 1 ? 0 : Math.abs(scale.offset)) : -1,
      leastMagnitude: least === 0 && !meanCost ? 0 : scale.whole ? 1 : scale.offset === 0 ? smallest : offsetNoise,
    };
  }
}

/** A flow has no weights but 0 and 1, and its sums must be exact. */
function mayFlow({ weights }: Model, { lower, upper }: RowLimits): boolean {
  let total = 0;
  for (let row = 0; row < upper.length; row++) total += upper[row] < Math.max(0, lower[row]) ? Infinity : upper[row];
  return total < 2 ** 52 && weights.every(({ values }) => values.every((weight) => weight === 0 || weight === 1));
}

function limitsOf(model: Model, { remedies }: SolverState): RowLimits {
  const { lower, upper } = rowLimits(model);
  if (!remedies.leeway) return { lower, upper };
  return {
    lower: lower.map((units) => (units > 0 ? Math.max(0, units - FREQUENCY_LEEWAY) : units)),
    upper: upper.map((units) => (units > 0 ? units + FREQUENCY_LEEWAY : units)),
  };
}

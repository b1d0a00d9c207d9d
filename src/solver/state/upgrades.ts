/**
 * Brings stored records up to date. Every record of a job is written in the checkpoint format, so an upgrade must tell a
 * model and a solver state from the others, which it leaves as they are.
 */
import type { Model } from "../../problem/model.ts";
import { initialState, type Profile, type SolverState } from "./state.ts";

/** The memory that a job's solve could count on. */
const VERSION_1_BYTES = 48 * 2 ** 20;

type Model2 = Omit<Model, "unassignedScores" | "aims" | "worstAllowed" | "givenIndexes">;
type Model1 = Omit<Model2, "minimums" | "unlimited" | "rounded" | "weights" | "maxBytes">;

type State1 = Omit<SolverState, "profile" | "partial" | "dualBound" | "provedExactly" | "remedies"> & {
  profile: Omit<Profile, "count" | "decimal"> | null;
  floor: number;
  provedAtRoot: boolean;
  partial: (Omit<NonNullable<SolverState["partial"]>, "model" | "state"> & { model: Model1; state: State1 }) | null;
};

export function upgradeFromVersion1(stored: unknown): unknown {
  if (typeof stored !== "object" || stored === null) return stored;
  if ("floor" in stored && "phase" in stored) return upgradeState(stored as State1);
  return "unitsPerCount" in stored ? upgradeModel(stored as Model1) : stored;
}

function upgradeModel(model: Model1): Model2 {
  const rounded = model.warnings.some((warning) => warning.startsWith("The frequencies were rounded"));
  return {
    ...model,
    minimums: null,
    unlimited: model.exact.map(() => false),
    rounded,
    weights: [],
    maxBytes: VERSION_1_BYTES,
  };
}

/** The assemblies, the constants and the bound are kept. A solve that had not ended starts its reduction again. */
function upgradeState(old: State1): SolverState {
  const {
    goal,
    options,
    ignoreScores,
    meter,
    random,
    counts,
    assemblies,
    certificate,
    infeasibility,
    limit,
    warnings,
  } = old;
  const isUnderWay = old.phase === "warm" || old.phase === "reduce" || old.phase === "search";
  return {
    ...initialState(options, goal, ignoreScores),
    ...{ meter, random, counts, assemblies, certificate, infeasibility, limit, warnings },
    // The number of cells was not kept, so the survey is made again. It finds the scale that these costs are in.
    phase: isUnderWay && !infeasibility ? "survey" : old.phase,
    profile: old.profile && { ...old.profile, count: 4 * old.profile.passWork, decimal: old.profile.scale.whole },
    dualBound: infeasibility ? Infinity : old.floor,
    provedExactly: old.provedAtRoot ? "best" : "none",
    partial: old.partial && {
      ...old.partial,
      model: withoutAims(upgradeModel(old.partial.model)),
      state: upgradeState(old.partial.state),
    },
    trace: isUnderWay && old.trace ? [] : old.trace,
  };
}

export function upgradeFromVersion2(stored: unknown): unknown {
  if (typeof stored !== "object" || stored === null) return stored;
  if ("dualBound" in stored && "phase" in stored) return withoutStages(stored as SolverState);
  return "unitsPerCount" in stored ? withoutAims(stored as Model2) : stored;
}

function withoutAims(model: Model2): Model {
  return { ...model, unassignedScores: null, aims: [], worstAllowed: null, givenIndexes: null };
}

/** A network was a spanning tree then. It is laid out again from the working set and the constants. */
function withoutStages(state: SolverState): SolverState {
  const { reduction, partial } = state;
  return {
    ...state,
    stages: null,
    crossed: false,
    reduction: reduction && { ...reduction, ranked: 0, network: null },
    partial: partial && { ...partial, model: withoutAims(partial.model), state: withoutStages(partial.state) },
  };
}

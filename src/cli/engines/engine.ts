/** Where the work is done: in this process, or by a service. */
import type * as Wire from "../../types.ts";
import type { Loaded } from "../input/problem.ts";

/** Each task's request and result, under the name of the client's method. */
export interface Tasks {
  solve: [Wire.Problem, Wire.Answer];
  approximate: [Wire.Problem, Wire.Answer];
  verify: [Wire.VerifyRequest, Wire.Verdict];
  criteria: [Wire.CriteriaRequest, Wire.CriteriaReport];
  sensitivity: [Wire.SensitivityRequest, Wire.SensitivityReport];
  possible: [Wire.SensitivityRequest, Wire.PossibleOptimum];
  grouping: [Wire.GroupingRequest, Wire.GroupingReport];
  reduced: [Wire.ReducedRequest, Wire.ReducedMatrix];
  teams: [Wire.TeamsRequest, Wire.TeamsAnswer];
  tour: [Wire.TourRequest, Wire.TourAnswer];
  replay: [Wire.ReplayRequest, Wire.ReplayResponse];
}

export type TaskName = keyof Tasks;
export type RequestOf<Name extends TaskName> = Tasks[Name][0];
export type ResultOf<Name extends TaskName> = Tasks[Name][1];

export interface SolveFlags {
  readonly job?: boolean;
  readonly keep?: boolean;
  readonly threads?: number;
}

export interface Engine {
  /** The request's arrays may be given away, so it is not to be used again. */
  run<Name extends TaskName>(name: Name, request: RequestOf<Name>): Promise<ResultOf<Name>>;
  /** For a problem of any size. */
  solve(loaded: Loaded, flags: SolveFlags): Promise<Wire.Answer>;
  replayCases(): Promise<Wire.ReplayCases>;
}

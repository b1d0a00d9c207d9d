/** The forms of requests and answers, which the library and the client both export. */
export type {
  CriteriaReport,
  CriteriaRequest,
  GroupingReport,
  GroupingRequest,
  PossibleOptimum,
  ReducedMatrix,
  ReducedRequest,
  ReducedView,
  SensitivityReport,
  SensitivityRequest,
  TeamsAnswer,
  TeamsRequest,
  TourAnswer,
  TourRequest,
  Verdict,
  VerifyRequest,
} from "./analysis/index.ts";
export type {
  CriteriaFileOptions,
  Explained,
  FileOptions,
  InputFile,
  Read,
  TeamsFileOptions,
  TourFileOptions,
} from "./formats/index.ts";
export type { Answer, Group } from "./problem/answer.ts";
export type {
  CellColumns,
  Dimension,
  EarlierAnswer,
  ListedCell,
  Options,
  Problem,
  ScoreList,
  Sense,
} from "./problem/schema.ts";
export type { ScoreArray } from "./problem/scores.ts";
export type { ReplayCase, ReplayCases, ReplayRequest, ReplayResponse } from "./replay/index.ts";

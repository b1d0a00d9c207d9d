/**
 * People's own files in, answers as CSV or XLSX out. Everything here is synchronous, runs in Workers, browsers and Node, and
 * refuses bad input with an InputError that names the place, the cause and the remedy.
 */
export { type Read, readSchema } from "./account.ts";
export { answerToCsv, tableToCsv, teamsToRows } from "./answer-csv.ts";
export { answerToXlsx, XLSX_TYPE } from "./answer-xlsx.ts";
export { readClaim } from "./claim.ts";
export { type CriteriaRequest, readCriteria } from "./criteria.ts";
export {
  type CriteriaFileOptions,
  criteriaFileOptionsSchema,
  type FileOptions,
  fileOptionsSchema,
  parseFileOptions,
  parseFlatOptions,
  type ReadingOptions,
  readingOptionsSchema,
  type TeamsFileOptions,
  type TourFileOptions,
  teamsFileOptionsSchema,
  tourFileOptionsSchema,
} from "./options.ts";
export { choicesLine, choicesShape, type Explained, explainAnswer } from "./outcome.ts";
export { pacedProblem, WORK_PER_FILE_BYTE } from "./paced.ts";
export { type LargeFile, type LargeProblem, readInPieces } from "./pieces/index.ts";
export { readProblem, readRequest } from "./problem.ts";
export { DEFAULT_FILE_LIMITS, type Extras, type FileLimits, type InputFile } from "./reading.ts";
export { type ReadTeams, readTeams } from "./teams.ts";
export { readTour } from "./tour.ts";

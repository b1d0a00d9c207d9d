import { readTeams, tableToCsv, teamsFileOptionsSchema, teamsToRows } from "../../formats/index.ts";
import { exitOf } from "../exit.ts";
import { READING_FLAGS, SEARCH } from "../flags.ts";
import { readWhole } from "../input/files.ts";
import { inFile, LOCAL_LIMITS } from "../input/problem.ts";
import { outcomeLine, stopLines } from "../output/answer.ts";
import { flagsOf, type Verb } from "../verb.ts";

export const teams: Verb = {
  name: "teams",
  summary: "Split one list into the best pairs or teams",
  operands: {
    "<file>": "A table of the list against itself, a list of pairs or of places, or JSON; - for standard input.",
  },
  flags: {
    "Problem:": teamsFileOptionsSchema.pick({ size: true, together: true, apart: true, otherwise: true }),
    "A list of places or measurements:": teamsFileOptionsSchema.pick({ distance: true, round: true }),
    ...READING_FLAGS,
    "Search:": SEARCH,
  },
  examples: [
    "teams rapport.csv --max --size 3 --apart 'A,B;C,D,E'",
    "teams homes.csv --min --size 2",
    "teams marks.csv --max --size 4 --distance mahalanobis",
  ],
  async run(call) {
    const options = flagsOf(call, teamsFileOptionsSchema);
    const file = await readWhole(call.operands[0]);
    const { read, ...request } = inFile(file.name, () => readTeams(file, options, { limits: LOCAL_LIMITS }));
    const answer = await call.engine.run("teams", request);
    const rows = answer.teams.map(({ members, score }, t) => [t + 1, members.join(", "), score]);
    return {
      result: answer,
      read,
      tables: [{ header: ["team", "members", "score"], rows }],
      csv: () => tableToCsv(teamsToRows(answer.teams)),
      summary: [outcomeLine(answer), ...stopLines(answer.stats)],
      warnings: answer.warnings,
      exitCode: exitOf(answer),
    };
  },
};

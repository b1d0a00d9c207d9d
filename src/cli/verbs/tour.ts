import { fileOptionsSchema, readTour, tourFileOptionsSchema } from "../../formats/index.ts";
import { requestFields } from "../../formats/request.ts";
import { exitOf } from "../exit.ts";
import { READING_FLAGS, SEARCH } from "../flags.ts";
import { readWhole } from "../input/files.ts";
import { inFile, LOCAL_LIMITS } from "../input/problem.ts";
import { outcomeLine, stopLines } from "../output/answer.ts";
import { flagsOf, type Verb } from "../verb.ts";

export const tour: Verb = {
  name: "tour",
  summary: "Find the shortest tour",
  operands: { "<file>": "TSPLIB, a matrix of distances, a table of legs or JSON; - for standard input." },
  flags: { "Problem:": tourFileOptionsSchema.pick({ symmetric: true }), ...READING_FLAGS, "Search:": SEARCH },
  examples: ["tour distances.csv", "tour berlin52.tsp --time-limit 10s"],
  async run(call) {
    const options = flagsOf(call, tourFileOptionsSchema);
    const asked = flagsOf(call, fileOptionsSchema.pick({ sense: true }));
    const file = await readWhole(call.operands[0]);
    const { read, ...request } = inFile(file.name, () => readTour(file, options, { limits: LOCAL_LIMITS }));
    const { sense } = requestFields({ sense: asked.sense ?? request.sense ?? "min" }, { sense: request.sense });
    const answer = await call.engine.run("tour", { ...request, sense });
    const nameOf = (place: number): string => request.names?.[place] ?? String(place);
    const rows = answer.tour.map((from, leg) => {
      const to = answer.tour[(leg + 1) % answer.tour.length];
      return [nameOf(from), nameOf(to), from === to ? 0 : request.distances[from][to]];
    });
    return {
      result: answer,
      read,
      tables: [{ header: ["from", "to", "distance"], rows }],
      summary: [outcomeLine(answer), ...stopLines(answer.stats)],
      exitCode: exitOf(answer),
    };
  },
};

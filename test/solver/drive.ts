import { parseProblem } from "../../src/problem/parse.ts";
import { advance, budgetOf, startSolver } from "../../src/solver/machine.ts";
import { answerOf } from "../../src/solver/report.ts";
import { answerQuery } from "../../src/solver/sources/passes.ts";
import { storeOf } from "../../src/solver/sources/stores.ts";

/** Runs the state machine as a job would, without a clock. `between` may replace the state after each step. */
export function drive(problem, { state, between = (same) => same, onQuery = () => {} } = {}) {
  const { model, scores, options } = parseProblem(problem);
  const store = storeOf(model.shape, scores);
  state ??= startSolver(model, options, "job");
  for (; state.phase !== "done"; state = between(state)) {
    const queries = advance(model, state, budgetOf(state));
    for (let next = queries.next(); !next.done; next = queries.next(answerQuery(model, store, next.value))) {
      onQuery(next.value);
    }
  }
  return { state, answer: answerOf(model, state) };
}

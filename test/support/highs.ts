import loadHighs from "highs";
import { formulate } from "./formulation.ts";

const highs = await loadHighs();

/** The problem as columns, to be minimised. */
export function matrixOf(problem) {
  const { rows, divisible, sign, cap, eachCell, eachRow } = formulate(problem);
  const [colCost, colUpper, starts, indices, values] = [[], [], [0], [], []];
  eachCell((at, score) => {
    let upper = cap;
    eachRow(at, (row, amount) => {
      indices.push(row);
      values.push(amount);
      if (!rows[row].weighted) upper = Math.min(upper, rows[row].upper);
    });
    colCost.push(sign * score);
    colUpper.push(upper);
    starts.push(indices.length);
  });
  const [rowLower, rowUpper] = [rows.map(({ lower }) => lower), rows.map(({ upper }) => upper)];
  const whole = !divisible && !problem.options?.relax;
  return { colCost, colUpper, starts, indices, values, rowLower, rowUpper, sign, whole };
}

/** Solves to zero gap. `ms` leaves out building the model. `total` is null when there is no assembly. */
export function runHighs(problem, options = {}) {
  const { colCost, colUpper, starts, indices, values, rowLower, rowUpper, sign, whole } = matrixOf(problem);
  const [numCols, numRows] = [colCost.length, rowLower.length];
  if (numCols === 0) {
    return { proved: true, total: rowLower.some((lower, row) => lower > 0 || rowUpper[row] < 0) ? null : 0, ms: 0 };
  }
  const model = highs.createModel({
    numCols,
    numRows,
    colCost,
    colLower: new Float64Array(numCols),
    colUpper,
    rowLower,
    rowUpper,
    matrix: { format: "csc", numCols, numRows, starts, indices, values },
    ...(whole && { integrality: new Int32Array(numCols).fill(highs.constants.variableType.integer) }),
  });
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0, ...options });
    const began = performance.now();
    model.run();
    const ms = performance.now() - began;
    const { optimal, infeasible } = highs.constants.modelStatus;
    const status = model.getModelStatus();
    const found = status !== infeasible && model.info.get("primal_solution_status") === 2;
    const total = found ? sign * model.getObjectiveValue() + 0 : null;
    const bound = whole ? sign * model.info.get("mip_dual_bound") : total;
    return { proved: status === optimal || status === infeasible, total, bound, ms };
  } finally {
    model.dispose();
  }
}

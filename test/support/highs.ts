import loadHighs from "highs";
import { formulate } from "./formulation.ts";

const highs = await loadHighs();

/** The problem as columns, to be minimised. */
export function matrixOf(problem) {
  const { sizes, frequencies, exact, divisible, sides, sign, cap, eachCell } = formulate(problem);
  const firstRow = sizes.map((_, d) => sizes.slice(0, d).reduce((a, b) => a + b, 0));
  const members = frequencies.flat().length;
  const [colCost, colUpper, starts, indices] = [[], [], [0], []];
  eachCell((at, score) => {
    let upper = cap;
    for (let d = 0; d < at.length; d++) {
      indices.push(firstRow[d] + at[d]);
      upper = Math.min(upper, frequencies[d][at[d]]);
    }
    for (let s = 0; s < sides.length; s++) if (sides[s].counts(at)) indices.push(members + s);
    colCost.push(sign * score);
    colUpper.push(upper);
    starts.push(indices.length);
  });
  const rowLower = [
    ...frequencies.flatMap((own, d) => own.map((f) => (exact[d] ? f : 0))),
    ...sides.map((s) => s.lower),
  ];
  const rowUpper = [...frequencies.flat(), ...sides.map((side) => side.upper)];
  return { colCost, colUpper, starts, indices, rowLower, rowUpper, sign, whole: !divisible && !problem.options?.relax };
}

/** Solves to zero gap. `ms` leaves out building the model. `total` is null when there is no assembly. */
export function runHighs(problem, options = {}) {
  const { colCost, colUpper, starts, indices, rowLower, rowUpper, sign, whole } = matrixOf(problem);
  const [numCols, numRows] = [colCost.length, rowLower.length];
  if (numCols === 0) return { proved: true, total: rowLower.some((lower) => lower > 0) ? null : 0, ms: 0 };
  const model = highs.createModel({
    numCols,
    numRows,
    colCost,
    colLower: new Float64Array(numCols),
    colUpper,
    rowLower,
    rowUpper,
    matrix: { format: "csc", numCols, numRows, starts, indices, values: new Float64Array(indices.length).fill(1) },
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

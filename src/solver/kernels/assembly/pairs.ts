// AssemblyScript. The entry of the kernel for two dimensions. `../pairs.ts` types these exports.
export { beginFlow, pivotFor, pivots, setPotentials, settled } from "./pairs/flow";
export { beginMatrix, figures, foretell, inspectRows, priceRows, scaleMatrix } from "./pairs/matrix";
export { assignFor, beginPaths, resumePaths, rowsLeft } from "./pairs/paths";
export { clearTables, reserve } from "./tables";

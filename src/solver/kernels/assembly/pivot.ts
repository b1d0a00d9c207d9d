// AssemblyScript. The entry of the pivot kernel. `../kernels.ts` types these exports.
// The dual simplex method and the engines for two dimensions use the same scratch memory, at different times.
export { beginFlow, pivotFor, pivots, setPotentials, settled } from "./flow";
export { assignRow, beginPaths } from "./paths";
export { confine, fixByReducedCost, safeBound } from "./simplex/bounds";
export { excludesCovers } from "./simplex/cover";
export { iterate, transform } from "./simplex/dual";
export { beginProgram, endProgram } from "./simplex/load";
export { refresh, restart, solveFromHost } from "./simplex/refresh";
export { restore, save } from "./simplex/snapshots";
export { addressOf, figures } from "./simplex/state";
export { clearTables, reserve, scaleCosts } from "./tables";

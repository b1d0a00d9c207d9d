// AssemblyScript. The entry of the kernel for the dual simplex method. `../kernels.ts` types these exports.
export { confine, fixByReducedCost, safeBound } from "./simplex/bounds";
export { excludesCovers } from "./simplex/cover";
export { iterate, transform } from "./simplex/dual";
export { beginProgram, endProgram } from "./simplex/load";
export { refresh, restart, solveFromHost } from "./simplex/refresh";
export { restore, save } from "./simplex/snapshots";
export { addressOf, figures } from "./simplex/state";

// AssemblyScript. The entry of the kernel for assignment over listed cells. `../matching.ts` types these exports.
export { beginPhase, bidFor, typicalGap } from "./matching/auction";
export { arrange, begin, figures, priceRows, scaleCosts } from "./matching/cells";
export { assignFor, beginPaths, reduceColumns, resumePaths, rowsLeft } from "./matching/paths";

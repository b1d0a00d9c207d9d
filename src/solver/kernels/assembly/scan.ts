// AssemblyScript. The entry of the scan kernel: whole-matrix passes in SIMD. `../kernels.ts` types these exports.
export { rankCells, setGrid, setSize, WINDOW_BYTES, window } from "./grid";
export {
  beginSift,
  endSift,
  hasOpenLine,
  keepOverall,
  keepPerMember,
  kept,
  prepareColumns,
  siftCell,
  siftWindow,
  skipped,
} from "./sift";
export { beginSurvey, endSurvey, surveyCell, surveyWindow } from "./survey";

/**
 * The WebAssembly kernels (the third is in `pairs.ts`), one instance of each per isolate. Their memories are scratch space: a caller uses one
 * only between two synchronous points, so solves that interleave cannot disturb each other.
 */
import { kernelModule as pivotModule } from "#kernels/pivot";
import { kernelModule as scanModule } from "#kernels/scan";
import { pairs } from "./pairs.ts";

/** See `assembly/scan.ts`. */
export interface ScanKernel {
  readonly memory: WebAssembly.Memory;
  readonly window: { value: number };
  readonly WINDOW_BYTES: { value: number };
  readonly kept: { value: number };
  readonly skipped: { value: number };
  rankCells(count: number): number;
  setSize(dimension: number, size: number): void;
  setGrid(dimensions: number, firstTrailing: number): void;
  beginSift(factor: number, offset: number, whole: boolean, below: number, skips: number): number;
  keepPerMember(dimension: number, capacity: number): void;
  keepOverall(capacity: number): void;
  prepareColumns(): void;
  hasOpenLine(firstCell: number, count: number): number;
  siftCell(cell: number, score: number): void;
  siftWindow(type: number, firstCell: number, count: number): void;
  endSift(): number;
  beginSurvey(): number;
  surveyCell(cell: number, score: number): void;
  surveyWindow(type: number, firstCell: number, count: number): void;
  endSurvey(): void;
}

/** See `assembly/simplex`. Truth values come back as 0 and 1. */
export interface SimplexKernel {
  readonly memory: WebAssembly.Memory;
  readonly figures: { value: number };
  addressOf(table: number): number;
  beginProgram(rows: number, columns: number, entries: number): void;
  endProgram(
    dense: boolean,
    single: boolean,
    wholeSlacks: boolean,
    snapshots: number,
    bytes: number,
    maxBytes: number,
  ): number;
  restart(): number;
  refresh(): void;
  iterate(cutoff: number, maxPivots: number, allowance: number, fresh: boolean): number;
  transform(position: number, sign: number): number;
  solveFromHost(right: boolean): void;
  safeBound(ray: boolean): number;
  fixByReducedCost(gap: number): number;
  excludesCovers(gap: number, allowance: number): number;
  confine(column: number, lower: number, upper: number): number;
  save(snapshot: number): void;
  restore(snapshot: number): number;
}

const instantiate = <Kernel>(module: WebAssembly.Module): Kernel => new WebAssembly.Instance(module).exports as Kernel;

export let scanKernel: ScanKernel = instantiate(scanModule);
export let pivotKernel: SimplexKernel = instantiate(pivotModule);

/** The WebAssembly memory that this isolate holds. It grows with the largest problem seen, until it is released. */
export function kernelMemoryBytes(): number {
  return scanKernel.memory.buffer.byteLength + pivotKernel.memory.buffer.byteLength + pairs.doubles.byteLength;
}

/** A memory never shrinks, so each that is over `keptBytes` is given up with its instance. Only between steps. */
export function releaseKernels(keptBytes: number): void {
  const retire = ({ memory }: ScanKernel | SimplexKernel): boolean => {
    if (memory.buffer.byteLength <= keptBytes) return false;
    // This empties the views of it, by which their holders know to renew them.
    memory.grow(0);
    return true;
  };
  if (retire(scanKernel)) scanKernel = instantiate(scanModule);
  if (retire(pivotKernel)) pivotKernel = instantiate(pivotModule);
  pairs.release(keptBytes);
}

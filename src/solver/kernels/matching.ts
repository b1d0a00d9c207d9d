/** The kernel for assignment over listed cells. A solve has an instance to itself, so it can pause with its cells in place. */
import { kernelModule } from "#kernels/matching";

/** See `assembly/matching`. */
export interface MatchingKernel {
  readonly memory: WebAssembly.Memory;
  readonly figures: { value: number };
  readonly rowsLeft: { value: number };
  begin(rows: number, columns: number, cells: number): void;
  arrange(sign: number): number;
  scaleCosts(factor: number): void;
  priceRows(): void;
  reduceColumns(): number;
  beginPaths(): void;
  resumePaths(tolerance: number): void;
  assignFor(allowance: number): number;
  typicalGap(): number;
  beginPhase(epsilon: number, mostRise: number): void;
  bidFor(allowance: number, stragglers: number): number;
}

/** Positions among the kernel's figures. From `rowOf` on they are addresses. */
const FIGURE = {
  largest: 0,
  sum: 1,
  count: 2,
  fractional: 3,
  rowOf: 4,
  columnOf: 5,
  costs: 6,
  held: 7,
  rowConstants: 8,
  columnConstants: 9,
} as const;

/** A memory never shrinks, so an instance is kept for the next solve only up to this size. */
const MOST_KEPT_BYTES = 2 ** 22;

let spare: MatchingKernel | null = null;

export function takeKernel(): MatchingKernel {
  const kernel = spare ?? (new WebAssembly.Instance(kernelModule).exports as unknown as MatchingKernel);
  spare = null;
  return kernel;
}

export function giveBack(kernel: MatchingKernel): void {
  if (kernel.memory.buffer.byteLength <= MOST_KEPT_BYTES) spare = kernel;
}

export function figureOf({ memory, figures }: MatchingKernel, name: keyof typeof FIGURE): number {
  return new Float64Array(memory.buffer, figures.value)[FIGURE[name]];
}

/** A view lasts until the kernel next allocates. */
export function wholesOf(kernel: MatchingKernel, name: "rowOf" | "columnOf" | "held", length: number): Int32Array {
  return new Int32Array(kernel.memory.buffer, figureOf(kernel, name), length);
}

export function doublesOf(
  kernel: MatchingKernel,
  name: "costs" | "rowConstants" | "columnConstants",
  length: number,
): Float64Array {
  return new Float64Array(kernel.memory.buffer, figureOf(kernel, name), length);
}

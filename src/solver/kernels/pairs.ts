/** The kernel for two dimensions. It is apart from the others so that `muster/assign` loads nothing else. */
import { kernelModule } from "#kernels/pairs";
import type { Paced } from "../../problem/paced.ts";

/** See `assembly/pairs`. */
export interface PairsKernel {
  readonly memory: WebAssembly.Memory;
  readonly figures: { value: number };
  readonly rowsLeft: { value: number };
  readonly pivots: { value: number };
  readonly settled: { value: number };
  clearTables(): void;
  reserve(bytes: number): number;
  beginMatrix(rows: number, columns: number): number;
  foretell(integral: boolean, resumed: boolean): void;
  inspectRows(from: number, to: number, sign: number): void;
  scaleMatrix(factor: number, whole: boolean): void;
  priceRows(): void;
  beginPaths(leaving: number, whole: boolean, nearZero: number): number;
  resumePaths(tolerance: number, hopeful: boolean): number;
  assignFor(allowance: number): number;
  beginFlow(tables: number, nodes: number, arcs: number, denseColumns: number): void;
  setPotentials(penalty: number): number;
  pivotFor(allowance: number, block: number, tolerance: number): number;
}

/** Positions among the kernel's figures. The last four are addresses. */
export const FIGURE = {
  least: 0,
  greatest: 1,
  sum: 2,
  mass: 3,
  fractional: 4,
  forbids: 5,
  rowConstants: 6,
  columnConstants: 7,
  rowWeights: 8,
  columnWeights: 9,
} as const;

/** A memory never shrinks, so one that has grown past this is given up with its instance. */
const MOST_KEPT_BYTES = 2 ** 26;

const instantiate = (): PairsKernel => new WebAssembly.Instance(kernelModule).exports as unknown as PairsKernel;

class Pairs {
  kernel = instantiate();
  private doubleView = new Float64Array(this.kernel.memory.buffer);
  private wholeView = new Int32Array(this.kernel.memory.buffer);
  private readonly figures = this.kernel.figures.value / 8;

  /** The whole memory. Growing it empties a view, so these are to be asked for after any call that allocates. */
  get doubles(): Float64Array {
    if (this.doubleView.length === 0) this.doubleView = new Float64Array(this.kernel.memory.buffer);
    return this.doubleView;
  }

  get wholes(): Int32Array {
    if (this.wholeView.length === 0) this.wholeView = new Int32Array(this.kernel.memory.buffer);
    return this.wholeView;
  }

  figure(position: number): number {
    return this.doubles[this.figures + position];
  }

  /** To be called when nothing in the memory is wanted any more. */
  release(keptBytes: number = MOST_KEPT_BYTES): void {
    if (8 * this.doubles.length > keptBytes) this.adopt(instantiate());
  }

  /** A pause that keeps what is in the memory: whoever runs meanwhile has another instance. */
  *pause(work: number): Paced {
    const own = this.kernel;
    this.adopt(instantiate());
    yield work;
    this.adopt(own);
  }

  private adopt(kernel: PairsKernel): void {
    this.kernel = kernel;
    this.doubleView = new Float64Array(this.kernel.memory.buffer);
    this.wholeView = new Int32Array(this.kernel.memory.buffer);
  }
}

export const pairs: Pairs = new Pairs();

/** The compiled kernels, for Workers, which must import WebAssembly rather than compile it. */
export { default as pivotModule } from "./built/pivot.wasm";
export { default as scanModule } from "./built/scan.wasm";

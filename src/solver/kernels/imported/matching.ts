export { default as kernelModule } from "../built/matching.wasm";

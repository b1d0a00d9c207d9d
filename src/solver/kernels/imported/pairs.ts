export { default as kernelModule } from "../built/pairs.wasm";

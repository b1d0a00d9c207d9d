export { default as kernelModule } from "../built/pivot.wasm";

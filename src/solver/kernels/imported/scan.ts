export { default as kernelModule } from "../built/scan.wasm";

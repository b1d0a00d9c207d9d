import { pivot } from "../built/pivot.ts";
import { compile } from "../compile.ts";

export const kernelModule: WebAssembly.Module = compile(pivot);

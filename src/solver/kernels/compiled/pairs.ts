import { pairs } from "../built/pairs.ts";
import { compile } from "../compile.ts";

export const kernelModule: WebAssembly.Module = compile(pairs);

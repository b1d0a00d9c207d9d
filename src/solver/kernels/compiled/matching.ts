import { matching } from "../built/matching.ts";
import { compile } from "../compile.ts";

export const kernelModule: WebAssembly.Module = compile(matching);

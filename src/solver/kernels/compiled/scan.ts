import { scan } from "../built/scan.ts";
import { compile } from "../compile.ts";

export const kernelModule: WebAssembly.Module = compile(scan);

/** The compiled kernels, for hosts that may compile WebAssembly from bytes: Node and browsers. */
import { pivot, scan } from "./built/bytes.ts";

function compile(base64: string): WebAssembly.Module {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return Reflect.construct(WebAssembly.Module, [bytes]);
}

export const scanModule: WebAssembly.Module = compile(scan);
export const pivotModule: WebAssembly.Module = compile(pivot);

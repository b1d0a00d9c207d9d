/** For hosts that may compile WebAssembly from bytes: Node and browsers. Workers must import it instead. */
export function compile(base64: string): WebAssembly.Module {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return Reflect.construct(WebAssembly.Module, [bytes]);
}

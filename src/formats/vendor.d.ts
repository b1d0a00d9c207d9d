/** The parts that we use of two libraries that ship no types. */

// The browser build, because the main one refers to Node's streams.
declare module "papaparse/papaparse.min.js" {
  interface Step {
    data: string[];
    errors: { code: string }[];
  }
  interface Config {
    delimiter: string;
    newline: "\n";
    fastMode: boolean;
    step(step: Step, parser: { abort(): void }): void;
  }
  const papa: {
    parse(text: string, config: Config): void;
    unparse(rows: (string | number)[][], config: { escapeFormulae: RegExp }): string;
  };
  export default papa;
}

declare module "saxen" {
  type Decode = (text: string) => string;
  export class Parser {
    on(
      event: "openTag",
      handle: (name: string, attributes: () => Record<string, string>, decode: Decode) => void,
    ): this;
    on(event: "text", handle: (text: string, decode: Decode) => void): this;
    on(event: "closeTag" | "cdata", handle: (value: string) => void): this;
    on(event: "error", handle: (error: Error) => void): this;
    parse(xml: string): void;
  }
}

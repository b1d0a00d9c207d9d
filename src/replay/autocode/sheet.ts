/** A coding sheet: assembly lines in the making. Labels that fall on one line become one label. */
import { InputError } from "../../problem/errors.ts";
import { formatLine } from "../source.ts";

/** No storage holds more words than this, so there is no use in compiling further. */
const MAX_ENTRIES = 32768;

export interface Entry {
  readonly label: string;
  readonly operation: string;
  readonly operands: string[];
}

export class Sheet {
  private readonly lines: (Entry | string)[] = [];
  private readonly synonyms = new Map<string, string>();
  /** Labels for the line that comes next. */
  private waiting: string[] = [];
  private entries = 0;
  last: Entry | null = null;

  remark(text: string): void {
    this.lines.push(`; ${text}`);
  }

  label(name: string): void {
    this.waiting.push(name);
  }

  /** Makes the waiting labels other names for `target`. */
  redirect(target: string): void {
    for (const name of this.waiting) this.synonyms.set(name, target);
    this.waiting = [];
  }

  write(operation: string, ...operands: string[]): void {
    if (++this.entries > MAX_ENTRIES) throw new InputError("too_large", "program.source", "too many instructions");
    const label = this.waiting.pop() ?? "";
    this.redirect(label);
    this.last = { label, operation, operands };
    this.lines.push(this.last);
  }

  /** The line that `name` finally labels. */
  resolve(name: string): string {
    let label = name;
    for (let other = this.synonyms.get(label); other; other = this.synonyms.get(label)) label = other;
    return label;
  }

  /** `expand` may turn an entry into several. */
  text(separator: string, expand: (entry: Entry) => Entry[] = (entry) => [entry]): string[] {
    const format = ({ label, operation, operands }: Entry): string =>
      formatLine(label, operation, operands.map((operand) => this.resolve(operand)).join(separator));
    return this.lines.flatMap((line) => (typeof line === "string" ? line : expand(line).map(format)));
  }
}

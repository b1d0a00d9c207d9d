/**
 * The part of code generation that is the same for both machines: control flow, names and constants.
 *
 * In the assembly, a variable keeps its name in capitals; Ln is a label, Tn a temporary, Kn the constant n, and names
 * that begin with a point belong to the library. Each statement's source stands above its instructions.
 */
import { formatLine } from "../source.ts";
import type { Block, Condition, Expression, Program, Scalar, Statement, Target } from "./syntax.ts";
import { STOP_CODES } from "./syntax.ts";

export const ENTRY = ".START";

export abstract class Generator {
  private labels = 0;
  private readonly constants = new Set<number>();
  private temporariesInUse = 0;
  private temporaries = 0;
  /** Where RETURN goes in the procedure in hand. */
  private exit = "";

  protected abstract remark(text: string): void;
  protected abstract label(name: string): void;
  protected abstract jump(label: string): void;
  protected abstract jumpUnless(condition: Condition, label: string): void;
  protected abstract assign(target: Target, value: Expression): void;
  protected abstract allocate(array: string, size: Expression): void;
  protected abstract read(target: Target): void;
  protected abstract write(values: readonly Expression[]): void;
  protected abstract stop(code: number): void;
  protected abstract call(symbol: string): void;
  /** Wraps `body` in the linkage of a subroutine whose way out is labelled `exit`. */
  protected abstract subroutine(symbol: string, exit: string, body: () => void): void;
  /** Runs `body` with `counter` at 0, 1, ... while that is under `limit`. All are symbols. */
  protected abstract loop(counter: string, limit: string, body: () => void): void;
  /** The whole assembly source, given the lines that declare variables and constants. */
  protected abstract finish(program: Program, declarations: readonly string[]): string;
  /** How the assembler reserves one word. */
  protected abstract readonly reservation: string;

  generate(program: Program): string {
    for (const { name, body } of program.procedures) {
      this.remark(`PROCEDURE ${name}`);
      this.exit = `${symbolOf(name)}.X`;
      this.subroutine(symbolOf(name), this.exit, () => this.block(body));
    }
    this.remark("The main program");
    this.label(ENTRY);
    this.block(program.main);
    this.stop(STOP_CODES.finished);
    const temporaries = Array.from({ length: this.temporaries }, (_, i) => `T${i + 1}`);
    return this.finish(program, [
      ...[...program.variables.map(symbolOf), ...temporaries].map((name) => formatLine(name, this.reservation, "")),
      ...[...this.constants].sort((a, b) => a - b).map((value) => formatLine(`K${value}`, "DEC", String(value))),
    ]);
  }

  protected newLabel(): string {
    return `L${++this.labels}`;
  }

  /** A word to use until the statement ends. */
  protected temporary(): Scalar & Target {
    this.temporaries = Math.max(this.temporaries, ++this.temporariesInUse);
    return { kind: "variable", name: `T${this.temporariesInUse}` };
  }

  protected address(scalar: Scalar): string {
    return scalar.kind === "variable" ? symbolOf(scalar.name) : this.constant(scalar.value);
  }

  protected constant(value: number): string {
    this.constants.add(value);
    return `K${value}`;
  }

  private block(statements: Block): void {
    for (const statement of statements) {
      this.temporariesInUse = 0;
      if (statement.text) this.remark(statement.text);
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    if (statement.kind === "assign") this.assign(statement.target, statement.value);
    else if (statement.kind === "array") this.allocate(statement.name, statement.size);
    else if (statement.kind === "read") this.read(statement.target);
    else if (statement.kind === "write") this.write(statement.values);
    else if (statement.kind === "do") this.call(symbolOf(statement.name));
    else if (statement.kind === "return") this.jump(this.exit);
    else if (statement.kind === "stop") this.stop(statement.code);
    else if (statement.kind === "while") this.repeat(statement.condition, statement.body);
    else if (statement.kind === "if") this.choose(statement.condition, statement.body, statement.otherwise);
    else this.loop(symbolOf(statement.name), this.address(statement.limit), () => this.block(statement.body));
  }

  private repeat(condition: Condition, body: Block): void {
    const [top, done] = [this.newLabel(), this.newLabel()];
    this.label(top);
    this.jumpUnless(condition, done);
    this.block(body);
    this.jump(top);
    this.label(done);
  }

  private choose(condition: Condition, body: Block, otherwise: Block): void {
    const failed = this.newLabel();
    this.jumpUnless(condition, failed);
    this.block(body);
    if (otherwise.length === 0) {
      this.label(failed);
      return;
    }
    const done = this.newLabel();
    this.jump(done);
    this.remark("ELSE");
    this.label(failed);
    this.block(otherwise);
    this.label(done);
  }
}

export const symbolOf = (name: string): string => name.toUpperCase();

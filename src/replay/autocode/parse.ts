/** Parses Autocode, one statement to a line, and checks that every name has one role and a definition. */
import { quote } from "../../problem/errors.ts";
import { Line, type Role, type Vocabulary } from "./line.ts";
import { type Action, type Block, FIELDS_WRITTEN, type Program, type Statement, type Target } from "./syntax.ts";

const DEEPEST_NESTING = 40;
/** Any drum address will do as the code of a 650 stop. */
const LARGEST_STOP_CODE = 1999;

const UNDEFINED: Record<Role, string> = {
  variable: "is never given a value",
  array: "has no ARRAY statement",
  procedure: "must be defined above this line; procedures cannot recur",
};

class Parser implements Vocabulary {
  readonly largestWord: number;
  private readonly lines: Line[];
  private position = 0;
  private readonly names = new Map<string, { role: Role; line: Line }>();
  private readonly defined = new Set<string>();
  private inProcedure = false;

  constructor(source: string, largestWord: number) {
    this.largestWord = largestWord;
    this.lines = source
      .split(/\r?\n/)
      .map((text, i) => new Line(i + 1, text, this))
      .filter((line) => !line.isSpent());
  }

  mention(name: string, role: Role, line: Line): void {
    const first = this.names.get(name) ?? { role, line };
    if (first.role !== role) throw line.fault(`${quote(name)} names the ${first.role} of line ${first.line.number}`);
    this.names.set(name, first);
  }

  program(): Program {
    const procedures: Program["procedures"][number][] = [];
    const main: Statement[] = [];
    while (this.position < this.lines.length) {
      const line = this.lines[this.position++];
      if (line.accept("PROCEDURE")) procedures.push(this.procedure(line));
      else main.push(this.statement(line, 0));
    }
    for (const [name, { role, line }] of this.names) {
      if (!this.defined.has(name)) throw line.fault(`${quote(name)} ${UNDEFINED[role]}`);
    }
    const named = (role: Role): string[] => [...this.names].flatMap(([name, use]) => (use.role === role ? name : []));
    return { procedures, main, variables: named("variable"), arrays: named("array") };
  }

  private procedure(line: Line): Program["procedures"][number] {
    const name = line.name("procedure");
    if (this.defined.has(name)) throw line.fault(`${quote(name)} is defined twice; rename one`);
    this.inProcedure = true;
    const body = this.body(line, 0);
    this.inProcedure = false;
    this.defined.add(name);
    return { name, body };
  }

  /** The statements after `opener`, up to the next ELSE or END of their own, which is left unread. */
  private block(opener: Line, depth: number): Block {
    opener.finish();
    if (depth > DEEPEST_NESTING) throw opener.fault(`blocks nest at most ${DEEPEST_NESTING} deep`);
    const statements: Statement[] = [];
    for (let line = this.lines[this.position]; line; line = this.lines[this.position]) {
      if (line.startsWith("END") || line.startsWith("ELSE")) return statements;
      this.position++;
      statements.push(this.statement(line, depth + 1));
    }
    throw opener.fault("this block has no END");
  }

  private close(): void {
    const line = this.lines[this.position++];
    line.expect("END");
    line.finish();
  }

  private body(opener: Line, depth: number): Block {
    const body = this.block(opener, depth);
    this.close();
    return body;
  }

  private statement(line: Line, depth: number): Statement {
    const action = this.compound(line, depth) ?? this.simple(line);
    line.finish();
    return { ...action, text: line.text };
  }

  private compound(line: Line, depth: number): Action | null {
    if (line.accept("IF")) return this.conditional(line, depth);
    if (line.accept("WHILE")) return { kind: "while", condition: line.condition(), body: this.body(line, depth) };
    if (!line.accept("FOR")) return null;
    const name = line.name("variable");
    this.defined.add(name);
    line.expect("<");
    const limit = line.operand();
    if (limit.kind === "element") throw line.fault("the limit of FOR is a number or a plain variable");
    return { kind: "for", name, limit, body: this.body(line, depth) };
  }

  private conditional(line: Line, depth: number): Action {
    const condition = line.condition();
    if (line.accept("THEN"))
      return { kind: "if", condition, body: [{ ...this.simple(line), text: "" }], otherwise: [] };
    const body = this.block(line, depth);
    const closer = this.lines[this.position];
    if (!closer.accept("ELSE")) {
      this.close();
      return { kind: "if", condition, body, otherwise: [] };
    }
    this.position++;
    return { kind: "if", condition, body, otherwise: this.body(closer, depth) };
  }

  private simple(line: Line): Action {
    if (line.accept("READ")) return { kind: "read", target: this.target(line) };
    if (line.accept("WRITE")) return this.write(line);
    if (line.accept("ARRAY")) {
      const name = line.name("array");
      if (this.defined.has(name)) throw line.fault(`${quote(name)} already has an ARRAY statement`);
      this.defined.add(name);
      return { kind: "array", name, size: line.subscript() };
    }
    if (line.accept("DO")) {
      const name = line.name("procedure");
      if (!this.defined.has(name)) throw line.fault(`${quote(name)} ${UNDEFINED.procedure}`);
      return { kind: "do", name };
    }
    if (line.accept("RETURN")) {
      if (!this.inProcedure) throw line.fault("RETURN belongs in a procedure; use STOP 0");
      return { kind: "return" };
    }
    if (line.accept("STOP")) {
      const code = line.operand();
      if (code.kind === "number" && code.value <= LARGEST_STOP_CODE) return { kind: "stop", code: code.value };
      throw line.fault(`STOP takes a number from 0 to ${LARGEST_STOP_CODE}`);
    }
    if (!line.startsWithName()) throw line.expected("a statement");
    const target = this.target(line);
    line.expect("=");
    return { kind: "assign", target, value: line.expression() };
  }

  private write(line: Line): Action {
    const values = [line.expression()];
    while (line.accept(",")) values.push(line.expression());
    if (values.length === FIELDS_WRITTEN) return { kind: "write", values };
    throw line.fault(`WRITE takes ${FIELDS_WRITTEN} values, found ${values.length}`);
  }

  private target(line: Line): Target {
    const target = line.operand();
    if (target.kind === "number") throw line.fault("a number cannot be given a value");
    if (target.kind === "variable") this.defined.add(target.name);
    return target;
  }
}

export function parseAutocode(source: string, largestWord: number): Program {
  return new Parser(source, largestWord).program();
}

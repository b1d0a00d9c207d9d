/** Turns whatever went wrong into a message in the command's own terms, and an exit code. */
import { CommanderError } from "commander";
import { ApiError } from "../client/index.ts";
import { InputError } from "../problem/errors.ts";
import { EXIT, type ExitCode, Failure } from "./exit.ts";
import { flagFor, inFlagTerms } from "./flags.ts";
import { printable } from "./output/text.ts";

const INPUT_STATUSES = [400, 413, 422];

export function explain(error: unknown): ExitCode {
  // The parser has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const failure = failureOf(error);
  if (failure) process.stderr.write(`muster: ${printable(failure.message)}\n`);
  else console.error("muster: this is a fault in Muster, not in your input.\n", error);
  return failure?.exitCode ?? EXIT.fault;
}

function failureOf(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  if (error instanceof InputError) return new Failure(EXIT.badInput, reworded(error));
  if (error instanceof ApiError) {
    if (INPUT_STATUSES.includes(error.status)) return new Failure(EXIT.badInput, reworded(error));
    const keyless = error.code === "unauthorized" && error.message.includes("Authorization");
    return new Failure(EXIT.service, keyless ? "the service needs a key; set MUSTER_API_KEY, or --key" : error.message);
  }
  const { syscall, message } = error as NodeJS.ErrnoException;
  return syscall === "write" ? new Failure(EXIT.fault, `the output is incomplete (${message})`) : undefined;
}

function reworded({ field = "", message }: InputError | ApiError): string {
  const cause = message.slice(`${field}: `.length);
  if (/(^|, )sense$/.test(field)) {
    if (cause.startsWith("the file says"))
      return `${cause.split(";")[0]}; leave out --max and --min, or change the file`;
    if (cause.startsWith("a file does not")) return "add --max if the greatest total is best, or --min if the least is";
  }
  const [, rule, list] = /^(together|apart)\[(\d+)\]$/.exec(field) ?? [];
  const flag = rule ? `--${rule}, list ${Number(list) + 1}` : flagFor(field);
  return inFlagTerms(flag && message.startsWith(field) ? `${flag}: ${cause}` : message);
}

import { InputError } from "../../src/problem/errors.ts";
import { installationOf } from "../../src/replay/installation.ts";

/** Assembles `source`, loads it from its own deck, and runs it to a stop. */
export function runAssembly(name, source, cards = [], senseSwitches = []) {
  const installation = installationOf(name);
  const { deck } = installation.assemble(source);
  const machine = installation.start([...deck, ...cards], { stopOnOverflow: true, senseSwitches });
  machine.run(5_000_000);
  return machine;
}

/** Compiles once; the function returned runs the program on a list of numbers. */
export function compiled(name, source) {
  const installation = installationOf(name);
  const { deck } = installation.assemble(installation.compile(source));
  return (numbers = []) => {
    const cards = [...deck, ...installation.punchNumbers(numbers)];
    const machine = installation.start(cards, { stopOnOverflow: true, senseSwitches: [] });
    machine.run(5_000_000);
    return { lines: installation.readNumbers(machine), stop: machine.stop };
  };
}

/** The code and message with which `action` refuses its input. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return `${error.code} ${error.message}`;
    throw error;
  }
  return "accepted";
}

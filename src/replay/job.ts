/** Settles what a request asks for: the machine, the program's deck, and the data cards to put behind it. */
import { InputError, quote } from "../problem/errors.ts";
import type { Problem } from "../problem/schema.ts";
import { type Card, punchCard } from "./cards.ts";
import { findCase, reconstruct } from "./cases.ts";
import { type Installation, installationOf } from "./installation.ts";
import { type PunchedProblem, punchProblem } from "./keypunch.ts";
import { DEVIATES } from "./programs/deviates.ts";
import { REDUCED_MATRICES } from "./programs/reduced-matrices.ts";
import { TRANSPOSE_SYSTEM } from "./programs/transpose-system.ts";
import { type OwnProgram, PROGRAM_LIST, type ProgramName, type ReplayCase, type ReplayRequest } from "./schema.ts";
import type { Assembly } from "./source.ts";

/** Cards in a deck that a request brings, and numbers in its data. */
const MAX_CARDS = 10_000;
const MAX_NUMBERS = 50_000;

const SOURCES: Record<ProgramName, string> = {
  "reduced-matrices": REDUCED_MATRICES,
  "transpose-system": TRANSPOSE_SYSTEM,
  deviates: DEVIATES,
};

export interface Build extends Pick<Assembly, "deck" | "listing"> {
  /** Null for a deck that came ready punched. */
  readonly entry: number | null;
  /** Null unless it was compiled. */
  readonly autocode: string | null;
}

export interface Job {
  readonly installation: Installation;
  readonly program: ProgramName | "own";
  readonly build: Build;
  readonly listed: ReplayCase | null;
  readonly problem: { readonly given: Problem; readonly punched: PunchedProblem } | null;
  readonly data: readonly Card[];
}

export function prepareJob(request: ReplayRequest): Job {
  const listed = request.case === undefined ? null : findCase(request.case);
  const installation = chooseInstallation(request, listed);
  const program = request.program ?? listed?.program;
  if (!program) throw new InputError("invalid_field", "program", `give ${PROGRAM_LIST} or your own`);
  const own = typeof program !== "string";
  checkData(request, own);

  const given = listed ? reconstruct(listed) : request.problem;
  const problem = given ? { given, punched: punchProblem(given, installation) } : null;
  const numbers = problem?.punched.numbers ?? readNumbers(request.numbers ?? [], installation);
  const data = request.cards ? readDeck(request.cards, "cards") : installation.punchNumbers(numbers);
  const build = own ? buildOwn(program, installation) : buildOurs(program, installation);
  return { installation, program: own ? "own" : program, build, listed, problem, data };
}

function chooseInstallation(request: ReplayRequest, listed: ReplayCase | null): Installation {
  const name = request.machine ?? listed?.machines[0];
  if (!name) throw new InputError("invalid_field", "machine", 'give "650" or "704"');
  const foreign = (["coreWords", "senseSwitches"] as const).find((field) => request[field] !== undefined);
  if (name === "650" && foreign) throw new InputError("conflict", foreign, "the 650 has no such thing; leave it out");
  return installationOf(name, request.coreWords);
}

function checkData(request: ReplayRequest, own: boolean): void {
  const given = (["case", "problem", "numbers", "cards"] as const).filter((field) => request[field] !== undefined);
  if (given.length > 1) throw new InputError("conflict", given[1], `cannot go with ${given[0]}; give only one`);
  if (own || given[0] === "case" || given[0] === "problem") return;
  if (given.length === 0) throw new InputError("invalid_field", "problem", "give a problem, or the id of a case");
  throw new InputError("conflict", given[0], "is data for a program of your own; give this one a problem or a case");
}

const builds = new Map<string, Build>();

/** Compiled on first use, and kept. */
function buildOurs(program: ProgramName, installation: Installation): Build {
  const key = `${program} ${installation.name}`;
  const build = builds.get(key) ?? compile(SOURCES[program], installation);
  builds.set(key, build);
  return build;
}

function buildOwn({ language, source, deck }: OwnProgram, installation: Installation): Build {
  if (deck && language === undefined && source === undefined) {
    return { deck: readDeck(deck, "program.deck"), listing: [], entry: null, autocode: null };
  }
  if (deck || language === undefined || source === undefined) {
    throw new InputError("conflict", "program", "give language and source together, or a deck alone");
  }
  return language === "autocode" ? compile(source, installation) : { ...installation.assemble(source), autocode: null };
}

function compile(autocode: string, installation: Installation): Build {
  try {
    return { ...installation.assemble(installation.compile(autocode)), autocode };
  } catch (error) {
    // The assembler's line numbers would mean nothing to the author of the Autocode.
    if (!(error instanceof InputError && error.code === "too_large")) throw error;
    throw new InputError("too_large", "program.source", `it does not fit in ${installation.storage}; shorten it`);
  }
}

function readDeck(cards: ArrayLike<unknown>, field: string): Card[] {
  if (cards.length > MAX_CARDS) {
    throw new InputError("too_large", field, `${cards.length} cards are over the limit of ${MAX_CARDS}`);
  }
  return Array.from(cards, (card, i) => {
    if (typeof card === "string") return punchCard(card, `${field}[${i}]`);
    throw new InputError("invalid_field", `${field}[${i}]`, `expected a card as a string, found ${quote(card)}`);
  });
}

function readNumbers(numbers: ArrayLike<number>, { largestWord, word }: Installation): number[] {
  if (numbers.length > MAX_NUMBERS) {
    throw new InputError("too_large", "numbers", `${numbers.length} numbers are over the limit of ${MAX_NUMBERS}`);
  }
  return Array.from(numbers, (number, i) => {
    if (Number.isInteger(number) && Math.abs(number) <= largestWord) return number;
    const cause = `expected a whole number that fits in ${word}, found ${quote(number)}`;
    throw new InputError("invalid_field", `numbers[${i}]`, cause);
  });
}

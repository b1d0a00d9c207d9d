/** Inputs with awkward numbers that have been answered wrongly, read in place and held against the exact oracles. */
import { readFileSync } from "node:fs";
import * as library from "../../src/index.ts";
import { exactOptimum, judge } from "../../test/support/exact/judge.ts";

interface Case {
  readonly call: "solve" | "approximate" | "solveTour";
  readonly input: unknown;
  readonly want: { readonly total: number | null };
}

/** Relative: the listed totals are doubles, and may be rounded otherwise than ours. */
const TOLERANCE = 1e-15;

/** For each case its name and its faults, each as a sentence. */
export function checkWrongAnswers(path: string): [name: string, faults: string[]][] {
  const cases: Case[] = JSON.parse(readFileSync(path, "utf8"));
  return cases.map((testCase, c) => {
    const [{ fault }, optimum, { total }] = [judge(library, testCase), exactOptimum(testCase), testCase.want];
    const faults = fault ? [`${fault.kind}: ${fault.detail}`] : [];
    const agreed =
      total === null || optimum === null ? total === optimum : Math.abs(optimum - total) <= TOLERANCE * Math.abs(total);
    if (!agreed) faults.push(`the exact oracle finds ${optimum}`);
    return [`awkward numbers ${c}: ${testCase.call} = ${total}`, faults];
  });
}

import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { formulate } from "../support/formulation.ts";

export const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

export const sum = (values) => values.reduce((a, b) => a + b, 0);

export const withOptions = (problem, options) => ({ ...problem, options: { ...problem.options, ...options } });

export const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), "utf8"));

export function expectRefusal(call, field, cause = /./) {
  expect(call).toThrow(expect.objectContaining({ name: "InputError", field, message: expect.stringMatching(cause) }));
}

/** The same problem with flat scores, each passed through `change(score, at)`. */
export function rescored(problem, change = (score) => score) {
  const { sizes, scoreAt } = formulate(problem);
  const { cells, terms, ...rest } = problem;
  const scores = subscripts(sizes).map((at) => (scoreAt(at) === null ? null : change(scoreAt(at), at)));
  return { ...rest, dimensions: sizes.map((size, d) => ({ ...problem.dimensions?.[d], size })), scores };
}

export const subscripts = (sizes) =>
  sizes.reduce((all, size) => all.flatMap((at) => Array.from({ length: size }, (_, i) => [...at, i])), [[]]);

export const signOf = ({ sense }) => (sense === "min" ? 1 : -1);

/** Counts by cell, for comparing assemblies. */
export const countsOf = ({ groups }) => new Map(groups.map(({ at, count }) => [at.join(), count]));

/** A host whose clock stands still, as production clocks do during computation. */
export const FROZEN = { now: () => 0 };

import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const square = (n, entry) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

export const sum = (values) => values.reduce((a, b) => a + b, 0);

export const withOptions = (problem, options) => ({ ...problem, options: { ...problem.options, ...options } });

export const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), "utf8"));

export function expectRefusal(call, field, cause = /./) {
  expect(call).toThrow(expect.objectContaining({ name: "InputError", field, message: expect.stringMatching(cause) }));
}

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { solve } from "../../src/solver/index.ts";

it("answers the README's request as the README says", () => {
  const readme = readFileSync(new URL("../../README.md", import.meta.url), "utf8");
  const [request, response] = [/-d '(.*?)'/s, /```json(.*?)```/s].map((part) => JSON.parse(part.exec(readme)[1]));
  expect(solve(request)).toEqual({ ...response, stats: { ...response.stats, elapsedMs: expect.any(Number) } });
});

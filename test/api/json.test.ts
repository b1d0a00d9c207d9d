import { env } from "cloudflare:workers";
import * as fc from "fast-check";
import { expect, it, vi } from "vitest";
import { planted } from "../../scripts/families.ts";
import { parseJson } from "../../src/api/json.ts";
import { Visit } from "../../src/api/visit.ts";
import { ok, streamOf } from "./support.ts";

const bytesOf = (text) => new TextEncoder().encode(text);
const inPieces = (text, pieceBytes) => parseJson(new Visit(env), bytesOf(text), { pieceBytes });
const FAULTY = "faulty";

/** As text, so that the order of the fields counts too. */
async function outcomeOf(parse) {
  try {
    return JSON.stringify(await parse());
  } catch (error) {
    if (error instanceof SyntaxError || error.refusal?.code === "invalid_body") return FAULTY;
    throw error;
  }
}

async function expectAsWhole(text, pieceBytes) {
  const expected = await outcomeOf(() => JSON.parse(new TextDecoder().decode(bytesOf(text))));
  expect(await outcomeOf(() => inPieces(text, pieceBytes)), text).toBe(expected);
  return expected;
}

it("pieces give what JSON.parse gives, for sound text and for damaged", async () => {
  const values = fc.jsonValue({ maxDepth: 4, stringUnit: fc.constantFrom(...'a,:"\\[]{} é☃') });
  const damage = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", "", ...',:"\\[]{} 1'));
  const cases = await fc.sample(fc.tuple(values, fc.nat(1), fc.integer({ min: 1, max: 30 }), damage), {
    seed: 1,
    numRuns: 5000,
  });
  let faulty = 0;
  for (const [value, indent, pieceBytes, [place, dropped, added]] of cases) {
    const text = JSON.stringify([value, { value }], null, indent);
    await expectAsWhole(text, pieceBytes);
    const at = place % text.length;
    const damaged = text.slice(0, at) + added + text.slice(at + dropped);
    if ((await expectAsWhole(damaged, pieceBytes)) === FAULTY) faulty++;
  }
  expect(faulty).toBeGreaterThan(1000);
});

it.each([
  '{"a":1,"b":[2],"a":3}',
  '{"__proto__":{"x":1},"b":2}',
  "[1,2,]",
  "[,1]",
  "[   ]",
  "[1] [2]",
  '{"a" "b":1}',
  "[1,\ufeff2]",
  "\ufeff[1,2]",
])("and so for %s", async (text) => {
  for (let pieceBytes = 1; pieceBytes <= text.length; pieceBytes++) await expectAsWhole(text, pieceBytes);
});

it("a fault in a later piece is placed in the whole body", async () => {
  const text = `[${"1,".repeat(50)}2 3]`;
  const { message } = await inPieces(text, 10).catch((error) => error);
  const [, position, from] = message.match(/position (\d+).*from byte (\d+)/);
  expect(text[Number(position) + Number(from)]).toBe("3");
});

it("a long body of unknown length is solved without its text ever being whole", async () => {
  const { problem, optimum } = planted(700, 2, 1);
  const bytes = bytesOf(JSON.stringify({ ...problem, scores: Array.from(problem.scores) }));
  const chunks = Array.from({ length: Math.ceil(bytes.length / 50_000) }, (_, i) =>
    bytes.slice(50_000 * i, 50_000 * (i + 1)),
  );
  const decode = vi.spyOn(TextDecoder.prototype, "decode");
  expect((await ok("POST", "/v1/solve", { body: streamOf(chunks) })).total).toBe(optimum);
  const longest = Math.max(...decode.mock.calls.map(([piece]) => piece.length));
  decode.mockRestore();
  expect(longest).toBeGreaterThan(0);
  expect(longest).toBeLessThan(bytes.length / 4);
});

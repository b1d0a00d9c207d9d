/** The plain formats in pieces: all is numbers, and the first few give the sizes and any frequencies. */
import type { Paced } from "../../problem/paced.ts";
import { solePlan } from "../plain.ts";
import type { Axis, Reading } from "../reading.ts";
import { MAX_DECLARED_MEMBERS } from "../request.ts";
import { Irregular, type LargeFile, type Pieces } from "./file.ts";
import { indexNumbers, plainScore } from "./lines.ts";

/** Two sizes, and a frequency for each member. */
const MAX_HEADER_NUMBERS = 2 + MAX_DECLARED_MEMBERS;

export function* plainPieces(file: LargeFile, stated: Parameters<typeof solePlan>[2], reading: Reading): Paced<Pieces> {
  const perLine: number[] = [];
  const first: number[] = [];
  const readLine = (text: string): (number | undefined)[] =>
    text
      .trim()
      .split(/\s+/)
      .map((word) => plainScore(word, reading));
  const { type, scores } = yield* indexNumbers(file, readLine, (numbers) => {
    perLine.push(numbers.length);
    for (let i = 0; i < numbers.length && first.length < MAX_HEADER_NUMBERS; i++) first.push(numbers[i]);
  });
  const plan = solePlan(Float64Array.from(first), perLine, stated);
  if (!plan) throw new Irregular("a count of numbers that does not settle its format");

  const { format, sizes, header, start } = plan;
  const axes: Axis[] = sizes.map((size) => ({ size }));
  if (format === "margins") {
    const margins = first.slice(header, start);
    if (!margins.every((frequency) => frequency >= 0)) throw new Irregular("its supplies and demands");
    axes[0].frequencies = margins.slice(0, sizes[0]);
    axes[1].frequencies = margins.slice(sizes[0]);
  }
  Object.assign(reading.findings, { format, encoding: "utf-8" });
  return { axes, type, scores: (offset, count) => scores(start + offset, count) };
}

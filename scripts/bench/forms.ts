/** How long a form's export takes to read, and how that grows with its rows. */
import assert from "node:assert/strict";
import { readProblem } from "../../src/formats/index.ts";
import { generator } from "../families.ts";
import { printRow, time } from "./measure.ts";

const CLUBS = 40;
/** One in so many people answers twice. */
const REPEATS = 100;

function formOf(rows: number, seed: number): Uint8Array {
  const random = generator(seed);
  const lines = Array.from({ length: rows }, (_, row) => {
    const person = row % REPEATS === REPEATS - 1 ? row - 1 : row;
    const stamp = new Date(Date.UTC(2026, 0, 9) + 7000 * row).toISOString().slice(0, 19).replace("T", " ");
    const first = Math.floor(random() * CLUBS);
    const clubs = [0, 1 + Math.floor(random() * 9), 10 + Math.floor(random() * 9)].map(
      (step) => `Club ${(first + step) % CLUBS}`,
    );
    const typed = random() < 0.2 ? clubs.map((club) => `${club.toLowerCase()} `) : clubs;
    return [
      stamp,
      `pupil${person}@example.org`,
      `Pupil ${person}`,
      7 + (person % 3),
      ...typed,
      random() < 0.1 ? "thanks" : "",
    ];
  });
  const header = "Timestamp,Email Address,Your name,Year,1st choice,2nd choice,3rd choice,Anything else?";
  return new TextEncoder().encode([header, ...lines].join("\n"));
}

export function benchForms(seed: number): void {
  printRow("rows of a form", "ms", "spread", "times the first");
  let first: number | undefined;
  for (const rows of [10_000, 100_000]) {
    const file = { bytes: formOf(rows, seed) };
    const read = (): number[] =>
      readProblem(file, { frequency: `choice:${rows}` }).read.dimensions.map(({ size }) => size);
    assert.deepEqual(read(), [rows - rows / REPEATS, CLUBS]);
    const { ms, spread } = time(read);
    first ??= ms;
    printRow(String(rows), ms.toFixed(0), spread.toFixed(2), (ms / first).toFixed(1));
  }
}

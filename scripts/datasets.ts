/** The published instances, read in place from a folder beside the checkout, or from MUSTER_SHARED. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Sense } from "../src/problem/schema.ts";
import type { DenseProblem } from "./families.ts";

export const SHARED: string = resolve(process.env.MUSTER_SHARED ?? join(import.meta.dirname, "../../shared"));
export const DATA: string = join(SHARED, "data");

export interface Listed {
  /** Relative to `DATA`. */
  readonly file: string;
  readonly format: string;
  readonly sense: Sense;
  readonly optimum: number;
}

export const hasData = (): boolean => existsSync(join(DATA, "optima.csv"));

export const listedInstances = (): Listed[] => readList("optima.csv");

/** None without the data. A `file` may have a remark after a space, which says what to take from it. */
export function structuredInstances(): Listed[] {
  const list = "structured-optima.csv";
  return existsSync(join(DATA, list)) ? readList(list) : [];
}

function readList(list: string): Listed[] {
  const lines = readFileSync(join(DATA, list), "utf8").trim().split(/\r?\n/).slice(1);
  return lines.map((line) => {
    const [file, format, sense, optimum] = line.split(",");
    return { file, format, sense: sense as Sense, optimum: Number(optimum) };
  });
}

/** Reads the four text formats without the product's readers, so that it can check them. Null for other formats. */
export function plainProblem({ file, format, sense }: Listed): DenseProblem | null {
  if (!["cube", "sized", "square", "margins"].includes(format)) return null;
  const numbers = readFileSync(join(DATA, file), "utf8").trim().split(/\s+/).map(Number);
  const take = (count: number): number[] => numbers.splice(0, count);
  const sizes =
    format === "cube"
      ? new Array<number>(3).fill(Math.round(Math.cbrt(numbers.length)))
      : format === "square"
        ? new Array<number>(2).fill(take(1)[0])
        : take(format === "sized" ? take(1)[0] : 2);
  const dimensions = sizes.map((size) => (format === "margins" ? { size, frequencies: take(size) } : { size }));
  return { sense, dimensions, scores: Int32Array.from(numbers) };
}

/** A file to the distances of a tour: TSPLIB, a square or triangular matrix, or a long table of legs. */
import { z } from "zod";
import { InputError } from "../problem/errors.ts";
import { settleSizes } from "../problem/roster.ts";
import { bulk, check, type Options, type Sense, scoresSchema, senseSchema } from "../problem/schema.ts";
import { readTable } from "../problem/scores.ts";
import type { Read } from "./account.ts";
import { accountOfNetwork, type Network, networkOf, rowsOf } from "./network.ts";
import type { TourFileOptions } from "./options.ts";
import { checkCells, type Dataset, type Extras, type InputFile, type Reading, startReading } from "./reading.ts";
import { solverOptions } from "./request.ts";
import { openSource } from "./source.ts";
import { readTables } from "./tables.ts";

interface ReadTour {
  /** A row for each place. NaN marks the diagonal, and a leg that cannot be travelled. */
  distances: Float64Array[];
  names?: string[];
  /** Only JSON can carry one. */
  sense?: Sense;
  options?: Options;
  read: Read;
}

export function readTour(
  file: InputFile,
  options: TourFileOptions = {},
  extras: Pick<Extras, "limits"> = {},
): ReadTour {
  const reading = { ...startReading(options, extras.limits), distances: true };
  const source = openSource(file, reading);
  const dataset =
    source.kind === "json" ? fromJson(source.value, reading) : readTables(source, reading).datasets[0].dataset;
  const network = networkOf(dataset, reading);
  const { names } = network;
  if (options.symmetric ?? (source.kind !== "json" && isOneWay(network, dataset))) mirror(network, reading);
  const read = accountOfNetwork(network, ["from", "to"], reading);
  return {
    distances: rowsOf(network),
    ...(names && { names }),
    ...(source.kind === "json" && source.value.sense !== undefined && { sense: source.value.sense as Sense }),
    ...solverOptions(options, source.kind === "json" ? source.value : {}),
    read,
  };
}

const carriedSchema = z.strictObject({
  distances: scoresSchema,
  names: bulk<readonly unknown[]>("The names of the places.").optional(),
  sense: senseSchema.optional(),
  options: z.unknown().optional(),
});

function fromJson(value: unknown, { limits }: Reading): Dataset {
  const { distances, names } = check(carriedSchema, value, "request");
  const members = names?.map(String);
  const sizes = settleSizes([{ members, size: distances.length }, { size: distances.length }], undefined);
  checkCells(sizes[0] * sizes[1], limits);
  return {
    axes: sizes.map((size) => ({ size, members })),
    layers: [{ values: readTable(distances, sizes, "distances") }],
  };
}

/** Whether each distance is given one way only, to stand for both. */
function isOneWay({ n, names, values }: Network, { listed }: Dataset): boolean {
  const given = (i: number, j: number): boolean => !Number.isNaN(values[i * n + j]);
  let [above, below, both] = [0, 0, 0];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      if (given(j, i)) above++;
      if (given(i, j)) below++;
      if (given(i, j) && given(j, i)) both++;
    }
  }
  if (both > 0 || above + below === 0) return false;
  const triangle = above === 0 || below === 0;
  if (triangle && !names && values.some((value, at) => at % (n + 1) === 0 && value > 0)) {
    const cause = "this triangle of distances has no zeros on its diagonal, so a place may be missing; add the zeros";
    throw new InputError(
      "ambiguous_file",
      "file",
      `${cause}, or set the option symmetric to true to skip the diagonal`,
    );
  }
  if (triangle || (listed && above + below === (n * (n - 1)) / 2)) return true;
  const remedy = "set the option symmetric to true if each holds both ways, or to false";
  throw new InputError("ambiguous_file", "file", `every distance is given in one direction only; ${remedy}`);
}

function mirror({ n, values }: Network, { findings }: Reading): void {
  for (let at = 0; at < n * n; at++) {
    if (Number.isNaN(values[at])) values[at] = values[(at % n) * n + Math.floor(at / n)];
  }
  findings.notes.push("A distance given in one direction was used for both.");
}

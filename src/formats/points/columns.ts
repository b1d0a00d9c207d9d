/** Recognises the coordinates in a list of places. */
import { InputError } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import {
  type Cell,
  cellsDown,
  describeColumns,
  heading,
  headOf,
  holdsNumbers,
  roughValue,
  SAMPLE_ROWS,
  type Table,
} from "../table/grid.ts";
import { isMarginWord, isSideWord, mentioning, nameKey } from "../table/words.ts";

const isLatitude = mentioning("lat latitudes? latitud latitudine breite breitengrad breedtegraad широта 緯度 纬度");
const isLongitude = mentioning(
  "lon lng long longitudes? longitud longitudine lange langengrad lengtegraad долгота 経度 经度",
);
const [isX, isY, isZ] = ["x xcoord easting east", "y ycoord northing north", "z zcoord"].map(mentioning);

/** Heads both at once: "x, y". */
export const namesPlane = (cell: Cell): boolean => isX(cell) && isY(cell);

/** "cx" beside "cy", or "x1" beside "y1"; but not Max beside May. */
function twinsIn(headings: readonly Cell[]): number[] {
  const keys = headings.map(nameKey);
  const twins = keys.flatMap((key, x) => {
    if (!/^(c|p|pos|loc|cent(er|re))?x(pos|loc|[c\d])?$/.test(key)) return [];
    const y = [key.replace(/x$/, "y"), key.replace(/^x/, "y")].map((own) => (own === key ? -1 : keys.indexOf(own)));
    return Math.max(...y) < 0 ? [] : [[x, Math.max(...y)]];
  });
  return twins.length === 1 ? twins[0] : [];
}

export interface Coordinates {
  /** Latitude before longitude. */
  readonly columns: number[];
  readonly onGlobe: boolean;
}

export function coordinatesIn(headings: readonly Cell[]): Coordinates | undefined {
  const only = (test: (cell: Cell) => boolean): number[] => {
    const columns = headings.flatMap((cell, column) => (test(cell) ? [column] : []));
    return columns.length === 1 ? columns : [];
  };
  const globe = [isLatitude, isLongitude].flatMap(only);
  if (new Set(globe).size === 2) return { columns: globe, onGlobe: true };
  const plane = [isX, isY].flatMap(only);
  if (new Set(plane).size === 2) return { columns: [...plane, ...only(isZ)], onGlobe: false };
  const twins = twinsIn(headings);
  const depth = twins.length > 0 ? nameKey(headings[twins[1]]).replace(/y$|^y/, "z") : undefined;
  return depth ? { columns: [...twins, ...only((cell) => nameKey(cell) === depth)], onGlobe: false } : undefined;
}

export function coordinatesOf(table: Table): Coordinates | undefined {
  const found = coordinatesIn(
    (table.header?.cells ?? []).map((cell, column) => (table.columns.includes(column) ? cell : "")),
  );
  return found?.columns.every((column) => holdsNumbers(table, column)) ? found : undefined;
}

export function oneListOnly(table: Table, columns: number[]): InputError {
  const cause = `${describeColumns(table, columns)} look like coordinates, and one list of places is not yet a problem`;
  const remedy =
    "give a second list as another file, set the option by to the column that splits this one, or set the option layout to matrix if they are scores; to split it into pairs or teams, use teams";
  return new InputError("ambiguous_file", headOf(table, columns[0]), `${cause}; ${remedy}`);
}

/** Before a table is taken for a matrix. Machines are called X and Y too, but they do not have many more jobs than that. */
export function checkNoPlaces(table: Table, { options, listedNames }: Reading): void {
  if (options.layout || table.columns.length > SAMPLE_ROWS) return;
  const found = coordinatesOf(table);
  if (found?.onGlobe) throw oneListOnly(table, found.columns);
  const numeric = table.columns.filter((c) => holdsNumbers(table, c) && !isSideWord(heading(table, c)));
  const isPlaced =
    options.frequency !== undefined ||
    listedNames !== undefined ||
    table.body.slice(-2).some(({ cells }) => isMarginWord(cells[table.columns[0]]));
  if (isPlaced || table.body.length <= 2 * numeric.length) return;
  if (
    found?.columns.every(
      (column) => !/\p{L}{2,} [xyz]$/iu.test(heading(table, column)) || /co?ord|pos/i.test(heading(table, column)),
    )
  )
    throw oneListOnly(table, found.columns);
  const inDegrees = (column: number): boolean => {
    const cells = cellsDown(table.body.slice(0, SAMPLE_ROWS), column);
    const sizes = cells.map((cell) => Math.abs(roughValue(cell) ?? NaN));
    const isFine = cells.filter((cell) => /[.,]\d{3,8}$/.test(String(cell))).length > cells.length / 2;
    return isFine && Math.max(...sizes) > 1 && Math.max(...sizes) <= 180;
  };
  if (numeric.length === 2 && numeric.every(inDegrees)) throw oneListOnly(table, numeric);
}

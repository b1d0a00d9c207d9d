/** Coordinates as maps and GIS programs write them, as plain numbers in a column each. */
import { MAX_TITLE_ROWS } from "../table/frame.ts";
import { type Cell, cellIn, cellsDown, type Grid, isNumber } from "../table/grid.ts";
import { coordinatesIn, namesPlane } from "./columns.ts";

const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const PAIR = new RegExp(String.raw`^\(?(${NUMBER}), ?(${NUMBER})\)?$`);
const WELL_KNOWN_TEXT = new RegExp(String.raw`^POINT ?\((${NUMBER}) (${NUMBER})\)$`, "i");
const PART = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const DEGREES = new RegExp(
  `^([-NSEW])? ?${PART} ?(?:[°º] ?(?:${PART} ?['′’] ?(?:${PART} ?(?:["″”]|''))?)?)? ?([NSEW])?$`,
);

export const withPlainCoordinates = (grid: Grid): Grid => withDecimalDegrees(withPairsApart(grid));

/** A column of "48.137, 11.576" or of "POINT (11.576 48.137)" becomes two. */
function withPairsApart(grid: Grid): Grid {
  const [header, ...body] = grid.rows;
  const pairIn = (cell: Cell): number[] | undefined =>
    isNumber(cell) ? undefined : (PAIR.exec(String(cell)) ?? WELL_KNOWN_TEXT.exec(String(cell)))?.slice(1).map(Number);
  const column = header?.cells.findIndex((_, c) => body.length > 0 && cellsDown(body, c).every(pairIn)) ?? -1;
  if (column < 0) return grid;
  const pairs = cellsDown(body, column).map((cell) => pairIn(cell) ?? []);
  const name = String(header.cells[column]);
  const isWellKnown = WELL_KNOWN_TEXT.test(String(cellIn(body[0], column)));
  const names =
    namesPlane(name) || (isWellKnown && pairs.some(([x, y]) => Math.abs(x) > 180 || Math.abs(y) > 90))
      ? ["x", "y"]
      : isWellKnown || /l(on|ng).*lat/i.test(name)
        ? ["longitude", "latitude"]
        : ["latitude", "longitude"];
  const rows = grid.rows.map((row, r) => {
    const [first, second] = r === 0 ? names : pairs[r - 1];
    return { ...row, cells: [...header.cells.map((_, c) => (c === column ? first : cellIn(row, c))), second] };
  });
  return { ...grid, rows };
}

/** "33.9 S" and "33°54′S" are -33.9. A letter of the other axis is left, to be refused with its place. */
function degreesIn(cell: Cell, hemispheres: string): Cell {
  const [, before, degrees, minutes = "0", seconds = "0", after] =
    (!isNumber(cell) && DEGREES.exec(String(cell))) || [];
  const sign = before ?? after ?? hemispheres[0];
  if (degrees === undefined || (before && after) || !`${hemispheres}-`.includes(sign)) return cell;
  const parts = [degrees, minutes, seconds].map((part) => Number(part.replace(",", ".")));
  if (parts[1] >= 60 || parts[2] >= 60) return cell;
  return (sign === hemispheres[0] ? 1 : -1) * (parts[0] + parts[1] / 60 + parts[2] / 3600);
}

function withDecimalDegrees(grid: Grid): Grid {
  const header = grid.rows.slice(0, MAX_TITLE_ROWS).find(({ cells }) => coordinatesIn(cells)?.onGlobe);
  if (!header) return grid;
  const [latitude, longitude] = coordinatesIn(header.cells)?.columns ?? [];
  const convert = (cell: Cell, c: number): Cell =>
    c === latitude ? degreesIn(cell, "NS") : c === longitude ? degreesIn(cell, "EW") : cell;
  return { ...grid, rows: grid.rows.map((row) => ({ ...row, cells: row.cells.map(convert) })) };
}

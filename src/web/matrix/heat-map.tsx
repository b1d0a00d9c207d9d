/** A plane as a table of shaded numbers. A large one is seen through a window, with an overview of the whole. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ReducedMatrix } from "../../analysis/reduced/schema.ts";
import { number, range } from "../format.ts";
import { Pager, Search } from "../parts/controls.tsx";
import { Scroller } from "../parts/display.tsx";
import { type Corner, Overview, WINDOW } from "./overview.tsx";
import { memberName, type Plane, SHADES, shadeOf } from "./plane.ts";

export type Shown = "reduced" | "score";

const CELL_DIGITS = 4;
/** Relative to the largest constant. A smaller one is what rounding has left of a zero. */
const NOISE = 1e-14;

interface HeatMapProps {
  reduced: ReducedMatrix;
  plane: Plane;
  shown: Shown;
}

export function HeatMap({ reduced: { dimensions, constants, answer }, plane, shown }: HeatMapProps): VNode {
  const { down, across } = plane.cut;
  const cornerAt = (row: number, column: number): Corner => ({
    row: Math.max(0, Math.min(row, plane.rows.length - WINDOW.rows)),
    column: Math.max(0, Math.min(column, plane.columns.length - WINDOW.columns)),
  });
  const centredOn = (row: number, column: number): Corner =>
    cornerAt(row - WINDOW.rows / 2, column - WINDOW.columns / 2);
  const [corner, setCorner] = useState(() => centredOn(plane.focus[down], plane.focus[across]));
  const [query, setQuery] = useState("");
  const rows = plane.rows.slice(corner.row, corner.row + WINDOW.rows);
  const columns = plane.columns.slice(corner.column, corner.column + WINDOW.columns);
  const isLarge = rows.length < plane.rows.length || columns.length < plane.columns.length;

  /** Brings a row to the top, and its chosen cell into the window. */
  const find = (text: string): void => {
    setQuery(text);
    const wanted = text.trim().toLowerCase();
    const names = plane.rows.map((row) => memberName(dimensions[down], row).toLowerCase());
    const found = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
    if (found < 0) return;
    const chosen = plane.columns.findIndex((column) => plane.cell(plane.rows[found], column).count !== undefined);
    setCorner(cornerAt(found, chosen < 0 ? corner.column : chosen - WINDOW.columns / 2));
  };
  const largest = constants?.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0) ?? 0;
  const cleaned = (value: number | undefined): number | undefined =>
    value && Math.abs(value) < NOISE * largest ? 0 : value;
  const constant = (d: number, member: number): VNode => (
    <td key={member} class="constant">
      {number(cleaned(constants?.[d][member]), CELL_DIGITS)}
    </td>
  );
  const hasCounts = answer.groups.some(({ count }) => count !== 1);
  return (
    <>
      {isLarge && (
        <Overview plane={plane} corner={corner} onPick={(row, column) => setCorner(centredOn(row, column))} />
      )}
      <Scroller title="Heat map">
        <table class="heat" aria-label="Heat map">
          <thead>
            <tr>
              <th scope="col" class="constant">
                {dimensions[down].name} \ {dimensions[across].name}
              </th>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {memberName(dimensions[across], column)}
                </th>
              ))}
              <th scope="col" class="constant">
                constant
              </th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row}>
                <th scope="row">{memberName(dimensions[down], row)}</th>
                {columns.map((column) => (
                  <HeatCell key={column} {...{ plane, row, column, shown, hasCounts }} />
                ))}
                {constant(down, row)}
              </tr>
            ))}
            <tr>
              <th scope="row" class="constant">
                constant
              </th>
              {columns.map((column) => constant(across, column))}
            </tr>
          </tbody>
        </table>
      </Scroller>
      {isLarge && (
        <div class="row spread">
          {plane.rows.length > 1 && <Search label="Find a row" value={query} onChange={find} />}
          <Pager
            thing="row"
            first={corner.row}
            size={WINDOW.rows}
            total={plane.rows.length}
            onChange={(row) => setCorner(cornerAt(row, corner.column))}
          />
          <Pager
            thing="column"
            first={corner.column}
            size={WINDOW.columns}
            total={plane.columns.length}
            onChange={(column) => setCorner(cornerAt(corner.row, column))}
          />
        </div>
      )}
      <Legend farthest={plane.steps[SHADES - 1]} />
    </>
  );
}

type CellProps = Pick<HeatMapProps, "plane" | "shown"> & { row: number; column: number; hasCounts: boolean };

function HeatCell({ plane, row, column, shown, hasCounts }: CellProps): VNode {
  const cell = plane.cell(row, column);
  const { score, reduced, count, [shown]: value } = cell;
  return (
    <td
      class={shadeOf(plane, cell)}
      title={score === null ? "not allowed" : `score ${number(score)}, reduced ${number(reduced)}`}
    >
      {value === null ? <span class="unseen">not allowed</span> : number(value, CELL_DIGITS)}
      {count !== undefined && <span class="unseen">, chosen</span>}
      {count !== undefined && hasCounts && <small>count {count}</small>}
    </td>
  );
}

function Legend({ farthest }: { farthest: number }): VNode {
  return (
    <p class="legend">
      <span>
        <i class="swatch chosen" /> chosen
      </span>
      <span>
        zero
        <span class="ramp">
          {range(SHADES + 1).map((shade) => (
            <i key={shade} class={`swatch shade-${shade}`} />
          ))}
        </span>
        {number(farthest, CELL_DIGITS)} from zero
      </span>
      <span>
        <i class="swatch forbidden" /> not allowed
      </span>
    </p>
  );
}

/** The table as it was read. Each row and column shows its role, cells can be edited, and two clicks pick a range. */
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { SheetView } from "../engine/read.ts";
import type { ColumnRole, RowRole } from "../engine/roles.ts";
import type { Edit } from "../engine/sheet.ts";
import { type Choice, Pager, Search } from "../parts/controls.tsx";
import { Scroller } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import type { Flags } from "../work/draft.ts";
import { recastColumn, recastRow } from "./recast.ts";

const PAGE_ROWS = 12;
const SCORES: Record<string, string> = { choices: "Choices", ticks: "Choices", points: "Position" };
const MOVES: Record<string, readonly [down: number, across: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Enter: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

type Spot = readonly [line: number, column: number];

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

function rangeOf(a: Spot, b: Spot): string {
  const corner = (pick: (x: number, y: number) => number): string => letters(pick(a[1], b[1])) + pick(a[0], b[0]);
  return `${corner(Math.min)}:${corner(Math.max)}`;
}

interface SheetProps {
  sheet: SheetView;
  layout: string | undefined;
  flags: Flags;
  onFlags(change: Flags): void;
  onEdit(edit: Edit): void;
}

export function Sheet({ sheet, layout, flags, onFlags, onEdit }: SheetProps): VNode {
  const { columns, rows, isEditable } = sheet;
  const [start, setStart] = useState(0);
  const [query, setQuery] = useState("");
  /** The corners picked so far, while a range is being picked. */
  const [corners, setCorners] = useState<readonly Spot[]>();
  /** The one cell that the Tab key stops at. */
  const [stop, setStop] = useState<readonly [number, number]>([0, 0]);
  const body = useRef<HTMLTableSectionElement>(null);

  const heading = rows.findLast(({ role }) => role === "headings");
  const firstDataLine = rows.find(({ role }) => role === "data")?.line ?? Infinity;
  const naming = columns.findIndex(({ role }) => role === "names");
  const wanted = rows.length > PAGE_ROWS ? query.trim().toLowerCase() : "";
  const found = rows.filter(({ cells }) => cells.some((cell) => cell.toLowerCase().includes(wanted)));
  const first = start < found.length ? start : 0;
  const page = found.slice(first, first + PAGE_ROWS);
  const shown = heading && !page.includes(heading) ? [heading, ...page] : page;

  const pick = (spot: Spot): void => {
    if (corners?.length === 1) onFlags({ range: rangeOf(corners[0], spot), skipRows: "" });
    setCorners(corners?.length === 0 ? [spot] : undefined);
  };
  const steer = (event: KeyboardEvent, r: number, c: number): void => {
    const input = event.currentTarget as HTMLInputElement;
    if (event.key === "Escape") input.value = shown[r].cells[c];
    if (corners && event.key === "Enter") pick([shown[r].line, columns[c].column]);
    const [down, across] = MOVES[event.key] ?? [0, 0];
    const isAtEdge = across < 0 ? input.selectionStart === 0 : input.selectionEnd === input.value.length;
    const next = body.current?.rows[r + down]?.querySelectorAll("input")[c + across];
    if (!next || next === input || (across !== 0 && !isAtEdge)) return;
    event.preventDefault();
    next.focus();
    next.select();
  };
  const columnRoles = (c: number): Choice<ColumnRole>[] => [
    { value: "names", label: "Names" },
    { value: "scores", label: SCORES[layout ?? ""] ?? "Scores" },
    { value: "least", label: "Minimum", disabled: true },
    { value: "most", label: "Capacity", disabled: c < columns.length - 1 || (layout ?? "matrix") !== "matrix" },
    { value: "unused", label: "Not used" },
  ];
  const rowRoles = ({ line, role }: SheetView["rows"][number]): Choice<RowRole>[] => [
    { value: "headings", label: "Headings" },
    // No option brings back a row that the reader skipped among the data.
    { value: "data", label: "Data", disabled: line > firstDataLine && line !== rows.at(-1)?.line },
    { value: "least", label: "Minimum", disabled: true },
    { value: "most", label: "Capacity", disabled: line !== rows.at(-1)?.line || (layout ?? "matrix") !== "matrix" },
    { value: "unused", label: role === "unused" || role === "headings" ? "Not used" : "Remove", disabled: !isEditable },
  ];
  const recast = (line: number, role: RowRole): void => {
    const change = recastRow(sheet, line, role);
    if (change) onFlags(change);
    else onEdit({ line, text: "" });
  };
  return (
    <div class="stack tight">
      <Scroller title="The table as it was read">
        <table class={corners ? "sheet picking" : "sheet"} aria-label="The table as it was read">
          <thead>
            <tr>
              <td />
              {columns.map(({ column, role }, c) => (
                <th key={column} scope="col">
                  <Role
                    mark={letters(column)}
                    label={`Role of column ${letters(column)}`}
                    role={role}
                    choices={columnRoles(c)}
                    onChange={(chosen) => onFlags(recastColumn(sheet, flags, layout, column, chosen))}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={body}>
            {shown.map((row, r) => (
              <tr key={row.line}>
                <th scope="row">
                  <Role
                    mark={String(row.line)}
                    label={`Role of row ${row.line}`}
                    role={row.role}
                    choices={rowRoles(row)}
                    onChange={(chosen) => recast(row.line, chosen)}
                  />
                </th>
                {columns.map(({ column, role }, c) => {
                  const isCorner = corners?.[0]?.join() === [row.line, column].join();
                  const tint = role === "unused" || row.role === "data" ? role : row.role;
                  return (
                    <td key={column} class={`${isCorner ? "corner" : `is-${tint}`}${c === naming ? " naming" : ""}`}>
                      <input
                        key={row.cells[c]}
                        aria-label={`Cell ${letters(column)}${row.line}`}
                        defaultValue={row.cells[c]}
                        size={Math.max(2, row.cells[c].length)}
                        spellcheck={false}
                        autocomplete="off"
                        readOnly={!isEditable || corners !== undefined}
                        tabIndex={
                          r === Math.min(stop[0], shown.length - 1) && c === Math.min(stop[1], columns.length - 1)
                            ? 0
                            : -1
                        }
                        onFocus={() => setStop([r, c])}
                        onClick={() => corners && pick([row.line, column])}
                        onKeyDown={(event) => steer(event, r, c)}
                        onChange={(event) => onEdit({ line: row.line, column, text: event.currentTarget.value.trim() })}
                      />
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <div class="row spread middle">
        <div class="row middle">
          {rows.length > PAGE_ROWS && <Search label="Find a cell" value={query} onChange={setQuery} />}
          <Button
            label={corners ? "Stop picking" : "Pick the range"}
            onPress={() => setCorners(corners ? undefined : [])}
          />
        </div>
        <Pager thing="row" first={first} size={PAGE_ROWS} total={found.length} onChange={setStart} />
      </div>
      <p class="quiet" aria-live="polite">
        {corners
          ? `Click the table's ${corners.length === 0 ? "first cell, headings included" : "last cell"}.`
          : `Click a role to change it${isEditable ? ", or a cell to edit it" : ""}.`}
        {sheet.isCut && " Only the start and the end of this table are shown; all of it is read."}
      </p>
    </div>
  );
}

interface RoleProps<T> {
  mark: string;
  label: string;
  role: T | undefined;
  choices: readonly Choice<T>[];
  onChange(role: T): void;
}

function Role<T extends string>({ mark, label, role, choices, onChange }: RoleProps<T>): VNode {
  return (
    <span class="role">
      <span>{mark}</span>
      <select
        class={role && `is-${role}`}
        aria-label={label}
        value={role ?? ""}
        onChange={(event) => onChange(event.currentTarget.value as T)}
      >
        {role === undefined && <option value="">Role?</option>}
        {choices
          .filter(({ value, disabled }) => !disabled || value === role)
          .map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
      </select>
    </span>
  );
}

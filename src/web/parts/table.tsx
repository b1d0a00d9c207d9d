import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { columnFormat, NONE } from "../format.ts";
import { Pager, Search } from "./controls.tsx";
import { Changed, Scroller } from "./display.tsx";
import { usePrinting } from "./use-printing.ts";

export type Cell = string | number | null;

interface TableProps {
  title: string;
  header: readonly string[];
  rows: readonly (readonly Cell[])[];
  /** How many columns hold names. The rest hold figures, and align to the right. */
  names: number;
  pageRows?: number;
  /** Rows that stand out, as changed ones do. */
  marked?: ReadonlySet<readonly Cell[]>;
}

/** A long table comes a page at a time, and can be searched by name. On paper it is whole. */
export function Table({ title, header, rows, names, pageRows = 12, marked }: TableProps): VNode {
  const size = usePrinting() ? Infinity : pageRows;
  const [query, setQuery] = useState("");
  const [start, setStart] = useState(0);
  const isLong = rows.length > size;
  const wanted = isLong ? query.trim().toLowerCase() : "";
  const matches = (row: readonly Cell[]): boolean =>
    row.slice(0, names).some((name) => String(name).toLowerCase().includes(wanted));
  const found = wanted ? rows.filter(matches) : rows;
  const first = isLong && start < found.length ? start : 0;
  const shown = found.slice(first, first + size);
  const formats = header.map((_, c) =>
    columnFormat(shown.map((row) => row[c]).filter((cell) => typeof cell === "number")),
  );
  const align = (column: number): string | undefined => (column < names ? undefined : "figure");
  const search = (text: string): void => {
    setQuery(text);
    setStart(0);
  };
  return (
    <div class="stack tight">
      <Scroller title={title}>
        <table class="data" aria-label={title}>
          <thead>
            <tr>
              {header.map((name, column) => (
                <th key={column} scope="col" class={align(column)}>
                  {name || <span class="unseen">Name</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row, r) => (
              <tr key={r} class={marked?.has(row) ? "changed" : undefined}>
                {row.map((cell, column) => (
                  <td key={column} class={align(column)}>
                    {typeof cell === "number" ? formats[column](cell) : (cell ?? NONE)}
                    {column === names - 1 && marked?.has(row) && <Changed />}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {isLong && (
        <div class="row spread">
          <Search label="Find a name" value={query} onChange={search} />
          {found.length === 0 && <span class="quiet">No name contains that.</span>}
          <Pager thing="row" first={first} size={size} total={found.length} onChange={setStart} />
        </div>
      )}
    </div>
  );
}

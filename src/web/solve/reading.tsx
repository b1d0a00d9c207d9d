/** How the table was read, or what stands in the way, with the options that settle it. */
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { counted, number } from "../format.ts";
import { Alert, Fold, Notes, Panel } from "../parts/display.tsx";
import { Table } from "../parts/table.tsx";
import type { Flags, Reading } from "./draft.ts";
import { OptionFields, optionsNamedBy } from "./options.tsx";

interface ReadingProps {
  reading: Reading;
  /** With an answer below it, the panel folds its preview away. */
  brief: boolean;
  flags: Flags;
  onChange(flags: Flags): void;
}

export function ReadingPanel({ reading: { read, fault, criteria }, brief, flags, onChange }: ReadingProps): VNode {
  // A field stays for as long as it holds a value, so that it does not vanish under the hand that settles it.
  const asked = useRef<string[]>([]);
  const remedies = optionsNamedBy(fault ?? criteria);
  asked.current = [...new Set([...asked.current.filter((name) => name in flags), ...remedies])];

  const { summary = "", notes = [], dimensions = [], preview } = read ?? {};
  const lead = summary.slice(0, summary.length - notes.map((note) => ` ${note}`).join("").length);
  const details = (
    <>
      <ul class="dimensions">
        {dimensions.map(({ name, size, total }, d) => (
          <li key={d}>
            <strong>{name}</strong> {counted(size, "member")}
            {total !== size && `, with frequencies that total ${number(total)}`}
          </li>
        ))}
      </ul>
      {preview && (
        <Table
          title="The start of the table, as read"
          {...preview}
          names={preview.rows[0]?.findLastIndex((cell) => typeof cell === "string") + 1}
        />
      )}
      {preview && <p class="quiet">The start of the table. A dash marks a forbidden cell.</p>}
    </>
  );
  return (
    <Panel title="How it was read">
      <Alert fault={fault} />
      {read && <p>{lead}</p>}
      <Notes notes={[...notes, ...(read?.warnings ?? [])]} />
      {read && (brief ? <Fold title="Preview">{details}</Fold> : details)}
      {criteria && (
        <p class="quiet">
          This has several criteria to compare.{" "}
          {remedies.length > 0 ? "To solve for just one, name it here." : !criteria.code && criteria.detail}
        </p>
      )}
      {asked.current.length > 0 && <OptionFields names={asked.current} flags={flags} onChange={onChange} />}
    </Panel>
  );
}

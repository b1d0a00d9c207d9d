/** How the table was read, or what stands in the way. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Read } from "../../formats/account.ts";
import { ask } from "../engine/ask.ts";
import type { Reading } from "../engine/read.ts";
import type { Edit } from "../engine/sheet.ts";
import { capitalised, listed, number } from "../format.ts";
import { Segments } from "../parts/controls.tsx";
import { Alert, Fold, Notes } from "../parts/display.tsx";
import { Button, Chips } from "../parts/fields.tsx";
import { Table } from "../parts/table.tsx";
import { type List, withLimit } from "../rules/rules.ts";
import { type Flags, withFlags } from "../work/draft.ts";
import { Ask, AskPlaces } from "./ask.tsx";
import { AllOptions, labelOf } from "./options.tsx";
import { questionOf } from "./questions.ts";
import { Sheet } from "./sheet.tsx";
import type { WorkProps } from "./source.tsx";
import { inPlainWords } from "./words.ts";

export function ReadingView({ recipe, reading, work, change }: WorkProps & { reading: Reading }): VNode {
  const { read, fault, criteria, sheets = [], lists = [] } = reading;
  const [picked, setPicked] = useState(0);
  const file = picked < sheets.length ? picked : 0;
  const sheet = sheets.at(file);
  const files = work.draft.files.map(({ name }, value) => ({ value, label: name }));
  const { flags } = work.draft;
  const onFlags = (set: Flags, stroke?: string): void =>
    change((before) => ({ ...before, draft: { ...before.draft, flags: withFlags(before.draft.flags, set) } }), stroke);
  const onEdit = (edit: Edit): void =>
    change(async (before) => ({
      ...before,
      draft: await ask("edit", { draft: before.draft, sheet: read?.sheet, edit: { ...edit, file } }),
    }));
  const setPlaces = (each: number): void =>
    change((before) => ({ ...before, rules: withLimit(before.rules, { list: 1, end: "most" }, each) }));

  const question = fault && questionOf(fault, sheet, flags);
  const isCrowded = !recipe.goal && !criteria && !flags.groups && hasTooFewPlaces(lists);
  const isSettled = work.rules.limits.some(({ list, end }) => list === 1 && end === "most");
  const set = Object.entries(flags).map(([name, value]) => ({
    text: `${labelOf(name)}: ${value}`,
    remove: () => onFlags({ [name]: "" }),
  }));
  return (
    <section class="stack tight" aria-label="How it was read">
      {question ? (
        <Ask key={fault.detail} question={question} flags={flags} onFlags={onFlags} />
      ) : (
        <Alert fault={fault && { detail: inPlainWords(fault.detail) }} />
      )}
      {(isCrowded || reading.lacksPlaces) && !isSettled && <AskPlaces lists={lists} onAnswer={setPlaces} />}
      {read && <Lists lists={recipe.goal ? [{ ...lists[0], name: "Names" }] : lists} />}
      <Notes kind="warnings" notes={read?.warnings?.map(inPlainWords) ?? []} />
      {sheets.length > 1 && <Segments<number> label="Show" choices={files} value={file} onChange={setPicked} />}
      {sheet ? (
        <Sheet
          key={`${work.table} ${file}`}
          sheet={sheet}
          layout={read?.layout}
          flags={flags}
          onFlags={onFlags}
          onEdit={onEdit}
        />
      ) : (
        read && <Preview {...read} />
      )}
      {criteria && (
        <div class="row middle">
          <span>
            This has several criteria to compare. {criteria.code ? "Or solve for just one:" : criteria.detail}
          </span>
          {criteria.code &&
            read?.criteria?.map((name) => <Button key={name} label={name} onPress={() => onFlags({ score: name })} />)}
        </div>
      )}
      <Notes notes={read?.notes.map(inPlainWords) ?? []} />
      <Chips title="Options in force" chips={set} />
      <div>
        {read && (
          <Fold title="The reading in full">
            <p>{read.summary}</p>
            {sheet && <Preview {...read} />}
          </Fold>
        )}
        <AllOptions flags={flags} onChange={onFlags} />
      </div>
    </section>
  );
}

function hasTooFewPlaces(lists: readonly List[]): boolean {
  const isBare = ({ most }: List): boolean => most.every((count) => count === 1);
  return lists.length === 2 && lists.every(isBare) && lists[0].members.length > lists[1].members.length;
}

function Lists({ lists }: { lists: readonly List[] }): VNode {
  return (
    <ul class="lists">
      {lists.map(({ name, members }, d) => (
        <li key={d}>
          <strong>{capitalised(name)}</strong> <span class="count">{number(members.length)}</span>{" "}
          <span class="quiet">{listed(members, 3)}</span>
        </li>
      ))}
    </ul>
  );
}

function Preview({ preview }: Read): VNode | null {
  if (!preview) return null;
  const names = preview.rows[0]?.findLastIndex((cell) => typeof cell === "string") + 1;
  return (
    <>
      <Table title="The first scores, as read" {...preview} names={names} />
      <p class="quiet">The first scores, as read. A dash marks what is not allowed.</p>
    </>
  );
}

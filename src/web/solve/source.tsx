/** Where a table comes in: an example, a file that is chosen or dropped, or text. */
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../format.ts";
import type { Draft } from "./draft.ts";
import { EXAMPLES, type Example } from "./examples.ts";

interface SourceProps {
  draft: Draft;
  example: Example | undefined;
  onEdit(change: Partial<Draft>): void;
  /** The user brings a table of their own, in place of what was there. */
  onReplace(change: Partial<Draft>): void;
  onExample(example: Example): void;
}

export function Source({ draft, example, onEdit, onReplace, onExample }: SourceProps): VNode {
  const dragging = useDrop((files, target) => {
    if (target.closest(".capacities")) onEdit({ capacities: files });
    else onReplace({ files });
  });
  return (
    <>
      <div class={dragging ? "drop over" : "drop"}>
        {draft.files.length > 0 ? (
          <FileList files={draft.files} onChange={(files) => onEdit({ files })} />
        ) : (
          <textarea
            aria-label="Table"
            placeholder={"Paste cells from a spreadsheet,\nor drop a CSV, XLSX, NPY or JSON file."}
            rows={7}
            wrap="off"
            spellcheck={false}
            value={draft.text}
            onInput={(event) => onEdit({ text: event.currentTarget.value })}
          />
        )}
      </div>
      <div class="row">
        <FileButton label="Choose a file" onChoose={(files) => onReplace({ files })} />
        <span class="capacities">
          <FileButton label="Add capacities" onChoose={(capacities) => onEdit({ capacities })} />
        </span>
      </div>
      {draft.capacities.length > 0 && (
        <FileList kind="capacities" files={draft.capacities} onChange={(capacities) => onEdit({ capacities })} />
      )}
      <fieldset class="field">
        <legend>Or try an example</legend>
        <div class="chips">
          {EXAMPLES.map((one) => (
            <button key={one.file} type="button" aria-pressed={one === example} onClick={() => onExample(one)}>
              {one.label}
            </button>
          ))}
        </div>
        {example && <p class="quiet">{example.about}</p>}
      </fieldset>
    </>
  );
}

/** Takes files dropped anywhere, since a browser would otherwise leave the page to show them. True during a drag. */
function useDrop(onDrop: (files: File[], target: Element) => void): boolean {
  const [dragging, setDragging] = useState(false);
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      const files = [...event.dataTransfer.files];
      if (event.type !== "drop" || files.length === 0) return;
      latest.current(files, event.target instanceof Element ? event.target : document.body);
      location.hash = "solve";
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle);
  }, []);
  return dragging;
}

function FileButton({ label, onChoose }: { label: string; onChoose(files: File[]): void }): VNode {
  const choose = (input: HTMLInputElement): void => {
    const files = [...(input.files ?? [])];
    // Otherwise choosing the same file again, after mending it, would go unnoticed.
    input.value = "";
    if (files.length > 0) onChoose(files);
  };
  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" multiple onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}

interface FileListProps {
  files: readonly File[];
  kind?: string;
  onChange(files: File[]): void;
}

function FileList({ files, kind, onChange }: FileListProps): VNode {
  return (
    <ul class="files">
      {files.map((file, f) => (
        <li key={f}>
          <span>
            <strong>{file.name}</strong>
            <span class="quiet">{[kind, counted(file.size, "byte")].filter(Boolean).join(", ")}</span>
          </span>
          <button type="button" aria-label={`Remove ${file.name}`} onClick={() => onChange(files.toSpliced(f, 1))}>
            Remove
          </button>
        </li>
      ))}
    </ul>
  );
}

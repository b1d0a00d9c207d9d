/** An answer as a file, or on paper. */
import type { VNode } from "preact";
import { answerToCsv, tableToCsv } from "../../formats/answer-csv.ts";
import type { Page } from "../../formats/xlsx/write.ts";
import { ask } from "../engine/ask.ts";
import { Alert } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import { useAsk } from "../parts/use-ask.ts";

/** Long enough for any browser to have begun the download. */
const DOWNLOAD_LIFETIME_MS = 60_000;

export function saveFile(name: string, contents: string | Uint8Array<ArrayBuffer>): void {
  // Without the byte-order mark, Excel would misread names outside ASCII.
  const href = URL.createObjectURL(new Blob(name.endsWith(".csv") ? ["\ufeff", contents] : [contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}

interface SaveProps {
  /** Of the file, without its ending. */
  name: string;
  csv(): string;
  xlsx(): Promise<Uint8Array<ArrayBuffer>>;
}

export function Save({ name, csv, xlsx }: SaveProps): VNode {
  const [{ fault }, start] = useAsk<void>();
  return (
    <div class="row end save">
      <Button
        label="Download XLSX"
        style="primary"
        onPress={() => start(async () => saveFile(`${name}.xlsx`, await xlsx()))}
      />
      <Button label="Download CSV" onPress={() => saveFile(`${name}.csv`, csv())} />
      <Button label="Print" onPress={() => print()} />
      <Alert fault={fault} />
    </div>
  );
}

export function SaveTable({ page }: { page: Page }): VNode {
  return (
    <Save
      name={page.name.toLowerCase()}
      csv={() => tableToCsv(page.rows.map((row) => [...row]))}
      xlsx={() => ask("book", [page])}
    />
  );
}

export function SaveGroups({ groups, names }: Parameters<typeof answerToCsv>[0] & { names: readonly string[] }): VNode {
  return (
    <Button label="Download CSV" style="end" onPress={() => saveFile("groups.csv", answerToCsv({ groups }, names))} />
  );
}

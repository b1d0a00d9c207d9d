/** The request that the page solved, for a program to make. */
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { saveFile } from "../answer/save.tsx";
import { Segments } from "../parts/controls.tsx";
import { Fold, Scroller } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";

const FILE = "request.json";
const MAX_SHOWN_CHARACTERS = 20_000;
const FUNCTIONS = { solve: "solve", teams: "formTeams", tour: "solveTour" };
const FORMS = ["JSON", "Command", "Library"].map((label) => ({ value: label, label }));

interface RequestProps {
  verb: keyof typeof FUNCTIONS;
  request: object;
}

/** A line for each field, and for each entry of a list of objects. NaN becomes the null that forbids. */
function jsonOf(request: object): string {
  const compact = (value: unknown): string =>
    JSON.stringify(value, (_, own) => (ArrayBuffer.isView(own) ? Array.from(own as Float64Array) : own));
  const spread = (value: unknown): string =>
    Array.isArray(value) && typeof value[0] === "object" && value[0]
      ? `[\n    ${value.map(compact).join(",\n    ")}\n  ]`
      : compact(value);
  const fields = Object.entries(request).filter(([, value]) => value !== undefined);
  return `{\n${fields.map(([name, value]) => `  "${name}": ${spread(value)}`).join(",\n")}\n}\n`;
}

export function RequestFold(props: RequestProps): VNode {
  return (
    <Fold title="The same as JSON, a command or a library call">
      <Request {...props} />
    </Fold>
  );
}

function Request({ verb, request }: RequestProps): VNode {
  const [form, setForm] = useState("JSON");
  const json = useMemo(() => jsonOf(request), [request]);
  const call = FUNCTIONS[verb];
  const texts: Record<string, string> = {
    JSON:
      json.length > MAX_SHOWN_CHARACTERS
        ? `${json.slice(0, MAX_SHOWN_CHARACTERS)}\n… the rest is in the download`
        : json,
    Command: `muster ${verb} ${FILE}\n\n# or, through this service:\ncurl ${location.origin}/v1/${verb} --data-binary @${FILE}`,
    Library: `import { readFileSync } from "node:fs";\nimport { ${call} } from "muster";\n\nconst answer = ${call}(JSON.parse(readFileSync("${FILE}", "utf8")));\nconsole.log(answer.status, answer.total);`,
  };
  return (
    <>
      <div class="row spread">
        <Segments<string> label="Show as" choices={FORMS} value={form} onChange={setForm} />
        <Button label={`Download ${FILE}`} onPress={() => saveFile(FILE, json)} />
      </div>
      <Scroller title="The request">
        <pre class="request">{texts[form]}</pre>
      </Scroller>
      <p class="quiet">The file holds your table with every rule in it.</p>
    </>
  );
}

/** Fields for the options of a file. Their choices and descriptions come from the service's OpenAPI document. */
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { Alert, Fold } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { loadDocument, type Parameter } from "../reference/document.ts";
import type { Fault } from "../service.ts";
import type { Flags } from "../work/draft.ts";

/** Each option's name in the API, and in plain words. */
const SECTIONS: Record<string, Record<string, string>> = {
  "Layout of the table": {
    range: "Cells that hold the table",
    layout: "Kind of table",
    header: "The first row holds headings",
    labels: "The first column holds names",
    margins: "Capacities in the last row or column",
    positions: "Columns of names",
    score: "Columns of scores",
    ignore: "Columns to leave out",
    words: "Scores of words",
    otherwise: "Score of what is blank or not listed",
    skipRows: "Lines above the table",
  },
  Capacities: {
    frequency: "Places for each",
    minimum: "Least for each",
    fill: "Must the places be filled",
    maxPerCell: "Most for one pair",
    groups: "Number of groups",
    capacityOf: "Whose capacities they are",
    capacityColumns: "Columns of capacities",
    capacitySheet: "Sheet of capacities",
  },
  "Lists of places": { by: "Column that splits the list", distance: "Kind of distance", within: "Greatest distance" },
  "Kind of file": {
    format: "Format",
    sheet: "Sheet",
    encoding: "Text encoding",
    delimiter: "Separator",
    decimal: "Decimal mark",
  },
  Solving: {
    timeLimitMs: "Time limit in milliseconds",
    gap: "Stop this close to the best",
    solutions: "Number of answers",
    relax: "Allow fractions",
    method: "Method of approximation",
    polish: "Polish the approximation",
  },
  Criteria: {
    weights: "Weights",
    senses: "Lower or higher is better",
    preferred: "Preferred criterion",
    standardise: "Put criteria on one scale",
  },
};
const LABELS: Record<string, string> = Object.assign({}, ...Object.values(SECTIONS));
const OPTIONS = Object.keys(LABELS);

export const labelOf = (option: string): string => LABELS[option] ?? option;

/** The options that a message offers as its remedy, as in "set the option score to one of them, and positions if". */
export function optionsNamedBy(fault: Fault | undefined): string[] {
  const remedy = fault?.detail.replace(/"(\\.|[^"\\])*"/g, "").match(/\boptions? .*/)?.[0] ?? "";
  const named = Array.from(remedy.matchAll(/\b(?:options?|and|or) (\w+)/g), ([, name]) => name);
  return OPTIONS.filter((name) => name === fault?.field || named.includes(name));
}

interface OptionsProps {
  flags: Flags;
  /** A blank value removes its option. */
  onChange(change: Flags, stroke?: string): void;
}

export function AllOptions(props: OptionsProps): VNode {
  return (
    <Fold title="More options">
      {Object.entries(SECTIONS).map(([title, names]) => (
        <Fold key={title} title={title}>
          <OptionFields names={Object.keys(names)} {...props} />
        </Fold>
      ))}
    </Fold>
  );
}

export function OptionFields({ names, flags, onChange }: OptionsProps & { names: readonly string[] }): VNode {
  const { value: api, fault } = useLoad(loadDocument, []);
  const parameters = api?.paths["/v1/criteria"].post.parameters ?? [];
  const change = (name: string, value: string): void => onChange({ [name]: value }, name);
  return (
    <div class="options">
      <Alert fault={fault} />
      {names
        .flatMap((name) => parameters.filter((parameter) => parameter.name === name))
        .map((parameter) => (
          <OptionField key={parameter.name} {...parameter} value={flags[parameter.name] ?? ""} onChange={change} />
        ))}
    </div>
  );
}

type FieldProps = Parameter & { value: string; onChange(name: string, value: string): void };

function OptionField({ name, description, schema, value, onChange }: FieldProps): VNode {
  const id = useId();
  const choices = schema.type === "boolean" ? ["true", "false"] : schema.enum?.map(String);
  const shared = {
    id,
    value,
    "aria-describedby": `${id}-about`,
    onInput: (event: Event) => onChange(name, (event.currentTarget as HTMLInputElement).value),
  };
  return (
    <div class="field">
      <label for={id}>{labelOf(name)}</label>
      {choices ? (
        <select {...shared}>
          <option value="">not set</option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {{ true: "yes", false: "no" }[choice] ?? choice}
            </option>
          ))}
        </select>
      ) : (
        <input type="text" autocomplete="off" autocapitalize="off" spellcheck={false} {...shared} />
      )}
      <p id={`${id}-about`} class="quiet">
        <code>{name}</code>: {description}
      </p>
    </div>
  );
}

/** Fields for the options of a file. Their choices and descriptions come from the service's OpenAPI document. */
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { Alert, Fold } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { loadDocument, type Parameter } from "../reference/document.ts";
import type { Fault } from "../service.ts";
import { CRITERIA_OPTIONS, type Flags } from "./draft.ts";

const SECTIONS: Record<string, readonly string[]> = {
  "Members and groups": [
    "frequency",
    "minimum",
    "fill",
    "maxPerCell",
    "groups",
    "capacityOf",
    "capacityColumns",
    "capacitySheet",
  ],
  "Layout of the table": [
    "range",
    "layout",
    "header",
    "labels",
    "margins",
    "positions",
    "score",
    "ignore",
    "words",
    "skipRows",
  ],
  "Lists of places": ["by", "distance", "within"],
  "Kind of file": ["format", "sheet", "encoding", "delimiter", "decimal"],
  Solving: ["timeLimitMs", "gap", "solutions", "relax", "method", "polish"],
  Criteria: CRITERIA_OPTIONS,
};
const OPTIONS = Object.values(SECTIONS).flat();

/** The options that a message offers as its remedy, as in "set the option score to one of them, and positions if". */
export function optionsNamedBy(fault: Fault | undefined): string[] {
  const remedy = fault?.detail.replace(/"(\\.|[^"\\])*"/g, "").match(/\boptions? .*/)?.[0] ?? "";
  const named = Array.from(remedy.matchAll(/\b(?:options?|and|or) (\w+)/g), ([, name]) => name);
  return OPTIONS.filter((name) => name === fault?.field || named.includes(name));
}

interface OptionsProps {
  flags: Flags;
  onChange(flags: Flags): void;
}

export function AllOptions(props: OptionsProps): VNode {
  const set = Object.entries(props.flags).map(([name, value]) => `${name} = ${value}`);
  return (
    <Fold title={<>Options {set.length > 0 && <span class="quiet">({set.join("; ")})</span>}</>}>
      {Object.entries(SECTIONS).map(([title, names]) => (
        <Fold key={title} title={title}>
          <OptionFields names={names} {...props} />
        </Fold>
      ))}
    </Fold>
  );
}

export function OptionFields({ names, flags, onChange }: OptionsProps & { names: readonly string[] }): VNode {
  const { value: api, fault } = useLoad(loadDocument, []);
  const parameters = api?.paths["/v1/criteria"].post.parameters ?? [];
  const change = (name: string, value: string): void => {
    const { [name]: _, ...others } = flags;
    onChange(value === "" ? others : { ...flags, [name]: value });
  };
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
      <label for={id}>
        <code>{name}</code>
      </label>
      {choices ? (
        <select {...shared}>
          <option value="">not set</option>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input type="text" autocomplete="off" autocapitalize="off" spellcheck={false} {...shared} />
      )}
      <p id={`${id}-about`} class="quiet">
        {description}
      </p>
    </div>
  );
}

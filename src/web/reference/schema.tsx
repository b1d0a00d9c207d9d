/** A JSON Schema as a list of fields, in which nested objects unfold. */
import type { VNode } from "preact";
import { Fold } from "../parts/display.tsx";
import type { ApiDocument, Schema } from "./document.ts";

const nameOf = (reference: string): string => reference.slice(reference.lastIndexOf("/") + 1);
const resolve = (schema: Schema, api: ApiDocument): Schema =>
  schema.$ref ? api.components.schemas[nameOf(schema.$ref)] : schema;

function typeText(schema: Schema): string {
  const { $ref, anyOf = schema.oneOf, items, type = "any", format } = schema;
  if ($ref) return nameOf($ref);
  const values = "const" in schema ? [schema.const] : schema.enum;
  if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
  if (anyOf) return anyOf.map(typeText).join(" | ");
  if (type !== "array") return format ?? [type].flat().join(" | ");
  const entry = typeText(items ?? {});
  return entry.includes(" | ") ? `(${entry})[]` : `${entry}[]`;
}

/** The objects that a value can be, or be a list of. */
function objectsIn(given: Schema, api: ApiDocument): Schema[] {
  const schema = resolve(given, api);
  if (schema.properties) return [schema];
  const inner = schema.anyOf ?? schema.oneOf ?? (schema.items ? [schema.items] : []);
  return inner.flatMap((part) => objectsIn(part, api));
}

interface SchemaProps {
  schema: Schema;
  api: ApiDocument;
}

export function Field({ name, marks, schema, api }: SchemaProps & { name: string; marks: string }): VNode {
  const description = schema.description ?? resolve(schema, api).description;
  const objects = objectsIn(schema, api);
  const heading = (
    <>
      <code class="name">{name}</code> <code class="quiet">{typeText(schema)}</code> {marks && <em>{marks}</em>}
      {description && <span class="about">{description}</span>}
    </>
  );
  if (objects.length === 0) return <li>{heading}</li>;
  return (
    <li>
      <Fold title={heading}>
        {objects.map(({ properties = {}, required = [] }, o) => (
          <ul key={o} class="fields">
            {Object.entries(properties).map(([key, inner]) => (
              <Field key={key} name={key} marks={required.includes(key) ? "required" : ""} schema={inner} api={api} />
            ))}
          </ul>
        ))}
      </Fold>
    </li>
  );
}

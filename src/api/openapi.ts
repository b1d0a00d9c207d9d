/** The OpenAPI document, generated from the routes and the very schemas that validate their input. */
import { z } from "zod";
import manifest from "../../package.json" with { type: "json" };
import { readSchema, XLSX_TYPE } from "../formats/index.ts";
import { errorSchema } from "../jobs/errors.ts";
import { jobSchema, servedAnswerSchema } from "../jobs/schema.ts";
import { groupSchema } from "../problem/answer.ts";
import { dimensionSchema, optionsSchema, problemSchema } from "../problem/schema.ts";
import { ANSWER_HEADERS } from "./replies.ts";
import type { Route } from "./route.ts";

/** Schemas that several routes share. Any other is named after its operation. */
const SHARED = {
  Problem: problemSchema,
  Dimension: dimensionSchema,
  Options: optionsSchema,
  Answer: servedAnswerSchema,
  Group: groupSchema,
  Read: readSchema,
  Job: jobSchema,
  Error: errorSchema,
};

const BINARY = { type: "string", format: "binary" };
const TEXT = { type: "string" };
const uri = (id: string): string => `#/components/schemas/${id}`;

/** Registers a schema as a component, unless it is one already, and gives the media type object that refers to it. */
type Refer = (schema: z.ZodType, name: string) => object;

export function openApiDocument(routes: readonly Route[]): object {
  const components = z.registry<{ id: string }>();
  const refer: Refer = (schema, name) => {
    if (!components.has(schema)) components.add(schema, { id: name[0].toUpperCase() + name.slice(1) });
    return { schema: { $ref: uri(components.get(schema)?.id ?? name) } };
  };
  for (const [name, schema] of Object.entries(SHARED)) refer(schema, name);

  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operationOf(route, refer) };
  const { schemas } = z.toJSONSchema(components, { uri, io: "input" });
  for (const schema of Object.values(schemas)) {
    delete schema.$id;
    delete schema.$schema;
  }
  return {
    openapi: "3.1.0",
    info: { title: "Muster", version: manifest.version, description: manifest.description },
    security: [{ apiKey: [] }],
    paths,
    components: { schemas, securitySchemes: { apiKey: { type: "http", scheme: "bearer" } } },
  };
}

function operationOf(route: Route, refer: Refer): object {
  const { operationId, summary, description, open, body, reply } = route;
  const error = { "application/problem+json": refer(errorSchema, "Error") };
  return {
    operationId,
    summary,
    description,
    ...(open && { security: [] }),
    parameters: parametersOf(route),
    ...(body && { requestBody: { required: true, content: bodyContent(body, `${operationId}Request`, refer) } }),
    responses: {
      [reply.status ?? 200]: responseOf(reply, `${operationId}Response`, refer),
      default: { description: "A refusal, or a fault.", content: error },
    },
  };
}

function parametersOf({ path, query = [], headers = {} }: Route): object[] {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({ name, in: "path", required: true }));
  const inHeaders = Object.entries(headers).map(([name, description]) => ({ name, in: "header", description }));
  const inQuery = query.flatMap((options) => {
    const { properties = {}, required = [] } = z.toJSONSchema(options, { io: "input" });
    return Object.entries(properties).map(([name, property]) => {
      const { description, ...schema } = property as z.core.JSONSchema.JSONSchema;
      return { name, in: "query", required: required.includes(name), description, schema };
    });
  });
  return [...[...inPath, ...inHeaders].map((parameter) => ({ ...parameter, schema: TEXT })), ...inQuery];
}

function bodyContent({ json, files, bytes }: NonNullable<Route["body"]>, name: string, refer: Refer): object {
  const properties = Object.fromEntries((files ?? []).map((part) => [part, BINARY]));
  const description = bytes ?? "CSV, TSV, XLSX, NPY or a text format, told from its contents; options go in the query.";
  const isWholeBody = bytes !== undefined || (files !== undefined && !files.includes("answer"));
  return {
    ...(json && { "application/json": refer(json, name) }),
    ...(isWholeBody && { "application/octet-stream": { schema: { ...BINARY, description } } }),
    ...(files && { "multipart/form-data": { schema: { type: "object", required: ["file"], properties } } }),
  };
}

function responseOf({ description, json, text }: Route["reply"], name: string, refer: Refer): object {
  const headers = Object.entries(ANSWER_HEADERS).map(([header, about]) => [
    header,
    { description: about, schema: TEXT },
  ]);
  const content = {
    ...(json && { "application/json": refer(json, name) }),
    ...(text && { [text]: { schema: TEXT } }),
    ...(text === "text/csv" && { [XLSX_TYPE]: { schema: BINARY } }),
  };
  return {
    description,
    ...(text === "text/csv" && { headers: Object.fromEntries(headers) }),
    ...((json || text) && { content }),
  };
}

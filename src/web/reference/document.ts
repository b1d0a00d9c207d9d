/** The service's OpenAPI document, as far as the page reads it. */
import { service } from "../service.ts";

export interface Schema {
  readonly $ref?: string;
  readonly type?: string | string[];
  readonly format?: string;
  readonly description?: string;
  readonly enum?: unknown[];
  readonly const?: unknown;
  readonly anyOf?: Schema[];
  readonly oneOf?: Schema[];
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
  readonly required?: string[];
}

export interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly required?: boolean;
  readonly description?: string;
  readonly schema: Schema;
}

export type Content = Record<string, { schema: Schema }>;

export interface Operation {
  readonly summary: string;
  readonly description?: string;
  readonly security?: unknown[];
  readonly parameters: Parameter[];
  readonly requestBody?: { content: Content };
  readonly responses: Record<string, { description: string; content?: Content }>;
}

export interface ApiDocument {
  readonly info: { version: string };
  readonly paths: Record<string, Record<string, Operation>>;
  readonly components: { schemas: Record<string, Schema> };
}

let loaded: ApiDocument | undefined;

export async function loadDocument(): Promise<ApiDocument> {
  loaded ??= (await service().openApi()) as unknown as ApiDocument;
  return loaded;
}

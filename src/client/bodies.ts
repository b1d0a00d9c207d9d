/** What a call sends: a request as JSON, or files as a form. */

/** Files for the service to read, instead of a request. A `File` keeps its name. */
export interface Files<Options> {
  /** Several are for criteria only. */
  readonly file: Blob | readonly Blob[];
  readonly capacities?: Blob | readonly Blob[];
  /** How to read the files, what they cannot say, and the solver's options. */
  readonly options?: Options;
}

export interface Payload {
  readonly body: string | FormData | Uint8Array<ArrayBuffer>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly query?: object;
}

export function payloadOf(input: object): Payload {
  if (!("file" in input)) {
    return { body: JSON.stringify(input, toWire), headers: { "Content-Type": "application/json" } };
  }
  const { options, ...parts } = input as Files<object>;
  const body = new FormData();
  for (const [name, files = []] of Object.entries(parts)) for (const file of [files].flat()) body.append(name, file);
  return { body, query: options };
}

/** JSON would write a typed array as an object, and an infinity as the null that forbids a cell. */
function toWire(key: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (value !== Infinity && value !== -Infinity) return value;
  throw new RangeError(`The entry "${key}" is ${value}, which JSON cannot carry; use null to forbid a cell.`);
}

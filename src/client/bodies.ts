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
    return { body: JSON.stringify(input, wireWriter(input)), headers: { "Content-Type": "application/json" } };
  }
  const { options, ...parts } = input as Files<object>;
  const body = new FormData();
  for (const [name, files = []] of Object.entries(parts)) for (const file of [files].flat()) body.append(name, file);
  return { body, query: options };
}

interface Scored {
  readonly sense?: string;
  readonly weight?: number;
  readonly problem?: Scored;
  readonly problems?: readonly Scored[];
}

/**
 * JSON would write a typed array as an object, and any infinity as the null that forbids a cell. Only an infinitely bad
 * score means that. Values come depth first, so an entry of a list belongs to the last field that was named.
 */
function wireWriter(request: Scored): (this: Scored, key: string, value: unknown) => unknown {
  let problem = request.problem ?? request;
  let worst = NaN;
  let field = "";
  return function (key, value) {
    if (this === request.problems) problem = value as Scored;
    if (!Array.isArray(this)) {
      field = key;
      const sense = key === "score" || key === "scores" ? (this.sense ?? problem.sense) : undefined;
      worst = sense ? (sense === "min" ? Infinity : -Infinity) * Math.sign(this.weight || 1) : NaN;
    }
    if (ArrayBuffer.isView(value)) {
      // In a typed column of members, -1 is nobody.
      return Array.from(value as Float64Array, (entry) => (field === "at" && entry === -1 ? null : entry));
    }
    if (value === worst) return null;
    if (value !== Infinity && value !== -Infinity) return value;
    throw new RangeError(`The entry "${key}" is ${value}, which JSON cannot carry; use null to forbid a cell.`);
  };
}

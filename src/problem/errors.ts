/** Stable codes for input that is refused. Infeasibility and exhausted limits are answers, not errors. */
export type InputErrorCode =
  | "invalid_field"
  | "invalid_score"
  | "invalid_file"
  | "ambiguous_file"
  | "shape_mismatch"
  | "unknown_member"
  | "duplicate"
  | "conflict"
  | "too_large";

/** The caller's input is at fault. The message names the place, the cause and the remedy. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly code: InputErrorCode;
  /** Where the fault is, such as `scores[1][0]` or `row 12`. */
  readonly field: string;

  constructor(code: InputErrorCode, field: string, cause: string) {
    super(`${field}: ${cause}`);
    this.code = code;
    this.field = field;
  }
}

/** Quotes a user's value for a message, cut to a readable length. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}

/** Broken invariants are faults of ours, and throw. */
export function invariant(holds: boolean, claim: string): asserts holds {
  if (!holds) throw new Error(`Invariant broken: ${claim}`);
}

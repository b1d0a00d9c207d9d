/** Flags, generated from the schemas that validate the service's queries, so that the two cannot drift apart. */
import { InvalidArgumentError, Option } from "commander";
import { z } from "zod";
import {
  criteriaFileOptionsSchema,
  fileOptionsSchema,
  readingOptionsSchema,
  teamsFileOptionsSchema,
} from "../formats/index.ts";
import { optionsSchema } from "../problem/schema.ts";
import { inEverydayWords } from "../wording/everyday.ts";

/** Flat schemas, under the heading that the help gives each. */
export type FlagGroups = Readonly<Record<string, z.ZodObject>>;

export const SEARCH = optionsSchema.pick({ timeLimitMs: true, workLimit: true, gap: true }).extend({
  seed: optionsSchema.shape.seed.describe("Another seed takes another path, and may break ties another way."),
});

export const READING_FLAGS: FlagGroups = { "Reading (detected when absent):": readingOptionsSchema };

export const PROBLEM_FLAGS: FlagGroups = {
  "Problem:": fileOptionsSchema.pick({
    capacitySheet: true,
    capacityColumns: true,
    capacityOf: true,
    frequency: true,
    minimum: true,
    fill: true,
    maxPerCell: true,
    groups: true,
    otherwise: true,
    unassignedScore: true,
    even: true,
    objective: true,
  }),
  "Lists of places or measurements:": fileOptionsSchema.pick({ by: true, distance: true, within: true }),
  ...READING_FLAGS,
};

const kebab = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** Values stay text here; `parseFlatOptions` converts and checks them. */
export function optionsFor(name: string, schema: z.ZodType): Option[] {
  const type = schema instanceof z.ZodOptional ? (schema.unwrap() as z.ZodType) : schema;
  const [flag, description = ""] = [kebab(name), schema.description ?? type.description];
  if (name === "timeLimitMs") return [timeLimitOption(), new Option(`--${flag} <number>`).hideHelp()];
  if (type instanceof z.ZodBoolean) {
    const negative = name === "header" || name === "labels" || name === "symmetric" || name === "polish";
    return [new Option(`--${flag}`, description), new Option(`--no-${flag}`, "The opposite.").hideHelp(!negative)];
  }
  if (type instanceof z.ZodEnum) {
    return [new Option(`--${flag} <word>`, `${description} One of: ${type.options.join(", ")}.`.trim())];
  }
  return [new Option(`--${flag} <${type instanceof z.ZodNumber ? "number" : "text"}>`, description)];
}

/** Long enough for most proofs, and short enough to wait for. */
export const DEFAULT_TIME_LIMIT_MS = 60_000;
const UNIT_MS: Record<string, number> = { ms: 1, "": 1000, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

function timeLimitOption(): Option {
  const description = `Such as 500ms, 30s, 5m or 1h. When absent, ${DEFAULT_TIME_LIMIT_MS / 1000}s, or the service's default.`;
  return new Option("--time-limit <duration>", description).conflicts("timeLimitMs").argParser((text) => {
    const [, amount, unit] = /^([\d.]+)\s*([a-z]*)$/.exec(text.trim().toLowerCase()) ?? [];
    const ms = Number(amount) * UNIT_MS[unit];
    if (!(ms > 0)) throw new InvalidArgumentError("Give a time above zero, such as 500ms, 30s, 5m or 1h.");
    return String(ms);
  });
}

const FLAG_NAMES = new Set([
  ...Object.keys(criteriaFileOptionsSchema.shape),
  ...Object.keys(teamsFileOptionsSchema.shape),
  ...["symmetric", "errorBound", "tolerance", "slice", "threshold", "limit", "curvePoints", "machine", "program"],
]);

/** The flag that sets a field of a request, if one does. */
export function flagFor(field: string): string | undefined {
  const name = field.replace(/^(problem\.)?(options\.)?/, "");
  return FLAG_NAMES.has(name) && name !== "sense" ? `--${kebab(name)}` : undefined;
}

/** The library words its messages for any caller, and in the method's terms. This gives flags and everyday words. */
export function inFlagTerms(message: string): string {
  const flagged = message
    .replace(/set the option (header|labels) to true (.*?), or to false/g, "add --$1 $2, or else --no-$1")
    .replace(/the option ([a-z]\w+)/g, (phrase, name: string) => flagFor(name) ?? phrase);
  return inEverydayWords(flagged);
}

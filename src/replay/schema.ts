/** The wire forms of a replay. The schemas validate requests, and give the types and the OpenAPI document. */
import { z } from "zod";
import { answerSchema, groupSchema } from "../problem/answer.ts";
import { bulk, problemSchema, senseSchema } from "../problem/schema.ts";
import { CORE_SIZES } from "./ibm704/words.ts";
import { CORE_OF_1956, MACHINES } from "./installation.ts";
import { STOP_CAUSES, type StopCause } from "./machine.ts";

export const PROGRAMS = ["reduced-matrices", "transpose-system", "deviates"] as const;
export const PROGRAM_LIST = PROGRAMS.map((name) => `"${name}"`).join(", ");
const MAX_SOURCE_CHARACTERS = 100_000;
const MAX_TRACE_LENGTH = 1000;
export const DEFAULT_TRACE_LENGTH = 100;

const machineSchema = z.enum(MACHINES, { error: 'expected "650" or "704", in quotes' });
const programNameSchema = z
  .enum(PROGRAMS)
  .describe(
    "reduced-matrices works by the 704's linear forms, and transpose-system by the method of MIDAC and the 650.",
  );
const lines = (description: string) => bulk<readonly string[]>(description, { type: "string" });
const CARD_FORMS = "A card is up to 80 characters, or the 24 words of a 704 binary card in octal.";

const ownProgramSchema = z.strictObject({
  language: z.enum(["autocode", "assembly"]).optional().describe("assembly is SOAP on the 650 and SAP on the 704."),
  source: z.string().max(MAX_SOURCE_CHARACTERS).optional(),
  deck: lines(`Instead of language and source: cards that load themselves. ${CARD_FORMS}`).optional(),
});

export const replayRequestSchema = z.strictObject({
  machine: machineSchema.optional().describe("Required, unless a case supplies it."),
  program: z
    .union([programNameSchema, ownProgramSchema], {
      error: `expected ${PROGRAM_LIST}, { language: "autocode" or "assembly", source } or { deck }`,
    })
    .optional()
    .describe("Required, unless a case supplies it."),
  case: z.string().optional().describe("The id of a listed case."),
  problem: problemSchema.optional().describe("Instead of a case: a full matrix whose frequency totals are equal."),
  numbers: bulk<ArrayLike<number>>("Data for your own program, punched as READ expects.", {
    type: "integer",
  }).optional(),
  cards: lines(`Data for your own program, card by card. ${CARD_FORMS}`).optional(),
  coreWords: z.literal(CORE_SIZES).optional().describe(`704 only; ${CORE_OF_1956} when absent.`),
  senseSwitches: z.array(z.int().min(1).max(6)).max(6).optional().describe("704 only: the switches that are down."),
  instructionLimit: z.int().min(1).optional().describe("Stop after this many instructions, loading included."),
  listing: z.boolean().optional().describe("Include the source and the assembly listing."),
  trace: z
    .strictObject({
      first: z.int().min(0).optional().describe("Counted from 0; when absent, the first instruction after loading."),
      length: z.int().min(0).max(MAX_TRACE_LENGTH).optional().describe(`${DEFAULT_TRACE_LENGTH} when absent.`),
    })
    .optional()
    .describe("The window of instructions to trace. Runs repeat exactly, so ask again to step on."),
});

const replayCaseSchema = z.object({
  id: z.string(),
  table: z.int().describe("Which of the four tables in the report's Section III, from 1."),
  row: z.int(),
  program: programNameSchema,
  sizes: z.array(z.int()),
  grouped: z.boolean().describe("False when every frequency is 1."),
  groups: z.int().describe("N, the total of each dimension's frequencies."),
  sense: senseSchema,
  seed: z.int(),
  reportedMachine: z.enum(["MIDAC", ...MACHINES]),
  reportedSense: senseSchema.nullable().describe("Null where the report does not say."),
  reportedSeconds: z.number(),
  reportedEfficiency: z.number().nullable().describe("0 to 1; given for deviates only."),
  machines: z.array(machineSchema).describe("The emulated machines that it fits. The first is the default."),
  reconstructed: z.literal(true),
  notes: z.array(z.string()),
});

export const replayCasesSchema = z.object({ notice: z.string(), cases: z.array(replayCaseSchema) });

const replayAnswerSchema = z.object({
  status: z
    .enum(["optimal", "fractional", "feasible"])
    .describe("optimal: whole counts, proved by the constants. fractional: the proved optimum of the relaxation."),
  total: z.number(),
  exactTotal: z.string(),
  groups: z.array(groupSchema),
  constants: answerSchema.shape.constants.describe("Reduced matrices only."),
  transformations: z.int().nullable().describe("Reduced matrices only: those after the extreme transformations."),
  roundingBound: z.number().nullable().describe("Deviates only: the most by which one can be off; 0 if all are exact."),
  efficiency: z.number().nullable().describe("Deviates only: the report's measure, against today's bound."),
});

const modernSchema = z.object({
  total: z.number().nullable().describe("Today's total by the same method: the relaxation, or plain deviates."),
  agrees: z.boolean().describe("Whether the emulated machine found that total."),
  optimum: answerSchema
    .pick({ status: true, total: true, bound: true, groups: true })
    .describe("Today's best assembly in whole numbers."),
});

const outcomeSchema = z.object({
  kind: z.enum(["halted", "machine-stop", "instruction-limit", "time-limit"]),
  cause: z.enum(Object.keys(STOP_CAUSES) as StopCause[]).nullable(),
  code: z.int().nullable().describe("The address part of a programmed stop."),
  location: z.string(),
  detail: z.string(),
});

const traceStepSchema = z.object({
  instruction: z.int().describe("Counted from 0."),
  location: z.string(),
  word: z.string(),
  text: z.string().describe("The operation's name and its addresses."),
  seconds: z.number().describe("Emulated time when it ended."),
  registers: z.array(z.string()).describe("After it, in the order of trace.registers."),
});

const registerSchema = z.object({
  name: z.string(),
  notation: z.enum(["decimal", "octal", "bits"]),
  description: z.string(),
});

export const replayResponseSchema = z.object({
  machine: machineSchema,
  program: z.enum([...PROGRAMS, "own"]),
  case: replayCaseSchema.nullable(),
  problem: problemSchema.nullable().describe("The reconstructed problem of a case."),
  outcome: outcomeSchema,
  answer: replayAnswerSchema
    .nullable()
    .describe("Read from the output. Null for your own program, or an unfinished run."),
  modern: modernSchema.nullable(),
  instructions: z.int(),
  reportedSeconds: z.number().nullable().describe("The 1956 time, on case.reportedMachine and for another matrix."),
  emulatedSeconds: z.number().describe("An estimate."),
  linearFormsSeconds: z
    .number()
    .optional()
    .describe("Only for a case solved by transpose-system: emulatedSeconds of reduced-matrices on the same machine."),
  todaySeconds: z.number().nullable().describe("Measured for modern.total. Null where the clock stands still."),
  time: z
    .object({ input: z.number(), computing: z.number(), output: z.number() })
    .describe("emulatedSeconds, split into reading instructions, writing instructions and the rest."),
  loading: z
    .object({ instructions: z.int(), seconds: z.number() })
    .nullable()
    .describe("The part of the run that loaded the program; null when that is not known."),
  decks: z.object({
    program: lines("The object deck."),
    input: lines("The data cards."),
    punched: lines("The cards punched."),
    printed: lines("The lines printed."),
  }),
  listing: z
    .object({ autocode: lines("The source; empty for a program in assembly."), assembly: lines("With each word.") })
    .optional(),
  trace: z.object({
    first: z.int(),
    registers: z.array(registerSchema),
    steps: z.array(traceStepSchema),
    final: z.array(z.string()).describe("The registers when the run ended."),
  }),
  notes: z.array(z.string()),
});

export type ProgramName = (typeof PROGRAMS)[number];
export type OwnProgram = z.infer<typeof ownProgramSchema>;
export type ReplayRequest = z.infer<typeof replayRequestSchema>;
export type ReplayResponse = z.infer<typeof replayResponseSchema>;
export type ReplayAnswer = z.infer<typeof replayAnswerSchema>;
export type ReplayCase = z.infer<typeof replayCaseSchema>;
export type ReplayCases = z.infer<typeof replayCasesSchema>;
export type Outcome = z.infer<typeof outcomeSchema>;
export type TraceStep = z.infer<typeof traceStepSchema>;

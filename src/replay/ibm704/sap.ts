/**
 * A two-pass assembler in the manner of SAP, the SHARE assembly program.
 *
 * A line is `LABEL OP ADDRESS,TAG,DECREMENT`. Each field is a sum of decimal numbers, symbols and `*`, this line's
 * location. Pseudo-operations: `ORG address`; `BSS count`; `NAME EQU value`; `DEC n`, floating if it has a point;
 * `OCT n`; `PZE`, a word of fields alone; `END start`. ORG, BSS and EQU may use only symbols defined above them.
 */
import { quote } from "../../problem/errors.ts";
import { type Card, cardOfImage, IMAGE_WORDS } from "../cards.ts";
import { type Assembly, endOf, expectOperands, readSource, type SourceLine, SYMBOL, sourceFault } from "../source.ts";
import { isTypeA, OPERATIONS, SUB_OPERATIONS } from "./operations.ts";
import { READER } from "./units.ts";
import { HALF, octal, SIGN, TWO_TO, wordOf } from "./words.ts";

/** The first card of every object deck. Each later card is a count and an end address, then that many words. */
const LOADER = `
        ORG 0
        LXA 0,4          ; the load button copies these two words,
        CPY 2,4          ; which copy the rest of the card
        TXI 1,4,-1
        HTR 3
NEXT    RDS ${READER}
        CPY CONTROL
        TRA *+2
        HTR *            ; no transfer card
        CLA CONTROL
        STA STORE
        STA GO
        PDX 0,4
GO      TXL 0,4,0        ; a count of zero marks the transfer card
STORE   CPY 0,4
        TIX STORE,4,1
        TRA NEXT
CONTROL PZE
        END 0`;
/** Words 0 to 3 have done their work by the time that a program loads; these have not. */
const LOADER_AT_WORK = { first: 4, last: 16 };
const FIELD = 2 ** 15;

interface Placed {
  readonly line: SourceLine;
  readonly location: number;
}

type Symbols = Map<string, number>;
/** Each loaded word with its line, in the order of the source. */
type Loaded = Placed & { readonly word: number };

function evaluate(expression: string, { line, location }: Placed, symbols: Symbols): number {
  let sum = 0;
  for (const term of expression.split(/(?=[+-])/)) {
    const name = term.replace(/^[+-]/, "");
    const value = name === "*" ? location : /^\d{1,5}$/.test(name) ? Number(name) : symbols.get(name);
    if (value === undefined) throw sourceFault(line, `${quote(name)} is neither a known symbol nor a number`);
    sum += term[0] === "-" ? -value : value;
  }
  if (Math.abs(sum) >= FIELD) throw sourceFault(line, `${quote(expression)} does not fit in 15 bits`);
  return sum;
}

/** The first pass: gives each line its location and each symbol its value. */
function locate(lines: readonly SourceLine[], coreWords: number): { placed: Placed[]; symbols: Symbols } {
  const symbols: Symbols = new Map();
  const placed: Placed[] = [];
  let location = IMAGE_WORDS;
  for (const line of lines) {
    const { label, operation } = line;
    if (!operation) continue;
    const operand = (): number => {
      expectOperands(line, 1, 1);
      const value = evaluate(line.operands[0], { line, location }, symbols);
      if (value < 0 && operation !== "EQU") throw sourceFault(line, `${operation} takes a value from 0 up`);
      return value;
    };
    if (operation === "ORG") location = operand();
    if (label && !SYMBOL.test(label)) throw sourceFault(line, `${quote(label)} is no symbol; begin with a letter`);
    if (symbols.has(label)) throw sourceFault(line, `${quote(label)} is defined twice; rename one`);
    if (label) symbols.set(label, operation === "EQU" ? operand() : location);
    if (operation === "ORG" || operation === "EQU" || operation === "END") continue;
    placed.push({ line, location });
    location += operation === "BSS" ? operand() : 1;
    if (location > coreWords)
      throw sourceFault(line, `this passes the end of a core of ${coreWords} words`, "too_large");
  }
  return { placed, symbols };
}

function floating(value: number, line: SourceLine): number {
  if (value === 0) return 0;
  let exponent = Math.floor(Math.log2(value));
  while (Math.round(value * 2 ** (27 - exponent)) >= TWO_TO[27] && exponent < 128) exponent++;
  if (exponent < -128 || exponent > 127) throw sourceFault(line, "a floating number lies between about 1E-38 and 1E38");
  return (exponent + 128) * TWO_TO[27] + Math.round(value * 2 ** (27 - exponent));
}

function constant(line: SourceLine): number {
  expectOperands(line, 1, 1);
  const [text] = line.operands;
  const [digits, negative] = [text.replace(/^[+-]/, ""), text[0] === "-"];
  if (line.operation === "OCT") {
    if (/^[0-7]{1,12}$/.test(text)) return Number.parseInt(text, 8);
    throw sourceFault(line, `${quote(text)} is not up to twelve octal digits`);
  }
  if (/^\d+\.\d*(E[+-]?\d+)?$/.test(digits)) return wordOf(floating(Number(digits), line), negative);
  if (/^\d+$/.test(digits) && Number(digits) < SIGN) return wordOf(Number(digits), negative);
  throw sourceFault(line, `${quote(text)} is neither a whole number of up to 35 bits nor a number with a point`);
}

/** The second pass, for one line. */
function encode(placed: Placed, symbols: Symbols): number {
  const { line } = placed;
  if (line.operation === "DEC" || line.operation === "OCT") return constant(line);
  const named = ({ name }: { name: string }): boolean => name === line.operation;
  const sub = SUB_OPERATIONS.find(named);
  const code = line.operation === "PZE" ? 0 : (sub ?? OPERATIONS.find(named))?.code;
  if (code === undefined) throw sourceFault(line, `the 704 has no operation ${quote(line.operation)}`);
  expectOperands(line, sub?.range ? 1 : 0, sub && !sub.range ? 0 : 1);

  const fields = (line.operands[0] ?? "").split(",").map((field) => (field ? evaluate(field, placed, symbols) : 0));
  const [address, tag = 0, decrement = 0] = fields;
  const most = isTypeA(code) || line.operation === "PZE" ? 3 : 2;
  if (fields.length > most) throw sourceFault(line, `${line.operation} has ${most} fields, found ${fields.length}`);
  if (tag < 0 || tag > 7) throw sourceFault(line, `a tag is 0 to 7, found ${tag}`);
  if (sub?.range && (address < 1 || address > sub.range))
    throw sourceFault(line, `${sub.name} takes 1 to ${sub.range}`);
  const low = (address + (sub?.address ?? 0)) & (FIELD - 1);
  return code * TWO_TO[24] + (decrement & (FIELD - 1)) * HALF + tag * FIELD + low;
}

function translate(source: string, coreWords: number) {
  const lines = readSource(source);
  const end = endOf(lines);
  const { placed, symbols } = locate(lines, coreWords);
  const loaded = placed
    .filter(({ line }) => line.operation !== "BSS")
    .map((place): Loaded => ({ ...place, word: encode(place, symbols) }));
  const entry = evaluate(end.operands[0], { line: end, location: 0 }, symbols) & (coreWords - 1);
  return { lines, placed, loaded, entry };
}

/** Runs of consecutive words, at most 23 to a card. */
function binaryCards(loaded: readonly Loaded[]): Card[] {
  const runs: Loaded[][] = [];
  const seen = new Set<number>();
  for (const item of loaded) {
    const { line, location } = item;
    if (location >= LOADER_AT_WORK.first && location <= LOADER_AT_WORK.last) {
      throw sourceFault(line, `the loader is in words ${LOADER_AT_WORK.first} to ${LOADER_AT_WORK.last}; move the ORG`);
    }
    if (seen.has(location)) throw sourceFault(line, `word ${location} is loaded twice; move the ORG`);
    seen.add(location);
    const run = runs.at(-1);
    if (run && run.length < IMAGE_WORDS - 1 && run[0].location + run.length === location) run.push(item);
    else runs.push([item]);
  }
  return runs.map((run) => {
    const control = run.length * HALF + ((run[0].location + run.length) % FIELD);
    return cardOfImage([control, ...run.map(({ word }) => word)]);
  });
}

export function assembleSap(source: string, coreWords: number): Assembly {
  const { lines, placed, loaded, entry } = translate(source, coreWords);
  const loader = cardOfImage(translate(LOADER, coreWords).loaded.map(({ word }) => word));
  const deck = [loader, ...binaryCards(loaded), cardOfImage([entry])];
  const margins = new Map(placed.map(({ line, location }) => [line, octal(location, 5)]));
  for (const { line, location, word } of loaded) margins.set(line, `${octal(location, 5)}  ${octal(word, 12)}`);
  const listing = lines.map((line) => ((margins.get(line) ?? "").padEnd(21) + line.text).trimEnd());
  return { deck, entry, words: loaded.length, listing };
}

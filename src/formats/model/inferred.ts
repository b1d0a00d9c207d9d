/**
 * The model of a sheet that is laid out for Solver, but was saved without it: a plan that a formula prices, sums of
 * its rows and columns, and their limits, which stand beside the sums or under a heading such as "Supply".
 */
import { InputError } from "../../problem/errors.ts";
import type { Reading } from "../reading.ts";
import { sumOf } from "../table/evidence.ts";
import { type Relation, relationIn } from "../table/relations.ts";
import { isMarginWord, mentionsGreatest, mentionsLeast, mentionsMargin } from "../table/words.ts";
import type { Sheet } from "../xlsx/workbook.ts";
import { addressAt, type Book, placeOf, type Spot } from "./book.ts";
import { Formulas } from "./formulas.ts";
import { constant, type Form, sum, times } from "./linear.ts";
import { formulaCells, type Plan } from "./plan.ts";
import type { Constraint, Program } from "./program.ts";

/** How many cells from its sum a limit may stand. */
const REACH = 4;

type Total = Program["objective"];

/** The cells that are linear in the changing cells. Checks and remarks that are not, are no part of the model. */
function totalsOn(sheet: Sheet, formulas: Formulas): Total[] {
  return formulaCells(sheet).flatMap((spot) => {
    try {
      return formulas.depends(spot) ? [{ spot, form: formulas.formAt(spot) }] : [];
    } catch (error) {
      if (error instanceof InputError && !/loop|limit|nested/.test(error.message)) return [];
      throw error;
    }
  });
}

const isPlainSum = ({ constant, terms }: Form): boolean =>
  constant === 0 && terms.size > 0 && [...terms.values()].every((weight) => weight === 1);
const spelling = ({ terms }: Form): string => String([...terms].sort(([a], [b]) => a - b));

function widest(totals: Total[]): Total[] {
  const priced = totals.filter(({ form }) => new Set(form.terms.values()).size > 1);
  const most = priced.reduce((size, { form }) => Math.max(size, form.terms.size), 0);
  return [
    ...new Map(
      priced.filter(({ form }) => form.terms.size === most).map((total) => [spelling(total.form), total]),
    ).values(),
  ];
}

/** The different totals that price the most changing cells. */
export const objectivesOn = (sheet: Sheet, formulas: Formulas): Total[] => widest(totalsOn(sheet, formulas));

/** Undefined unless some cell prices the whole plan. */
export function inferProgram(book: Book, sheet: Sheet, plan: Plan, reading: Reading): Program | undefined {
  const { changing, prices } = plan;
  const formulas = new Formulas(book, changing);
  const totals = totalsOn(sheet, formulas);
  const sums = totals.filter(({ form }) => isPlainSum(form) && form.terms.size < changing.length);
  const [objective, rival] = widest(totals);
  if (!objective || sums.length < 2) return undefined;
  const doubt = (spot: Spot, cause: string): InputError =>
    new InputError(
      "ambiguous_file",
      placeOf(spot),
      `${cause}; save the workbook with its Solver model, or set the option range to read the scores alone`,
    );
  if (rival) throw doubt(rival.spot, `this cell and ${addressAt(objective.spot)} could each be the objective`);
  const signed = totals.find(
    ({ spot, form }) =>
      !isPlainSum(form) && [step(spot, 0, 1), step(spot, 1, 0)].some((next) => relationIn(book.shown(next))),
  );
  if (signed) throw doubt(signed.spot, "this constraint is more than a plain sum");

  const finder = { book, formulas, changing, prices };
  const found = sums.map((total) => ({ ...total, limits: limitsOf(total, finder) }));
  const sides = sidesOf(found);
  const uneven = sides.flatMap((side) =>
    side.some(({ limits }) => limits.length > 0) ? side.filter(({ limits }) => limits.length === 0) : [],
  );
  if (uneven.length > 0)
    throw doubt(uneven[0].spot, "no limit stands beside this sum, though one does beside the others");
  const bare = sides.filter(([{ limits }]) => limits.length === 0);
  if (bare.length > 0) {
    const isAssignment =
      changing.every((spot) => [0, 1, ""].includes(book.stored(spot))) &&
      sides.every((side) => side.every(({ limits }) => limits.length === 0 || limits[0].value === 1));
    const hasMargins = sheet
      .grid()
      .rows.some(({ cells }) => cells.some((cell) => isMarginWord(cell) || mentionsMargin(cell)));
    if (!isAssignment || hasMargins) throw doubt(bare[0][0].spot, "no limit was found for this sum");
    for (const { limits } of bare.flat()) limits.push({ value: 1 });
    reading.findings.notes.push("Sums without a limit beside them are limited to 1.");
  }
  // Without signs, the side with the smallest total is met exactly, as in a plain matrix.
  const totalOf = (side: Limited[]): number => sumOf(side.map(({ limits }) => limits[limits.length - 1].value));
  const smallest = Math.min(...sides.map(totalOf));
  const constraints = sides.flatMap((side) =>
    side.flatMap(({ spot, form, limits }) =>
      limits.map(({ value, relation = totalOf(side) === smallest && limits.length === 1 ? "=" : "<=" }): Constraint => {
        const context = formulas.contextAt(spot);
        return { spot, relation, form: sum([form, times(constant(value), constant(-1), context)], context) };
      }),
    ),
  );
  const [from, to] = [changing[0], changing[changing.length - 1]].map(addressAt);
  reading.findings.notes.push(
    `No Solver model is saved, so the plan in ${from}:${to} and its limits were found from the formula in ${addressAt(objective.spot)}.`,
  );
  return { changing, objective, constraints, whole: new Set() };
}

const step = (spot: Spot, down: number, right: number): Spot => ({
  ...spot,
  line: spot.line + down,
  column: spot.column + right,
});

interface Limit {
  readonly value: number;
  readonly relation?: Relation;
}

type Limited = Total & { readonly limits: Limit[] };

interface Finder extends Plan {
  readonly book: Book;
  readonly formulas: Formulas;
}

function limitsOf({ spot, form }: Total, { book, formulas, changing, prices }: Finder): Limit[] {
  const variables = [...form.terms.keys()];
  const inLine = (key: "line" | "column"): boolean =>
    variables.every((variable) => changing[variable][key] === spot[key]);
  const isList = new Set(changing.map(({ column }) => column)).size === 1;
  const [down, right] = inLine("column") && !isList ? [1, 0] : [0, 1];
  const headingOf = (cell: Spot): string => {
    for (let far = 1; far <= (right ? cell.line : cell.column); far++) {
      const text = book.shown(step(cell, -far * right, -far * down));
      if (typeof text === "string" && /\p{L}/u.test(text) && !text.startsWith("=")) return text;
    }
    return "";
  };
  const along = (from: Spot, sign: number, needsHeading: boolean): Limit[] => {
    const limits: Limit[] = [];
    let relation: Relation | undefined;
    for (let far = 1; far <= REACH; far++) {
      const cell = step(from, sign * far * down, sign * far * right);
      const shown = book.shown(cell);
      relation ??= relationIn(shown);
      if (shown === "" || relationIn(shown) || formulas.depends(cell)) continue;
      if (typeof shown !== "number" && !book.hasFormula(cell)) break;
      const heading = headingOf(cell);
      const isHeaded =
        isMarginWord(heading) || mentionsMargin(heading) || mentionsGreatest(heading) || mentionsLeast(heading);
      if (!relation && !isHeaded && (needsHeading || limits.length > 0 || far > 2)) break;
      const turned = sign > 0 || relation === "=" ? relation : relation && (relation === "<=" ? ">=" : "<=");
      limits.push({
        value: formulas.formAt(cell).constant,
        relation: turned ?? (mentionsLeast(heading) ? ">=" : undefined),
      });
      relation = undefined;
    }
    return limits;
  };
  const beside = [...along(spot, -1, true), ...along(spot, 1, false)];
  return beside.length > 0 || isList ? beside : along(prices[Math.max(...variables)], 1, true);
}

/** Sums that share no changing cell are one side of the plan. A sum that is shown twice counts once. */
function sidesOf(sums: Limited[]): Limited[][] {
  const sides: { used: Set<number>; sums: Limited[] }[] = [];
  const once = new Map(
    sums.toSorted((a, b) => a.limits.length - b.limits.length).map((own) => [spelling(own.form), own]),
  );
  for (const own of sums.filter((other) => once.get(spelling(other.form)) === other)) {
    const variables = [...own.form.terms.keys()];
    const side = sides.find(({ used }) => !variables.some((variable) => used.has(variable))) ?? {
      used: new Set<number>(),
      sums: [],
    };
    if (side.sums.push(own) === 1) sides.push(side);
    for (const variable of variables) side.used.add(variable);
  }
  return sides.map((side) => side.sums);
}

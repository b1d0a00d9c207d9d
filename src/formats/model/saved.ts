/** The model that Excel's Solver saves with a sheet, as hidden names. */
import { InputError } from "../../problem/errors.ts";
import { type Reading, warn } from "../reading.ts";
import type { Relation } from "../table/relations.ts";
import type { Sheet } from "../xlsx/workbook.ts";
import { addressAt, type Book, keyOf, refuse, type Spot } from "./book.ts";
import { Formulas } from "./formulas.ts";
import { objectivesOn } from "./inferred.ts";
import { constant, sum, times, toForm } from "./linear.ts";
import type { Constraint, Program } from "./program.ts";

const RELATIONS: Record<string, Relation | "whole" | "binary"> = { 1: "<=", 2: "=", 3: ">=", 4: "whole", 5: "binary" };
const MAX_CONSTRAINTS = 10_000;
const MAX_CHANGING_CELLS = 40_000;

/** A name of the whole workbook is seen from every sheet, so the changing cells must also be on this one. */
export function hasSavedModel({ name, definition }: Sheet): boolean {
  const changing = definition("solver_adj")?.replaceAll("''", "'");
  return (
    changing !== undefined &&
    (changing.includes(`${name}!`) || changing.includes(`${name}'!`) || !changing.includes("!"))
  );
}

export function readSaved(book: Book, sheet: Sheet, reading: Reading): Program {
  const setting = (name: string): string => sheet.definition(`solver_${name}`)?.replace(/^=/, "") ?? "";
  const corner: Spot = { sheet, line: 1, column: 0 };
  const broken = (cause: string): InputError =>
    new InputError(
      "invalid_file",
      `sheet "${sheet.name}"`,
      `${cause}; mend it in Solver, or set the option range to read a table of scores instead`,
    );
  const cellsOf = (name: string): Spot[] | undefined =>
    book.ranges(setting(name), corner)?.flatMap(({ items }) => items);
  const listed = cellsOf("adj");
  if (!listed) throw broken(`the changing cells of its Solver model, ${setting("adj")}, are no longer there`);
  const changing = [...new Map(listed.map((spot) => [keyOf(spot), spot])).values()];
  if (changing.length > MAX_CHANGING_CELLS)
    throw refuse(
      changing[0],
      `the model changes ${changing.length} cells from here on, over the limit of ${MAX_CHANGING_CELLS}`,
    );
  const formulas = new Formulas(book, changing);
  const objective = objectiveOf(cellsOf("opt")?.[0], changing[0], formulas, reading);
  const sense = ({ 1: "max", 2: "min", "": "max" } as const)[setting("typ")];
  if (!sense) throw refuse(objective.spot, "Solver is to bring it to a given value, and not to its least or greatest");

  const constraints: Constraint[] = [];
  const whole = new Set<number>();
  const count = Number(setting("num") || MAX_CONSTRAINTS);
  if (!(count <= MAX_CONSTRAINTS))
    throw broken(`its Solver model declares ${setting("num")} constraints, and the limit is ${MAX_CONSTRAINTS}`);
  for (let c = 1; c <= count && (setting("num") !== "" || setting(`lhs${c}`) !== ""); c++) {
    const spots = cellsOf(`lhs${c}`);
    if (!spots) throw broken(`constraint ${c} of its Solver model is on cells that are no longer there`);
    const relation = RELATIONS[Number(setting(`rel${c}`))];
    if (!relation) throw refuse(spots[0], "its constraint is none of <=, =, >=, whole and binary");
    const isKind = relation === "whole" || relation === "binary";
    const limits = isKind ? [constant(1)] : formulas.read(setting(`rhs${c}`), spots[0]).items;
    if (limits.length > 1 && limits.length !== spots.length)
      throw refuse(spots[0], `its constraint compares ${spots.length} cells with ${limits.length}`);
    spots.forEach((spot, i) => {
      const [left, context] = [formulas.formAt(spot), formulas.contextAt(spot)];
      if (isKind) for (const variable of left.terms.keys()) whole.add(variable);
      if (relation === "whole") return;
      const right = times(toForm(limits[i % limits.length], context), constant(-1), context);
      constraints.push({ spot, form: sum([left, right], context), relation: relation === "binary" ? "<=" : relation });
    });
  }
  const bounded = new Set(
    constraints.flatMap(({ form, relation }) =>
      form.terms.size === 1 && (relation !== "<=" || whole.size > 0) ? [...form.terms.keys()] : [],
    ),
  );
  const negative = constraints.find(
    ({ form, relation }) =>
      relation === ">=" && form.terms.size === 1 && form.constant > 0 && [...form.terms.values()][0] > 0,
  );
  if (negative) throw refuse(negative.spot, "its constraint lets it be negative, which no count can be");
  if (setting("neg") === "2" && bounded.size < changing.length)
    warn(reading, "The model lets its changing cells be negative. They were kept from 0 up.");
  reading.findings.notes.push(
    `The Solver model seeks the ${sense === "min" ? "least" : "greatest"} ${addressAt(objective.spot)}.`,
  );
  return { changing, objective, sense, constraints, whole };
}

/** The saved objective may point to where the formula used to be. */
function objectiveOf(saved: Spot | undefined, first: Spot, formulas: Formulas, reading: Reading): Program["objective"] {
  if (saved && formulas.depends(saved)) return { spot: saved, form: formulas.formAt(saved) };
  const found = objectivesOn(first.sheet, formulas);
  const cause = saved
    ? "Solver's objective is this cell, which does not depend on the changing cells"
    : "the Solver model that changes this cell has no objective";
  if (found.length !== 1) throw refuse(saved ?? first, cause);
  warn(
    reading,
    `Solver's saved objective is out of date, so ${addressAt(found[0].spot)} was taken, the only total of the changing cells.`,
  );
  return found[0];
}

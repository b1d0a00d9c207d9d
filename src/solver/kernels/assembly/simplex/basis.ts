// AssemblyScript. The one interface to the basis: a dense inverse, in single or double precision, or sparse factors.
import * as dense from "./dense-basis";
import * as sparse from "./sparse-basis";
import { addColumn, given, lp } from "./state";

export function layOutBasis(): void {
  if (lp.dense) dense.layOut();
  else sparse.layOut();
}

/**
 * Inverts the variables of `basic`. One that is negative, or depends on the others, gives way to an artificial variable;
 * a dense basis may also change their positions. False when the factors are too large to hold.
 */
export function invert(): bool {
  if (!lp.dense) return sparse.invert();
  if (lp.single) dense.invert<f32>();
  else dense.invert<f64>();
  return true;
}

/** Would inverting afresh now be cheaper than going on? */
export function isWorn(): bool {
  return !lp.dense && sparse.isWorn();
}

/** Sets `line` to the line of the inverse at `position`. */
export function solveLine(position: i32): void {
  if (lp.single) dense.solveLine<f32>(position);
  else if (lp.dense) dense.solveLine<f64>(position);
  else {
    given.add(position, 1);
    sparse.solveLeft();
  }
}

/** Sets `column` to the inverse times the column of `variable`. */
export function solveColumn(variable: i32): void {
  if (lp.single) dense.solveColumn<f32>(variable);
  else if (lp.dense) dense.solveColumn<f64>(variable);
  else {
    addColumn(given, variable, 1);
    solveRight();
  }
}

/** Sets `column` to the inverse times `given`, which is by row, and clears `given`. */
export function solveRight(): void {
  if (lp.single) dense.solveRight<f32>();
  else if (lp.dense) dense.solveRight<f64>();
  else sparse.solveRight();
}

/** Sets `line` to `given`, which is by position, times the inverse, and clears `given`. */
export function solveLeft(): void {
  if (lp.single) dense.solveLeft<f32>();
  else if (lp.dense) dense.solveLeft<f64>();
  else sparse.solveLeft();
}

/** Makes `column` basic at `position`, whose line is in `line`, and renews the steepest-edge weights. */
export function replace(position: i32): void {
  if (lp.single) dense.replace<f32>(position);
  else if (lp.dense) dense.replace<f64>(position);
  else sparse.replace(position);
}

/**
 * Central constants for two dimensions. Let a row's shift raise its constant and a column's lower it. Complementary
 * slackness then bounds differences of shifts, so the optimal shifts form a lattice: there is a greatest one under the
 * targets and a least one over them, each found by shortest paths. Their mean is optimal too, and no optimal shifts
 * have a smaller largest distance from the targets.
 *
 * Nodes are the members, then a *sink* from which `atMost` rows are measured and a *source* for `atMost` columns. No
 * length is negative, so the label-correcting passes end.
 */
import type { Paced } from "../../problem/paced.ts";
import type { Budget } from "../../solver/budget.ts";
import type { Face } from "./central.ts";

/** By row of the model, as amounts to add to the constants; null when the budget ran out. */
export function* nearestFlowShifts(face: Face, budget: Budget): Paced<Float64Array | null> {
  const { shape, exact, units } = face.model;
  const [under, over] = [yield* extremeShifts(face, 1, budget), yield* extremeShifts(face, -1, budget)];
  if (!under || !over) return null;
  const mean = under.map((shift, node) => (shift + over[node]) / 2);
  const [sink, source] = [mean[shape.memberCount], mean[shape.memberCount + 1]];
  const rowBase = exact[0] ? (exact[1] ? 0 : source) : sink;
  const columnBase = exact[1] || units === null ? rowBase : source;
  return face.constants.map((_, row) => {
    if (row >= shape.memberCount) return rowBase - columnBase;
    return row < shape.starts[1] ? mean[row] - rowBase : columnBase - mean[row];
  });
}

/** The greatest shifts under the targets (`heading` 1), or the least over them (-1). */
function* extremeShifts(face: Face, heading: number, budget: Budget): Paced<Float64Array | null> {
  const { model, reduced, signs, constants, used, targets } = face;
  const { shape, exact, frequencies, units } = model;
  const [rows, columns] = shape.sizes;
  const members = shape.memberCount;
  const [sink, source] = [members, members + 1];
  const flip = (member: number): number => (member < rows ? 1 : -1);
  // The price of a group as such is the difference between sink and source, and its target is zero.
  const groupTarget = targets[members] ?? 0;
  const base = (node: number): number => (node < rows || node === sink ? groupTarget : 0);
  const labels = Float64Array.from({ length: members + 2 }, (_, node) => {
    if (node >= members) return heading * base(node);
    return heading * (flip(node) * targets[node] + base(node));
  });
  const queue = new Set(labels.keys());
  /** Passes on the condition shift[a] - shift[b] <= slack, if it bears on `from`'s neighbour. */
  const limit = (from: number, a: number, b: number, slack: number): void => {
    const [tail, head] = heading > 0 ? [b, a] : [a, b];
    const label = labels[tail] + Math.max(0, slack);
    if (tail !== from || label >= labels[head]) return;
    labels[head] = label;
    queue.add(head);
  };
  const viaCell = (from: number, row: number, column: number): void => {
    const cell = row * columns + column - rows;
    if (Number.isNaN(reduced[cell])) return;
    if (signs[cell] >= 0) limit(from, row, column, signs[cell] * reduced[cell]);
    if (signs[cell] <= 0) limit(from, column, row, signs[cell] * reduced[cell]);
  };
  const viaSlack = (from: number, member: number): void => {
    if (exact[member < rows ? 0 : 1] || frequencies[member] === 0) return;
    const [a, b] = member < rows ? [member, sink] : [source, member];
    limit(from, a, b, -constants[member]);
    if (used[member] < frequencies[member] - 0.5) limit(from, b, a, 0);
  };

  for (const node of queue) {
    queue.delete(node);
    if (node < rows) for (let column = rows; column < members; column++) viaCell(node, node, column);
    else if (node < members) for (let row = 0; row < rows; row++) viaCell(node, row, node);
    else for (let member = 0; member < members; member++) viaSlack(node, member);
    if (node < members) viaSlack(node, node);
    if (units === null) {
      limit(node, sink, source, 0);
      limit(node, source, sink, 0);
    }
    budget.spend(100 + 12 * (node < rows ? columns : node < members ? rows : members));
    yield budget.lap();
    if (budget.over()) return null;
  }
  return labels.map((label) => heading * label);
}

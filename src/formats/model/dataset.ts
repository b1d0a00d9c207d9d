/** A linear program to a dataset: sums over one member become frequencies, and the others become constraints. */
import type { Problem } from "../../problem/schema.ts";
import { cellRules } from "../cell-limits.ts";
import { finiteScore } from "../numerals.ts";
import {
  type Axis,
  axisName,
  cellCount,
  checkCells,
  type Dataset,
  denseValues,
  quoteSome,
  type Reading,
  warn,
} from "../reading.ts";
import { sumOf } from "../table/evidence.ts";
import { addressAt, type Book, placeOf, refuse } from "./book.ts";
import { findPartitions, type Partition } from "./partitions.ts";
import { type Program, type Sum, sumsOf, tidy } from "./program.ts";

type Rule = NonNullable<Problem["constraints"]>[number];

export function toDataset(book: Book, program: Program, reading: Reading): Dataset {
  const { changing, objective, sense, whole } = program;
  const sums = sumsOf(program);
  const partitions = findPartitions(book, changing, sums);
  const ofMembers = new Set(partitions.flatMap((partition) => partition.sums));
  const rest = sums.filter((sum) => !ofMembers.has(sum));
  const bounds = new Map(rest.flatMap((sum) => (sum.variables.length === 1 ? [[sum.variables[0], sum] as const] : [])));
  const sides = rest.filter(({ variables }) => variables.length > 1);
  const reach = reachOf(program, sums, reading);
  const isCapped = partitions.some((partition) => partition.sums.every((sum) => sum && sum.most < Infinity));
  const axes = partitions.map((partition) => axisOf(partition, reach, isCapped));
  partitions.forEach(({ members, sums: own }, d) => {
    const free = members.filter((_, member) => !own[member]);
    if (free.length > 0)
      warn(
        reading,
        `The model sets no limit on ${quoteSome(free)} of "${axisName(axes, d)}"; it was solved as it stands.`,
      );
  });

  const listed = partitions.map(({ memberOf }) => Int32Array.from(memberOf));
  const at = (variable: number): number[] => partitions.map(({ memberOf }) => memberOf[variable]);
  const isOpen = (variable: number): boolean => bounds.get(variable)?.most !== 0;
  const share = shareOfConstant(program, axes, reading);
  const values = Float64Array.from(changing, (_, variable) =>
    isOpen(variable)
      ? finiteScore(tidy((objective.form.terms.get(variable) ?? 0) + share), reading, () => placeOf(objective.spot))
      : NaN,
  );
  const { maxPerCell, constraints: onCells = [] } = cellRules(
    [...changing.keys()].filter(isOpen).map((variable) => {
      const { least = 0, most = Infinity } = bounds.get(variable) ?? {};
      return {
        at: at(variable),
        least,
        most,
        reach: Math.min(...at(variable).map((member, d) => axes[d].frequencies?.[member] ?? Infinity)),
      };
    }),
  );
  checkCells(cellCount(axes) * sides.filter(({ weights }) => weights).length, reading.limits);
  const rulesOf = ({ variables, weights, least, most }: Sum): Rule[] => {
    const within = {
      axes,
      layers: [],
      listed: listed.map((members) => Int32Array.from(variables, (variable) => members[variable])),
    };
    const table =
      weights &&
      Array.from(denseValues(within, { values: Float64Array.from(weights) }, reading.limits), (weight) => weight || 0);
    const counted = {
      cells: variables.map(at),
      ...(table && { weights: { over: axes.map((_, d) => d), values: table } }),
    };
    if (least === most) return [{ ...counted, op: "=", value: most }];
    return [
      ...(least > 0 ? [{ ...counted, op: ">=" as const, value: least }] : []),
      ...(most < Infinity ? [{ ...counted, op: "<=" as const, value: most }] : []),
    ];
  };
  const constraints = [...onCells, ...sides.flatMap(rulesOf)];

  // Two dimensions with whole limits have a whole optimum by themselves. Anything more has it only on request.
  const fraction = sums.find(
    ({ weights, least, most }) =>
      !weights && [least, most].some((limit) => limit < Infinity && !Number.isInteger(limit)),
  );
  const mayDivide = axes.length > 2 || sides.length > 0;
  const loose = changing.find((_, variable) => !whole.has(variable) && isOpen(variable));
  if (whole.size > 0 && loose && (mayDivide || fraction))
    throw refuse(
      loose,
      "it may be a fraction while other changing cells must be whole, and such a mixture is not solved",
    );
  if (
    fraction &&
    !axes.some(({ frequencies = [], minimums = [] }) => ![...frequencies, ...minimums].every(Number.isInteger))
  ) {
    throw refuse(fraction.spot, "its limit is a fraction, while those of all rows and columns are whole");
  }
  const relax = whole.size === 0 && mayDivide && !fraction;
  if (relax) reading.findings.notes.push("The model does not ask for whole numbers, so counts may be fractions.");
  noteSavedTotal(book, program, reading);
  const stated = {
    ...(sense && { sense }),
    ...(maxPerCell && { maxPerCell }),
    ...(constraints.length > 0 && { constraints }),
    ...(relax && { options: { relax } }),
  };
  return { axes, listed, layers: [{ values }], stated };
}

/** By variable: a value that it need not pass. One that nothing caps is worth raising only until its demands are met. */
function reachOf({ changing, objective, sense }: Program, sums: Sum[], { options }: Reading): number[] {
  const [caps, needs] = [Infinity, 0].map((start) => changing.map(() => start));
  for (const { variables, weights, least, most } of sums) {
    variables.forEach((variable, i) => {
      caps[variable] = Math.min(caps[variable], most / (weights?.[i] ?? 1));
      needs[variable] = Math.max(needs[variable], least / (weights?.[i] ?? 1));
    });
  }
  return caps.map((cap, variable) => {
    const gain = (objective.form.terms.get(variable) ?? 0) * ((sense ?? options.sense) === "max" ? 1 : -1);
    if (cap === Infinity && gain > 0)
      throw refuse(changing[variable], `no constraint limits it, so ${addressAt(objective.spot)} has no best value`);
    return Math.ceil(cap < Infinity ? cap : needs[variable]);
  });
}

/** Where no dimension `isCapped`, members without an upper limit get one that they need not pass. */
function axisOf({ name, members, classes, sums }: Partition, reach: number[], isCapped: boolean): Axis {
  const minimums = sums.map((sum) => sum?.least ?? 0);
  const least = minimums.some((count) => count > 0) && { minimums };
  if (isCapped && sums.every((sum) => !sum || sum.most === Infinity))
    return { name, size: members.length, members, fill: "any", ...least };
  const frequencies = classes.map((variables, member) => {
    const { least = 0, most = Infinity } = sums[member] ?? {};
    return most < Infinity ? most : Math.max(Math.ceil(least), sumOf(variables.map((variable) => reach[variable])));
  });
  const axis = { name, size: members.length, members, frequencies };
  if (minimums.every((least, member) => least === frequencies[member])) return { ...axis, fill: "exact" };
  return { ...axis, fill: "atMost", ...least };
}

/** A problem has no constant term, but where the number of units is fixed, each can carry its share. */
function shareOfConstant({ objective: { spot, form } }: Program, axes: Axis[], reading: Reading): number {
  if (form.constant === 0) return 0;
  const units = sumOf(axes.find(({ fill }) => fill === "exact")?.frequencies ?? []);
  const what = `${addressAt(spot)} adds the constant ${tidy(form.constant)}`;
  if (units > 0) reading.findings.notes.push(`${what}, which is spread evenly over the scores of the ${units} units.`);
  else warn(reading, `${what}, which the total leaves out.`);
  return units > 0 ? form.constant / units : 0;
}

function noteSavedTotal(book: Book, { changing, objective }: Program, { findings }: Reading): void {
  const saved = book.stored(objective.spot);
  if (typeof saved !== "number" || changing.every((spot) => !book.stored(spot))) return;
  findings.savedTotal = tidy(saved);
  findings.notes.push(`The plan in the workbook totals ${findings.savedTotal}.`);
}

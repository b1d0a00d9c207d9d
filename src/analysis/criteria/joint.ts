/**
 * Joint use (the report's Section V): the criterion becomes one more dimension, and each judges a share of the groups.
 */
import { InputError } from "../../problem/errors.ts";
import { rowBytes, SIDE_BYTES } from "../../problem/memory.ts";
import type { Model, Side } from "../../problem/model.ts";
import type { Parsed } from "../../problem/parse.ts";
import { MAX_DIMENSIONS } from "../../problem/schema.ts";
import { shapeOf, subscriptsOf } from "../../problem/shape.ts";
import type { Host } from "../../solver/index.ts";
import { eachCell, roomIn } from "../cells.ts";
import { type Panel, problemOf } from "./panel.ts";
import type { CriteriaRequest } from "./schema.ts";

/** The enlarged model, or the reason why there can be none. It needs no solving, so a fault is reported first. */
export function jointModel(panel: Panel, request: CriteriaRequest, host: Host): Model {
  const { model, criteria } = panel;
  const { shape, units } = model;
  if (units === null) {
    throw new InputError(
      "conflict",
      "joint",
      "the criteria share out a fixed number of groups; give groups, or an exact fill",
    );
  }
  if (shape.sizes.length === MAX_DIMENSIONS) {
    throw new InputError("too_large", "joint", `needs one more dimension, and ${MAX_DIMENSIONS} is the most`);
  }
  const widen = (side: Side): Side => {
    if ("pattern" in side) return { ...side, pattern: [...side.pattern, -1] };
    const cells = Array.from(side.cells).flatMap((cell) => criteria.map((_, c) => cell * criteria.length + c));
    return { ...side, cells: Float64Array.from(cells) };
  };
  const sides = [
    ...model.sides.filter(({ origin }) => origin !== "groups" || model.exact.includes(true)),
    ...capsOf(panel, host),
  ];
  return {
    ...model,
    shape: shapeOf([...shape.sizes, criteria.length]),
    dimensionNames: [...model.dimensionNames, "criterion"],
    memberNames: [...model.memberNames, criteria.map(({ name }) => name)],
    frequencies: Float64Array.from([...model.frequencies, ...sharesOf(model, units, request)]),
    minimums: model.minimums && Float64Array.from([...model.minimums, ...criteria.map(() => 0)]),
    exact: [...model.exact, true],
    unlimited: [...model.unlimited, false],
    sides: sides.map(widen),
  };
}

export function jointProblem(panel: Panel, model: Model): Parsed {
  const { criteria } = panel;
  const values = new Float64Array(model.shape.cellCount);
  criteria.forEach(({ values: own, heading, unit }, c) => {
    for (let cell = 0; cell < own.length; cell++) values[cell * criteria.length + c] = (heading * own[cell]) / unit + 0;
  });
  return problemOf({ ...panel, model }, values);
}

/** `maxPerCell` limits a group under all criteria together, which takes a side for each cell where it can bind. */
function capsOf(panel: Panel, { limits }: Host): Side[] {
  const { maxPerCell, shape, sides, maxBytes } = panel.model;
  if (maxPerCell === null) return [];
  const fitting = Math.floor((maxBytes - rowBytes(shape.memberCount, 0)) / SIDE_BYTES);
  const most = Math.min(fitting, limits?.maxSides ?? Infinity) - sides.length;
  const uncapped = { ...panel.model, maxPerCell: null };
  const caps: Side[] = [];
  eachCell(problemOf(panel, panel.criteria[0].values), (cell, _, members) => {
    if (roomIn(uncapped, members) <= maxPerCell) return;
    if (caps.push({ origin: "maxPerCell", pattern: subscriptsOf(shape, cell), lower: 0, upper: maxPerCell }) > most) {
      throw new InputError(
        "too_large",
        "joint",
        `maxPerCell binds on over ${most} cells, each a condition that takes memory here; leave one out`,
      );
    }
  });
  return caps;
}

/** In units. Unless they are given, in proportion to the weights, by largest remainder; the first of equals gains. */
function sharesOf({ unitsPerCount }: Model, units: number, { joint, criteria }: CriteriaRequest): number[] {
  if (typeof joint === "object") {
    const given = joint.frequencies.map((frequency) => frequency * unitsPerCount);
    const shares = given.map(Math.round);
    const whole = given.every((share, c) => Math.abs(share - shares[c]) <= 1e-9 * share);
    if (whole && shares.length === criteria.length && shares.reduce((a, b) => a + b) === units) return shares;
    const kind = unitsPerCount === 1 ? "whole numbers" : `multiples of 1/${unitsPerCount}`;
    const cause = `expected ${criteria.length} ${kind}, one per criterion, that total the ${units / unitsPerCount} groups`;
    throw new InputError("conflict", "joint.frequencies", cause);
  }
  const weights = criteria.map(({ weight = 1 }) => weight);
  const sum = weights.reduce((a, b) => a + b);
  const quotas = weights.map((weight) => (units * weight) / sum);
  const shares = quotas.map(Math.floor);
  const order = [...shares.keys()].sort((a, b) => quotas[b] - shares[b] - (quotas[a] - shares[a]));
  for (const c of order.slice(0, units - shares.reduce((a, b) => a + b))) shares[c]++;
  return shares;
}

/** Answers the solver's queries from a store, with the scan kernel; and merges the replies of several stores. */
import { type Model, signOf } from "../../problem/model.ts";
import { decimalPlaces } from "../../problem/numbers.ts";
import { SCORE_TYPES, type ScoreArray } from "../../problem/scores.ts";
import type { Shape } from "../../problem/shape.ts";
import { scanKernel as kernel } from "../kernels/kernels.ts";
import { ascending, concat, joinCells } from "./cell-sets.ts";
import { firstTrailing } from "./grid.ts";
import type { CellSet, Query, Reply, ReplyTo, Sifted, SiftQuery, Survey } from "./queries.ts";
import { SideCharges } from "./side-charges.ts";
import { listStore, narrowed, type ScoreStore, type SparseScores, type Visitor } from "./stores.ts";
import { canSkipUnlisted, unlistedCandidates, unlistedMasses } from "./unlisted.ts";

const ARRAY_TYPES = Object.values(SCORE_TYPES);
const STORED_CELL_WORK = 0.25;
const COMPUTED_CELL_WORK = 1.25;
const LISTED_CELL_WORK = 20;
const RANKED_MEMBER_WORK = 800;
const WINDOW = kernel.window.value;
const WINDOW_BYTES = kernel.WINDOW_BYTES.value;

export function answerQuery<Q extends Query>(model: Model, store: ScoreStore, query: Q): ReplyTo<Q>;
export function answerQuery(model: Model, all: ScoreStore, query: Query): Reply {
  const { worstAllowed = null } = query;
  const store = worstAllowed === null ? all : narrowed(all, worstAllowed, signOf(model));
  if (query.kind === "lookup") return store.lookup(query.cells);
  if (query.kind === "list") return list(store);
  const sparse = canSkipUnlisted(model) ? store.sparse : undefined;
  if (query.kind === "sift") return sift(model, sparse ? withCandidates(model, store, sparse, query) : store, query);
  return sparse ? surveySparse(model.shape, sparse, query.weights) : survey(model.shape, store, query.weights);
}

/** The listed cells, and the few others that the sift can want. */
function withCandidates(model: Model, { lookup }: ScoreStore, sparse: SparseScores, query: SiftQuery): ScoreStore {
  const scan = (visitor: Visitor): void => {
    const candidates = unlistedCandidates(model, sparse, query);
    visitor.list(sparse.cells, sparse.values);
    visitor.list(candidates, new Float64Array(candidates.length).fill(sparse.otherwise.score));
  };
  return { scan, lookup };
}

function surveySparse(shape: Shape, sparse: SparseScores, weights: Float64Array): Survey {
  const listed = survey(shape, listStore(sparse.cells, sparse.values), weights);
  const { score, first, end } = sparse.otherwise;
  const count = end - first - sparse.cells.length;
  if (count === 0) return listed;
  const masses = concat(unlistedMasses(shape, sparse, weights), [0]);
  return mergeSurveys(listed, {
    sums: masses.map((mass) => mass * score),
    masses,
    least: score,
    greatest: score,
    smallest: Math.abs(score) || Infinity,
    places: decimalPlaces([score]),
    count,
    work: RANKED_MEMBER_WORK * shape.memberCount,
  });
}

/** Runs a piece of the solver to its end, answering its queries from one store. */
export function answerAll<T>(model: Model, store: ScoreStore, queries: Generator<Query, T, Reply>): T {
  let next = queries.next();
  while (!next.done) next = queries.next(answerQuery(model, store, next.value));
  return next.value;
}

/** The reply of two stores with no cell in common, taken together. Sifts and lookups merge to the same in any order. */
export function mergeReplies<Q extends Query>(model: Model, query: Q, a: ReplyTo<Q>, b: ReplyTo<Q>): ReplyTo<Q>;
export function mergeReplies(model: Model, query: Query, a: Reply, b: Reply): Reply {
  if (query.kind === "survey") return mergeSurveys(a as Survey, b as Survey);
  if (query.kind === "sift") return mergeSifts(model, query, [a as Sifted, b as Sifted]);
  if (query.kind === "list") return ascending(joinCells(a as CellSet, b as CellSet));
  return (a as Float64Array).map((score, j) => (Number.isNaN(score) ? (b as Float64Array)[j] : score));
}

function mergeSurveys(a: Survey, b: Survey): Survey {
  return {
    sums: a.sums.map((sum, member) => sum + b.sums[member]),
    masses: a.masses.map((mass, member) => mass + b.masses[member]),
    least: Math.min(a.least, b.least),
    greatest: Math.max(a.greatest, b.greatest),
    smallest: Math.min(a.smallest, b.smallest),
    places: Math.max(a.places, b.places),
    count: a.count + b.count,
    work: a.work + b.work,
  };
}

function mergeSifts(model: Model, query: SiftQuery, parts: readonly Sifted[]): Sifted {
  const lookup = (wanted: Float64Array): Float64Array => {
    const scores = new Map(parts.flatMap((part) => Array.from(part.cells, (cell, j) => [cell, part.scores[j]])));
    return wanted.map((cell) => scores.get(cell) ?? NaN);
  };
  const scan = (visitor: Visitor): void => {
    for (const { cells, scores } of parts) visitor.list(cells, scores);
  };
  return sift(model, { scan, lookup }, query);
}

function setGrid(shape: Shape): void {
  for (let d = 0; d < shape.sizes.length; d++) kernel.setSize(d, shape.sizes[d]);
  kernel.setGrid(shape.sizes.length, firstTrailing(shape));
  if (!shape.ranked) return;
  const address = kernel.rankCells(shape.cellCount);
  new Int32Array(kernel.memory.buffer, address, shape.ranked.tuples.length).set(shape.ranked.tuples);
}

function list(store: ScoreStore): CellSet {
  let [cells, scores]: Float64Array[] = [new Float64Array(), new Float64Array()];
  let size = 0;
  const take = (values: ScoreArray, firstCell: number, listed?: Float64Array): void => {
    if (size + values.length > cells.length) {
      const room = new Float64Array(Math.max(size, values.length));
      ({ cells, scores } = joinCells({ cells, scores }, { cells: room, scores: room }));
    }
    for (let j = 0; j < values.length; j++) {
      if (Number.isNaN(values[j])) continue;
      cells[size] = listed ? listed[j] : firstCell + j;
      scores[size++] = values[j];
    }
  };
  store.scan({
    wants: () => true,
    run: (firstCell, values) => take(values, firstCell),
    list: (listed, values) => take(values, 0, listed),
  });
  return ascending(
    size === cells.length ? { cells, scores } : { cells: cells.slice(0, size), scores: scores.slice(0, size) },
  );
}

const doubles = (address: number, length: number): Float64Array =>
  new Float64Array(kernel.memory.buffer, address, length);

/** One view of the window per score type, renewed when the memory has grown. */
const windows: ScoreArray[] = [];

type WindowPass = (type: number, firstCell: number, count: number) => void;

function throughWindow(firstCell: number, values: ScoreArray, pass: WindowPass, wants?: Visitor["wants"]): void {
  const type = ARRAY_TYPES.findIndex((arrayType) => values instanceof arrayType);
  const capacity = WINDOW_BYTES / values.BYTES_PER_ELEMENT;
  for (let done = 0; done < values.length; done += capacity) {
    const count = Math.min(capacity, values.length - done);
    if (wants && !wants(firstCell + done, count)) continue;
    if (!windows[type]?.length) windows[type] = new ARRAY_TYPES[type](kernel.memory.buffer, WINDOW, capacity);
    windows[type].set(count === values.length ? values : values.subarray(done, done + count));
    pass(type, firstCell + done, count);
  }
}

function survey(shape: Shape, store: ScoreStore, weights: Float64Array): Survey {
  const members = shape.memberCount;
  setGrid(shape);
  const address = kernel.beginSurvey();
  // The kernel's tables have a further entry for nobody from each dimension, who weighs 1.
  const slots = members + shape.sizes.length;
  doubles(address, slots).fill(1).set(weights);
  let [places, work, count] = [0, 0, 0];
  const note = (values: ScoreArray, workEach: number): void => {
    work += values.length * workEach;
    count += values.length;
    if (values instanceof Float64Array || values instanceof Float32Array) places = decimalPlaces(values, places);
  };
  store.scan({
    wants: () => true,
    run(firstCell, values) {
      note(values, store.computed ? COMPUTED_CELL_WORK : STORED_CELL_WORK);
      throughWindow(firstCell, values, kernel.surveyWindow);
    },
    list(cells, values) {
      note(values, LISTED_CELL_WORK);
      for (let j = 0; j < cells.length; j++) kernel.surveyCell(cells[j], values[j]);
    },
  });
  kernel.endSurvey();
  const results = doubles(address + 8 * slots, 2 * slots + 3);
  const [least, greatest, smallest] = results.subarray(2 * slots);
  const [sums, masses] = [results.slice(0, members + 1), results.slice(slots, slots + members + 1)];
  return { sums, masses, least, greatest, smallest, places, count, work };
}

function sift(model: Model, store: ScoreStore, query: SiftQuery): Sifted {
  const { shape } = model;
  const constants = query.constants.slice(0, shape.memberCount);
  const multipliers = query.constants.slice(shape.memberCount);
  if (!query.common && multipliers.every((multiplier) => multiplier === 0)) {
    return siftMembers(shape, (visitor) => store.scan(visitor), { ...query, constants });
  }
  const charges = new SideCharges(model, query.scale, multipliers, query.common);
  const scale = { factor: 1, offset: 0, whole: false };
  const found = siftMembers(shape, (visitor) => store.scan(charges.before(visitor)), { ...query, constants, scale });
  return { ...found, scores: store.lookup(found.cells) };
}

/** A sift with one constant per member and none for sides. */
function siftMembers(shape: Shape, scan: ScoreStore["scan"], query: SiftQuery): Sifted {
  const { scale, constants, below, keep, skip = [] } = query;
  setGrid(shape);
  const address = kernel.beginSift(scale.factor, scale.offset, scale.whole, below, skip.length);
  doubles(address, constants.length).set(constants);
  if (skip.length > 0) doubles(kernel.skipped.value, skip.length).set(skip);
  if ("overall" in keep) kernel.keepOverall(keep.overall);
  else for (const [d, count] of keep.perMember.entries()) if (count > 0) kernel.keepPerMember(d, count);

  let prepared = false;
  const wants = (firstCell: number, count: number): boolean => kernel.hasOpenLine(firstCell, count) !== 0;
  scan({
    wants,
    run(firstCell, values) {
      if (!prepared) kernel.prepareColumns();
      prepared = true;
      throughWindow(firstCell, values, kernel.siftWindow, wants);
    },
    list(cells, values) {
      for (let j = 0; j < cells.length; j++) kernel.siftCell(cells[j], values[j]);
    },
  });

  const count = kernel.endSift();
  const entries = doubles(kernel.kept.value, 3 * count);
  const [reduced, cells, scores] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  for (let j = 0; j < count; j++) {
    reduced[j] = entries[3 * j];
    cells[j] = entries[3 * j + 1];
    scores[j] = entries[3 * j + 2];
  }
  return { cells, scores, reduced };
}

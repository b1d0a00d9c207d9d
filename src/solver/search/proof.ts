/**
 * Closes the gap by widening: search every assembly up to a cutoff just above the bound, and if there is none, raise the
 * bound to that cutoff and try a higher one. An assembly costs at least the bounding set sum plus the reduced cost of any
 * of its cells, so each widening needs only the cells under its gap, and a low cutoff prunes as a good assembly would.
 * The cutoffs are spaced so that each widening takes a few times the work of the one before.
 */
import { invariant } from "../../problem/errors.ts";
import { mostUnits } from "../../problem/model.ts";
import { cutoff, hasWholeTotals, isProved, offer, raiseFloor } from "../assemblies.ts";
import { groupsOf, largestMagnitude } from "../cell-sets.ts";
import { MAX_TABLEAU_ROWS } from "../linear/layout.ts";
import { atRows, type Program, programOf } from "../linear/program.ts";
import type { TableauStart } from "../linear/tableau.ts";
import { reducedCosts } from "../reduction/tableau-engine.ts";
import type { Run, Step } from "../run.ts";
import type { Certificate, Proof, Widening } from "../state.ts";
import { newFrontier, searchTree } from "./tree.ts";

const FIRST_CAPACITY = 8000;
const MAX_CAPACITY = 128_000;
const FIRST_CELLS_PER_ROW = 1.5;
/** Each widening should take this many times the nodes of the last. Below `FEW_NODES` their growth says nothing. */
const NODE_GROWTH = 6;
const FEW_NODES = 10;
/** Absolute, for whole costs: the most that perturbation moves an assembly's total. */
const PERTURBATION = 0.01;

export function startProof(): Proof {
  return {
    widening: null,
    history: [],
    nextCutoff: null,
    capacity: FIRST_CAPACITY,
    stalled: false,
    work: 0,
  };
}

export function certificateOf(run: Run): Certificate {
  invariant(run.state.certificate !== null, "a bound comes before the search");
  return run.state.certificate;
}

/** How a search starts: from the final constants, perturbed by too little to hide a better assembly. */
export function searchStart(run: Run, program: Program): TableauStart {
  const { constants, bound } = certificateOf(run);
  const units = Math.max(1, mostUnits(run.model));
  const inPlay = Math.min(Math.abs(bound), run.state.assemblies[0]?.magnitude ?? Infinity) / units;
  const noise = 1e-13 * Math.max(largestMagnitude(constants), run.profile.smallest);
  const perturbation = Math.max(noise, run.scale.whole ? PERTURBATION / units : 1e-10 * inPlay);
  const start = atRows(program.rowKeys, constants);
  return { constants: start, perturbation, costTolerance: perturbation / 1000, seed: run.seed };
}

/** Collects the next pool, or searches the one in hand for about `allowance` work. */
export function* prove(run: Run, proof: Proof, allowance: number): Step {
  if (!proof.widening) {
    proof.widening = yield* widen(run, proof);
    return;
  }
  const { pool, frontier, cutoff: limit } = proof.widening;
  const program = programOf(run, pool, run.limits);
  if (program.upper.length > MAX_TABLEAU_ROWS) {
    proof.stalled = true;
    return;
  }
  const { counts } = run.state;
  let wanted = Math.min(limit, cutoff(run));
  const quest = {
    cutoff: () => wanted,
    offer(found: Float64Array): void {
      offer(run, groupsOf(pool, found));
      // Once the floor is reached nothing more is wanted, whatever the bounds of the open nodes.
      wanted = cutoff(run) < run.state.floor ? -Infinity : Math.min(limit, cutoff(run));
    },
  };
  const start = { ...searchStart(run, program), basis: run.state.reduction?.basis };
  const before = { nodes: frontier.nodes, pivots: frontier.pivots };
  const options = { start, allowance };
  const exhausted = searchTree(program, quest, frontier, options, run.budget);
  counts.nodes += frontier.nodes - before.nodes;
  counts.pivots += frontier.pivots - before.pivots;
  if (exhausted) yield* conclude(run, proof, proof.widening);
}

/** A little more than `value`: the next whole total, or the next double but a few. */
function justAbove(run: Run, value: number): number {
  const step = Math.max(Math.abs(value) * 2 ** -51, Number.MIN_VALUE);
  return hasWholeTotals(run, undefined) && step < 1 ? Math.floor(value) + 1 : value + step;
}

/** Absolute: how far rounding can have moved a scan's reduced costs, where they are near `gap`. */
function scanError(certificate: Certificate, gap: number): number {
  return (
    2 ** -46 * (Math.abs(gap) + Math.abs(certificate.bound) + largestMagnitude(certificate.constants)) +
    Number.MIN_VALUE
  );
}

function* widen(run: Run, proof: Proof): Step<Widening> {
  const certificate = certificateOf(run);
  const planned = Math.max(proof.nextCutoff ?? certificate.bound + firstGap(run), run.state.floor);
  const limit = Math.min(hasWholeTotals(run, undefined) ? Math.floor(planned) : planned, cutoff(run));
  const gap = limit - certificate.bound;
  const { cells, scores, reduced } = yield* run.sift({
    constants: certificate.constants,
    below: gap + scanError(certificate, gap),
    keep: { overall: Math.min(proof.capacity, run.model.shape.cellCount + 1) },
  });
  const last = Math.max(0, reduced[reduced.length - 1]);
  const outside = cells.length < proof.capacity ? null : certificate.bound + last - scanError(certificate, last);
  return { cutoff: limit, pool: { cells, scores }, outside, frontier: newFrontier() };
}

/** Wide enough for half as many cells again as the zeros; for runners-up to a proved optimum, a few more than those. */
function firstGap(run: Run): number {
  const { reduction } = run.state;
  if (!reduction) return 0;
  const program = programOf(run, reduction.working, run.limits);
  const reduced = reducedCosts(program, certificateOf(run).constants).sort();
  run.budget.spend(100 * reduced.length);
  const rows = program.upper.length;
  const cells = isProved(run) ? rows + 2 * (run.state.options.solutions ?? 1) : FIRST_CELLS_PER_ROW * rows;
  const position = Math.min(Math.floor(cells), reduced.length >> 1);
  return Math.max(0, reduced[position] ?? 0);
}

function* conclude(run: Run, proof: Proof, { cutoff: limit, pool, outside, frontier }: Widening): Step {
  const certificate = certificateOf(run);
  const searched = Math.min(limit, cutoff(run));
  raiseFloor(run, Math.min(justAbove(run, searched), outside ?? Infinity));
  proof.widening = null;
  if (run.state.floor > cutoff(run)) return;
  if (outside !== null) {
    proof.stalled = proof.capacity >= MAX_CAPACITY;
    proof.capacity *= 4;
    proof.nextCutoff = limit;
    return;
  }
  proof.history.push({ cutoff: limit, nodes: frontier.nodes });
  proof.nextCutoff = nextCutoff(run, proof, certificate.bound);
  if (frontier.cutByBound || cutoff(run) < limit) return;

  // No cutoff would have found more among these cells, so the next assembly needs the next cell, if there is one.
  const size = pool.cells.length;
  const { reduced } = yield* run.sift({
    constants: certificate.constants,
    below: Infinity,
    keep: { overall: size + 1 },
  });
  const next = reduced[size];
  raiseFloor(run, next === undefined ? Infinity : certificate.bound + next - scanError(certificate, next));
}

function nextCutoff(run: Run, { history }: Proof, root: number): number {
  const last = history[history.length - 1];
  const previous = history.at(-2) ?? { cutoff: root, nodes: 1 };
  const gap = Math.max(last.cutoff - root, 1e-9 * Math.max(Math.abs(root), run.profile.smallest));
  const growth = Math.log(Math.max(1.2, last.nodes / previous.nodes));
  const stride = ((last.cutoff - previous.cutoff) * Math.log(NODE_GROWTH)) / growth;
  const step = last.nodes < FEW_NODES ? 0.7 * gap : Math.min(0.5 * gap, Math.max(0.03 * gap, stride));
  // A widening that would stop just short of the best assembly might as well finish the job.
  return last.cutoff + 1.6 * step >= cutoff(run) ? cutoff(run) : last.cutoff + step;
}

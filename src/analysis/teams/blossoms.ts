/**
 * The cheapest perfect matching of a graph that has one, by blossoms (Edmonds, 1965), with its constants.
 *
 * Edge e is the *arcs* 2e and 2e + 1; arc k leads from `ends[k]` to `ends[k ^ 1]`. A *node* is a vertex or a *blossom*: an
 * odd cycle of nodes, drawn into one. Every node without a mate is the root of an alternating tree, whose nodes are in
 * turn OUTER and INNER. As time passes the constants of all outer nodes rise and those of inner ones fall, until an edge
 * becomes zero or a blossom's constant does. So a constant is kept as its value at time 0, and those events on an agenda.
 *
 * Invariants: no edge is negative, no blossom's constant is, and the edges of the matching, the trees and the cycles are
 * zero. Between two augmentations an outer vertex stays outer, and only blossoms that were there before are opened, so
 * the events are finite; and each augmentation matches two roots. Rounding can spoil the constants, never the matching.
 */
import { invariant } from "../../problem/errors.ts";
import type { Budget } from "../../solver/budget.ts";
import { Heap } from "../../solver/heap.ts";
import type { Steps } from "./survey.ts";

export interface Matching {
  /** By vertex. */
  readonly mates: Int32Array;
  /** By vertex: its own constant, with those of the blossoms that hold it. */
  readonly totals: Float64Array;
  /** The vertices, so that each blossom is the places from `from` up to `to`. */
  readonly order: Int32Array;
  readonly blossoms: readonly { from: number; to: number; constant: number }[];
}

const [OUTER, FREE, INNER] = [1, 0, -1];
const NONE = -1;
const WORK_PER_YIELD = 50_000;

interface Node {
  /** Its vertices are a run of the list `following`. */
  readonly first: number;
  readonly last: number;
  readonly size: number;
  /** Of a blossom: `links[i]` leads from `children[i]` to the next child. */
  readonly children: readonly Node[];
  readonly links: readonly number[];
  parent: Node | null;
  label: number;
  constant: number;
  /** The arc to its mate; and for an inner node, that to its parent in the tree. Kept for nodes without a parent. */
  matched: number;
  entered: number;
  /** Every node that has joined its tree. */
  tree: Node[];
}

function nodeOf(own: Pick<Node, "first" | "last" | "size" | "children" | "links">): Node {
  const { first, last, size, children, links } = own;
  return {
    first,
    last,
    size,
    children,
    links,
    parent: null,
    label: FREE,
    constant: 0,
    matched: NONE,
    entered: NONE,
    tree: [],
  };
}

export class Matcher {
  private readonly ends: readonly number[];
  private readonly costs: readonly number[];
  private readonly budget: Budget;
  private readonly arcsFrom: number[][];
  private readonly vertices: Node[];
  /** By vertex: the outermost node that holds it. */
  private readonly tops: Node[];
  private readonly following: Int32Array;
  private readonly totals: Float64Array;
  /** An event is an edge, or the complement of the first vertex of a blossom. */
  private readonly agenda = new Heap();
  private now = 0;

  constructor(count: number, ends: readonly number[], costs: readonly number[], budget: Budget) {
    this.ends = ends;
    this.costs = costs;
    this.budget = budget;
    this.arcsFrom = Array.from({ length: count }, () => []);
    for (let arc = 0; arc < ends.length; arc++) this.arcsFrom[ends[arc]].push(arc);
    this.vertices = this.arcsFrom.map((_, v) => nodeOf({ first: v, last: v, size: 1, children: [], links: [] }));
    this.tops = [...this.vertices];
    this.following = new Int32Array(count);
    this.totals = Float64Array.from(
      this.arcsFrom,
      (arcs) => arcs.reduce((least, arc) => Math.min(least, costs[arc >> 1]), Infinity) / 2,
    );
    budget.spend(400 * count + 20 * ends.length);
  }

  *solve(): Steps<Matching> {
    const { agenda, budget, ends, tops } = this;
    for (const vertex of this.vertices) this.join(vertex, OUTER, []);
    for (const vertex of this.vertices) this.schedule(vertex);
    for (let roots = tops.length, pause = 0; roots > 0; budget.spend(80)) {
      if (budget.work >= pause) {
        yield;
        pause = budget.work + WORK_PER_YIELD;
      }
      const time = agenda.least;
      invariant(time < Infinity, "the graph has a perfect matching");
      const event = agenda.pop();
      // Whatever changed an event's time put it on the agenda anew.
      if (this.timeOf(event) > time) continue;
      this.now = Math.max(this.now, time);
      if (event < 0) {
        this.expand(tops[~event]);
        continue;
      }
      const arc = tops[ends[2 * event]].label === OUTER ? 2 * event : 2 * event + 1;
      const [from, to] = [tops[ends[arc]], this.headOf(arc)];
      if (to.label === FREE) this.grow(arc);
      else if (from.tree === to.tree) this.shrink(arc);
      else {
        this.augment(arc);
        roots -= 2;
      }
    }
    return this.result();
  }

  private headOf(arc: number): Node {
    return this.tops[this.ends[arc ^ 1]];
  }

  private timeOf(event: number): number {
    const { tops, totals, ends } = this;
    if (event < 0) return tops[~event].size > 1 && tops[~event].label === INNER ? tops[~event].constant : Infinity;
    const [a, b] = [ends[2 * event], ends[2 * event + 1]];
    const rate = tops[a].label + tops[b].label;
    return rate > 0 && tops[a] !== tops[b] ? (this.costs[event] - totals[a] - totals[b]) / rate : Infinity;
  }

  private schedule(node: Node): void {
    if (node.label === INNER) {
      if (node.size > 1) this.agenda.push(node.constant, ~node.first);
      return;
    }
    for (let v = node.first, left = node.size; left > 0; left--, v = this.following[v]) {
      for (const arc of this.arcsFrom[v]) {
        const time = this.timeOf(arc >> 1);
        if (time < Infinity) this.agenda.push(time, arc >> 1);
      }
      this.budget.spend(20 * this.arcsFrom[v].length);
    }
  }

  /** Changes the rate at which its constants move, and leaves their present values. */
  private relabel(node: Node, label: number): void {
    const shift = (node.label - label) * this.now;
    for (let v = node.first, left = node.size; left > 0; left--, v = this.following[v]) this.totals[v] += shift;
    node.constant += shift;
    node.label = label;
    this.budget.spend(20 + 3 * node.size);
  }

  private join(node: Node, label: number, tree: Node[]): void {
    this.relabel(node, label);
    node.tree = tree;
    tree.push(node);
  }

  private putOnTop(node: Node): void {
    for (let v = node.first, left = node.size; left > 0; left--, v = this.following[v]) this.tops[v] = node;
    this.budget.spend(3 * node.size);
  }

  private grow(arc: number): void {
    const [{ tree }, inner] = [this.headOf(arc ^ 1), this.headOf(arc)];
    const outer = this.headOf(inner.matched);
    inner.entered = arc ^ 1;
    this.join(inner, INNER, tree);
    this.join(outer, OUTER, tree);
    this.schedule(inner);
    this.schedule(outer);
  }

  /** The arcs from an outer node to its root. */
  private pathUp(start: Node): number[] {
    const path: number[] = [];
    for (let node = start; node.matched !== NONE; node = this.headOf(path[path.length - 1])) {
      path.push(node.matched, this.headOf(node.matched).entered);
    }
    this.budget.spend(100 + 10 * path.length);
    return path;
  }

  private augment(arc: number): void {
    const trees = [arc, arc ^ 1].map((own) => {
      const start = this.headOf(own ^ 1);
      const path = this.pathUp(start);
      start.matched = own;
      for (let i = 1; i < path.length; i += 2)
        for (const side of [path[i], path[i] ^ 1]) this.headOf(side ^ 1).matched = side;
      return start.tree;
    });
    const freed = [...new Set(trees.flat())].filter(
      (node) => this.tops[node.first] === node && trees.includes(node.tree),
    );
    for (const node of freed) this.relabel(node, FREE);
    for (const node of freed) this.schedule(node);
  }

  private shrink(arc: number): void {
    const [back, onward] = [this.pathUp(this.headOf(arc ^ 1)), this.pathUp(this.headOf(arc))];
    while (back.length > 0 && back.at(-1) === onward.at(-1))
      [back.length, onward.length] = [back.length - 1, onward.length - 1];
    const links = [...back.reverse().map((up) => up ^ 1), arc, ...onward];
    const children = links.map((link) => this.headOf(link ^ 1));
    const [base, size] = [children[0], children.reduce((sum, child) => sum + child.size, 0)];
    const blossom = nodeOf({ first: base.first, last: children[children.length - 1].last, size, children, links });
    const wereInner = children.filter(({ label }) => label === INNER);
    for (const [i, child] of children.entries()) {
      // Its vertices go on as outer ones, and its own constant stands still.
      if (child.label === INNER) this.relabel(child, OUTER);
      child.constant += this.now;
      child.label = FREE;
      child.parent = blossom;
      if (i > 0) this.following[children[i - 1].last] = child.first;
    }
    blossom.matched = base.matched;
    blossom.label = OUTER;
    blossom.constant = -this.now;
    blossom.tree = base.tree;
    base.tree.push(blossom);
    this.putOnTop(blossom);
    for (const child of wereInner) this.schedule(child);
    this.budget.spend(500);
  }

  /** The place in a blossom's cycle of the child that an arc leaves. */
  private placeOf(arc: number, blossom: Node): number {
    let node = this.vertices[this.ends[arc]];
    for (; node.parent && node.parent !== blossom; this.budget.spend(3)) node = node.parent;
    return blossom.children.indexOf(node);
  }

  /** Gives the children their mates, and returns the place of the one that has the blossom's. */
  private matchChildren(blossom: Node): number {
    const { children, links } = blossom;
    const base = this.placeOf(blossom.matched, blossom);
    children[base].matched = blossom.matched;
    for (let i = base + 1; i < base + children.length; i += 2) {
      const link = links[i % children.length];
      children[i % children.length].matched = link;
      children[(i + 1) % children.length].matched = link ^ 1;
    }
    return base;
  }

  /** Opens an inner blossom. The way round of even length, from where the tree enters to the base, stays in the tree. */
  private expand(blossom: Node): void {
    const { children, links, tree } = blossom;
    const { length } = children;
    const base = this.matchChildren(blossom);
    let [place, entered] = [this.placeOf(blossom.entered, blossom), blossom.entered];
    const step = ((place - base + length) % length) % 2 === 1 ? 1 : length - 1;
    this.relabel(blossom, FREE);
    for (const child of children) {
      child.parent = null;
      child.tree = [];
      this.putOnTop(child);
    }
    for (;;) {
      children[place].entered = entered;
      this.join(children[place], INNER, tree);
      if (place === base) break;
      const mate = (place + step) % length;
      this.join(children[mate], OUTER, tree);
      place = (mate + step) % length;
      entered = step === 1 ? links[mate] ^ 1 : links[place];
    }
    for (const child of children) this.schedule(child);
  }

  private result(): Matching {
    const { totals, ends } = this;
    const [mates, order] = [new Int32Array(totals.length), new Int32Array(totals.length)];
    const blossoms: Matching["blossoms"][number][] = [];
    const pending = [...new Set(this.tops)];
    for (let place = 0, node = pending.pop(); node; node = pending.pop()) {
      if (node.size === 1) {
        mates[node.first] = ends[node.matched ^ 1];
        order[place++] = node.first;
        continue;
      }
      if (node.constant > 0) blossoms.push({ from: place, to: place + node.size, constant: node.constant });
      this.matchChildren(node);
      for (const child of node.children) pending.push(child);
    }
    this.budget.spend(200 * totals.length);
    return { mates, totals, order, blossoms };
  }
}

/**
 * Good teams at any size, by exchanges with simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983).
 *
 * A move takes a member, with its party, to the team of one of its cheapest partners, in exchange for others there.
 * Fewer faults always win; among equals the cost decides. Each round starts from the best teams, cools from a temperature
 * that a sample of moves suggests, and is twice as long as the last. The rounds end at MOST_MOVES for each member.
 */
import type { Point } from "../../problem/metrics.ts";
import type { Budget } from "../../solver/budget.ts";
import { nextIndex, nextUnit, type Random } from "../../solver/random.ts";
import type { Cohort, Team } from "./cohort.ts";
import { completed, Seating } from "./seating.ts";
import type { Standing } from "./standing.ts";
import type { Neighbours, Steps } from "./survey.ts";

const FIRST_MOVES = 30;
const MOST_MOVES = 200_000;
/** The share of moves that go to a cheap partner, not to anyone. */
const GUIDED = 0.8;
/** Successive rounds start at these shares of a small rise in cost, and end at COOLING times where they started. */
const HEATS = [0.5, 0.25, 1];
const COOLING = 0.1;
const SAMPLE = { moves: 400, quantile: 0.15 };
/** While no teams keep the rules, the chance of taking a move that breaks more. */
const UPHEAVAL = 0.01;
const WORK_PER_YIELD = 50_000;

/** Halves the points along their widest axis, again and again, so that near points are mostly near in the order. */
function spatialOrder(points: readonly Point[], members: number[], size: number, budget: Budget): number[] {
  if (members.length <= size || budget.over()) return members;
  const widths = points[0].map((_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const member of members)
      [low, high] = [Math.min(low, points[member][axis]), Math.max(high, points[member][axis])];
    return high - low;
  });
  const widest = widths.indexOf(Math.max(...widths));
  members.sort((a, b) => points[a][widest] - points[b][widest]);
  budget.spend(members.length * (100 + 4 * widths.length));
  const half = size * Math.ceil(members.length / size / 2);
  return [members.slice(0, half), members.slice(half)].flatMap((part) => spatialOrder(points, part, size, budget));
}

export class Exchanges {
  private readonly cohort: Cohort;
  private readonly standing: Standing;
  private readonly neighbours: Neighbours;
  private readonly budget: Budget;
  private readonly random: Random;
  /** Members who suit each other are near in this order, as far as their points tell. */
  private readonly order: number[];
  private readonly placeInOrder: Int32Array;
  /** The seats that the move in hand has swapped, two by two. */
  private readonly swapped: number[] = [];

  constructor(cohort: Cohort, standing: Standing, neighbours: Neighbours, budget: Budget, random: Random) {
    const { n, points, size, teams, scale } = cohort;
    const members = Array.from({ length: n }, (_, member) => member);
    const near = points ? spatialOrder(points, members, size, budget) : members;
    const dealt = (): number[] => [...near.keys()].sort((a, b) => (a % teams) - (b % teams)).map((i) => near[i]);
    this.cohort = cohort;
    this.standing = standing;
    this.neighbours = neighbours;
    this.budget = budget;
    this.random = random;
    this.order = points && scale.factor < 0 ? dealt() : near;
    this.placeInOrder = new Int32Array(n);
    for (const [place, member] of this.order.entries()) this.placeInOrder[member] = place;
    standing.offer(completed(cohort, [], this.order));
  }

  *improve(): Steps {
    if (this.cohort.teams === 1) return;
    yield* this.anneal(this.standing.teams, FIRST_MOVES, 0);
    for (let moves = FIRST_MOVES, round = 0; moves <= MOST_MOVES; moves *= 2, round++) {
      yield* this.anneal(this.standing.teams, moves, HEATS[round % HEATS.length]);
    }
  }

  /** Completes the first of `wanted` that fit together, and takes the moves that gain. */
  *follow(wanted: readonly Team[]): Steps {
    this.budget.spend(300 * this.cohort.n);
    const teams = completed(this.cohort, wanted, this.order);
    this.standing.offer(teams);
    if (wanted.length > teams.length) yield* this.anneal(teams, FIRST_MOVES, 0);
  }

  private *anneal(teams: readonly Team[], movesEach: number, heat: number): Steps {
    const { cohort, standing, budget, random } = this;
    const seating = new Seating(cohort, teams);
    const moveWork = 90 + 4 * cohort.size * (cohort.work + 1);
    const [moves, batch] = [movesEach * cohort.n, Math.ceil(WORK_PER_YIELD / moveWork)];
    const hottest = heat === 0 ? 0 : heat * this.smallRise(seating);
    let [rise, lowest, sinceOffer] = [0, 0, 0];
    for (let made = 0; made < moves; made += batch) {
      // The last tenth only descends.
      const temperature = made > 0.9 * moves ? 0 : hottest * COOLING ** (made / moves);
      for (let i = Math.min(batch, moves - made); i > 0; i--) {
        this.move(seating);
        const { cost, faults } = seating;
        const isTaken =
          faults === 0
            ? cost <= 0 || (cost < 20 * temperature && nextUnit(random) < Math.exp(-cost / temperature))
            : faults < 0;
        if (isTaken || (!standing.best && heat > 0 && (faults === 0 || nextUnit(random) < UPHEAVAL))) rise += cost;
        else this.takeBack(seating);
      }
      budget.spend(Math.min(batch, moves - made) * moveWork);
      sinceOffer += WORK_PER_YIELD;
      if ((rise < lowest || !standing.best) && sinceOffer > 10 * standing.offerWork) {
        standing.offer(seating.teams());
        [lowest, sinceOffer] = [rise, 0];
      }
      yield;
    }
    standing.offer(seating.teams());
  }

  private smallRise(seating: Seating): number {
    const rises: number[] = [];
    for (let i = 0; i < SAMPLE.moves; i++) {
      this.move(seating);
      if (seating.faults === 0 && seating.cost > 0) rises.push(seating.cost);
      this.takeBack(seating);
    }
    return rises.sort((a, b) => a - b)[Math.floor(SAMPLE.quantile * rises.length)] ?? 0;
  }

  private partnerOf(member: number): number {
    const { cohort, random, order } = this;
    const { n, size } = cohort;
    if (nextUnit(random) >= GUIDED) return nextIndex(random, n);
    const known = this.neighbours[member];
    if (known?.length) return known[nextIndex(random, known.length)];
    const reach = Math.min(n, 4 * size);
    return order[(this.placeInOrder[member] + n - reach + nextIndex(random, 2 * reach)) % n];
  }

  /** Leaves what the move adds in `seating`. */
  private move(seating: Seating): void {
    const { n, size, parties } = this.cohort;
    const mover = nextIndex(this.random, n);
    const host = seating.seatOf[this.partnerOf(mover)];
    const start = seating.startOf(host);
    let place = host - start + 1 + nextIndex(this.random, size - 1);
    seating.cost = seating.faults = this.swapped.length = 0;
    for (const member of parties[mover]) {
      const from = seating.seatOf[member];
      const to = start + (place++ % size);
      if (!seating.canSwap(from, to)) continue;
      seating.swap(from, to);
      this.swapped.push(from, to);
    }
    if (this.swapped.length > 2) this.budget.spend(this.swapped.length * size * (2 * this.cohort.work + 10));
  }

  private takeBack(seating: Seating): void {
    for (let i = this.swapped.length - 2; i >= 0; i -= 2) seating.undo(this.swapped[i], this.swapped[i + 1]);
  }
}

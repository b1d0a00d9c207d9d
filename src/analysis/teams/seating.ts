/**
 * Members in the seats of their teams, whether or not that keeps the rules. Team t has the seats from t * size on; a
 * smaller team has one EMPTY seat. A *fault* is two members in one team who may not be, or a member who is not with the
 * first of its party.
 */
import type { Cohort, Team } from "./cohort.ts";

export const EMPTY = -1;

export class Seating {
  readonly seats: Int32Array;
  /** By member. */
  readonly seatOf: Int32Array;
  /** What the swaps since these were last cleared have added. */
  cost = 0;
  faults = 0;
  private readonly cohort: Cohort;

  constructor(cohort: Cohort, teams: readonly Team[]) {
    this.cohort = cohort;
    this.seats = new Int32Array(cohort.teams * cohort.size).fill(EMPTY);
    this.seatOf = new Int32Array(cohort.n);
    for (const [t, team] of teams.entries())
      for (const [i, member] of team.entries()) this.seat(member, t * cohort.size + i);
  }

  teams(): Team[] {
    const { teams, size } = this.cohort;
    return Array.from({ length: teams }, (_, t) =>
      Array.from(this.seats.subarray(t * size, (t + 1) * size))
        .filter((member) => member !== EMPTY)
        .sort((a, b) => a - b),
    );
  }

  /** The first seat of the team that has `seat`. */
  startOf(seat: number): number {
    return seat - (seat % this.cohort.size);
  }

  /** Are the seats in different teams, and would the one at `from` leave no second empty seat behind? */
  canSwap(from: number, to: number): boolean {
    const start = this.startOf(from);
    if (start === this.startOf(to)) return false;
    return this.seats[to] !== EMPTY || !this.seats.subarray(start, start + this.cohort.size).includes(EMPTY);
  }

  /** Swaps, and counts what that adds. */
  swap(from: number, to: number): void {
    const [a, b] = [this.seats[from], this.seats[to]];
    this.replace(from, a, b);
    this.replace(to, b, a);
    this.faults -= this.strays(a) + this.strays(b);
    this.undo(from, to);
    this.faults += this.strays(a) + this.strays(b);
  }

  /** Swaps without counting. */
  undo(from: number, to: number): void {
    const member = this.seats[from];
    this.seat(this.seats[to], from);
    this.seat(member, to);
  }

  private seat(member: number, seat: number): void {
    this.seats[seat] = member;
    if (member !== EMPTY) this.seatOf[member] = seat;
  }

  private replace(seat: number, leaving: number, joining: number): void {
    const { cost, size } = this.cohort;
    for (let other = this.startOf(seat), end = other + size; other < end; other++) {
      const member = this.seats[other];
      if (other === seat || member === EMPTY) continue;
      const lost = leaving === EMPTY ? 0 : cost(leaving, member);
      const gained = joining === EMPTY ? 0 : cost(joining, member);
      if (lost === Infinity) this.faults--;
      else this.cost -= lost;
      if (gained === Infinity) this.faults++;
      else this.cost += gained;
    }
  }

  private strays(member: number): number {
    if (member === EMPTY || this.cohort.parties[member].length === 1) return 0;
    const party = this.cohort.parties[member];
    const home = this.startOf(this.seatOf[party[0]]);
    return party.reduce((count, other) => count + Number(this.startOf(this.seatOf[other]) !== home), 0);
  }
}

/**
 * Teams of the right sizes: as many of `wanted` as do not overlap, in their order; then the other members in `order`,
 * the larger parties first, each into the first team that has room for it.
 */
export function completed(cohort: Cohort, wanted: readonly Team[], order: readonly number[]): Team[] {
  const { n, size, smaller, parties } = cohort;
  const left = { [size]: cohort.teams - smaller, [size - 1]: smaller };
  const placed = new Uint8Array(n);
  const teams: number[][] = [];
  const put = (team: number[], members: Team): void => {
    for (const member of members) placed[member] = team.push(member) && 1;
  };
  for (const team of wanted) {
    if (left[team.length] === 0 || team.some((member) => placed[member])) continue;
    left[team.length]--;
    put(teams[teams.push([]) - 1], team);
  }
  const open = Array.from({ length: left[size] + left[size - 1] }, (): number[] => []);
  const room = (t: number): number => (t < left[size] ? size : size - 1) - open[t].length;
  const bySize = order.toSorted((a, b) => parties[b].length - parties[a].length);
  for (const keepsWhole of [true, false]) {
    let [t, length] = [0, 0];
    for (const member of bySize) {
      const party = keepsWhole ? parties[member] : [member];
      if (party.length !== length) [t, length] = [0, party.length];
      if (party.some((other) => placed[other])) continue;
      while (t < open.length && room(t) < length) t++;
      if (t < open.length) put(open[t], party);
    }
  }
  return [...teams, ...open].map((team) => team.sort((a, b) => a - b));
}

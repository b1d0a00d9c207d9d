/** The one list that is to be split: its members, the sizes of its teams and its rules, checked. */
import { InputError, quote } from "../../problem/errors.ts";
import { DEFAULT_SIZE_LIMITS, type SizeLimits } from "../../problem/parse.ts";
import { isList } from "../../problem/schema.ts";
import { type Pairs, pairsOfPoints, pairsOfTable } from "./pairs.ts";
import type { TeamsRequest } from "./schema.ts";

/** Members by index, ascending. */
export type Team = readonly number[];

export interface Cohort extends Pairs {
  readonly n: number;
  readonly names: readonly string[];
  /** There are `teams` in all: `smaller` of them have `size` - 1 members, and the others `size`. */
  readonly teams: number;
  readonly size: number;
  readonly smaller: number;
  /** By member: those who must share its team, itself included, ascending. Members of one party share one list. */
  readonly parties: readonly Team[];
  readonly maxBytes: number;
}

/** What a member takes, with its neighbours and its part of a relaxation. */
const MEMBER_BYTES = 1000;
/** A table is held as given, and as costs. */
const ENTRY_BYTES = 16;
/** The walk holds every member at every depth, which is this much for each pair within the teams. */
const PAIR_BYTES = 40;

export function readCohort(request: TeamsRequest, limits: Partial<SizeLimits> = {}): Cohort {
  const { maxBytes = DEFAULT_SIZE_LIMITS.maxBytes, maxCells = Infinity, maxMembers = Infinity } = limits;
  const { scores, points } = request;
  const [field, given] = scores ? ["scores", scores] : ["points", points];
  if (!given) throw new InputError("invalid_field", "scores", "give either scores or points");
  for (const other of scores ? (["points", "distance", "round"] as const) : []) {
    if (request[other] !== undefined) throw new InputError("conflict", other, "cannot go with scores; give only one");
  }
  const n = given.length;
  if (n === 0 || !isList(given[0])) {
    throw new InputError("shape_mismatch", field, "expected a list of numbers for each member, and one member or more");
  }
  const inTable = scores ? Math.sqrt(Math.min(maxCells, maxBytes / ENTRY_BYTES)) : Infinity;
  const most = Math.floor(Math.min(maxMembers, maxBytes / MEMBER_BYTES, inTable));
  if (n > most) {
    const remedy = scores ? "give points in place of a table, or split the list" : "split the list";
    throw new InputError("too_large", field, `${n} members are over the limit of ${most}; ${remedy}`);
  }

  const index = indexOf(request.members, n);
  const names = request.members ? [...index.keys()] : Array.from({ length: n }, (_, member) => String(member));
  const teams = Math.ceil(n / request.size);
  const size = Math.ceil(n / teams);
  const [pairCount, mostPairs] = [Math.floor((n * (size - 1)) / 2), Math.floor(maxBytes / PAIR_BYTES)];
  if (pairCount > mostPairs) {
    const cause = `teams of ${size} from ${n} hold about ${pairCount} pairs, over the limit of ${mostPairs}`;
    throw new InputError("too_large", "size", `${cause}; form smaller teams, or split the list`);
  }
  const parties = partiesOf(readLists(request, "together", index, n), n, size);
  const apart = readLists(request, "apart", index, n);
  for (const [l, list] of apart.entries()) checkApart(list, `apart[${l}]`, { parties, names, teams });
  const pairs = scores ? pairsOfTable(scores, n, request) : pairsOfPoints(points ?? [], request);
  return { ...keptApart(pairs, apart, n), n, names, teams, size, smaller: teams * size - n, parties, maxBytes };
}

function indexOf(members: TeamsRequest["members"], n: number): Map<string, number> {
  const index = new Map<string, number>();
  if (members && members.length !== n) {
    throw new InputError("shape_mismatch", "members", `expected ${n} names, one for each row, found ${members.length}`);
  }
  for (const [m, name] of Array.from(members ?? []).entries()) {
    const isName = typeof name === "string" || typeof name === "number";
    if (!isName || index.has(String(name))) {
      const cause = `expected a name of its own, found ${quote(name)}`;
      throw new InputError(isName ? "duplicate" : "invalid_field", `members[${m}]`, cause);
    }
    index.set(String(name), m);
  }
  return index;
}

function readLists(request: TeamsRequest, rule: "together" | "apart", index: Map<string, number>, n: number): Team[] {
  return Array.from(request[rule] ?? [], (list: unknown, l) => {
    if (!isList(list)) {
      throw new InputError("shape_mismatch", `${rule}[${l}]`, `expected a list of members, found ${quote(list)}`);
    }
    const members = new Set<number>();
    for (const [m, reference] of Array.from(list).entries()) {
      const member = typeof reference === "string" ? index.get(reference) : reference;
      const field = `${rule}[${l}][${m}]`;
      if (typeof member !== "number" || !Number.isInteger(member) || member < 0 || member >= n) {
        const remedy = `give ${index.size > 0 ? "one of the names or " : ""}an index from 0 to ${n - 1}`;
        throw new InputError("unknown_member", field, `there is no member ${quote(reference)}; ${remedy}`);
      }
      if (members.has(member)) throw new InputError("duplicate", field, `${quote(reference)} is in this list twice`);
      members.add(member);
    }
    return [...members];
  });
}

/** Lists that share a member make one party. */
function partiesOf(together: readonly Team[], n: number, size: number): Team[] {
  const parties: Team[] = Array.from({ length: n }, (_, member) => [member]);
  for (const [l, list] of together.entries()) {
    const party = [...new Set(list.map((member) => parties[member]))].flat().sort((a, b) => a - b);
    if (party.length > size) {
      const joined = party.length > list.length ? "with the lists that share its members, this keeps" : "this keeps";
      const cause = `${joined} ${party.length} together, but the largest team has ${size}; shorten it, or raise size`;
      throw new InputError("conflict", `together[${l}]`, cause);
    }
    for (const member of party) parties[member] = party;
  }
  return parties;
}

function checkApart(list: Team, field: string, cohort: Pick<Cohort, "parties" | "names" | "teams">): void {
  const { parties, names, teams } = cohort;
  if (list.length > teams) {
    const cause = `this keeps ${list.length} apart, which takes more teams than ${teams}; shorten it, or lower size`;
    throw new InputError("conflict", field, cause);
  }
  const met = new Map<Team, number>();
  for (const member of list) {
    const other = met.get(parties[member]);
    if (other !== undefined) {
      const cause = `${quote(names[other])} and ${quote(names[member])} are also to be together; drop one of the rules`;
      throw new InputError("conflict", field, cause);
    }
    met.set(parties[member], member);
  }
}

function keptApart(pairs: Pairs, apart: readonly Team[], n: number): Pairs {
  if (apart.length === 0) return pairs;
  const listsOf = Array.from({ length: n }, (): number[] => []);
  for (const [l, list] of apart.entries()) for (const member of list) listsOf[member].push(l);
  const cost = (a: number, b: number): number => {
    const [ours, theirs] = [listsOf[a], listsOf[b]];
    for (let i = 0, j = 0; i < ours.length && j < theirs.length; ) {
      if (ours[i] === theirs[j]) return Infinity;
      if (ours[i] < theirs[j]) i++;
      else j++;
    }
    return pairs.cost(a, b);
  };
  return { ...pairs, cost, work: pairs.work + 4 + (4 * apart.flat().length) / n };
}

/** Does the team hold the whole party of each of its members? */
export function keepsParties({ parties }: Cohort, team: Team): boolean {
  return team.every((member) =>
    parties[member][0] !== member
      ? team.includes(parties[member][0])
      : parties[member].every((other) => team.includes(other)),
  );
}

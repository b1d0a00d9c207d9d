/** A file to a request for teams: one list against itself, or one list of places or measurements. */
import { z } from "zod";
import { InputError, quote } from "../problem/errors.ts";
import type { Distance, Point } from "../problem/metrics.ts";
import { bulk, check, type MemberRef, type Options, type ScoreList, type Sense } from "../problem/schema.ts";
import { account, counted, type Read } from "./account.ts";
import { memberFinder, sameMembers } from "./members.ts";
import { accountOfNetwork, type Network, networkOf, rowsOf } from "./network.ts";
import type { TeamsFileOptions } from "./options.ts";
import { asksForPoints, hasCoordinates, readOneList } from "./points/lists.ts";
import { type Dataset, type Extras, type InputFile, type Reading, startReading, warn } from "./reading.ts";
import { requestFields } from "./request.ts";
import { openSource, type Source } from "./source.ts";
import { listsIn, readTables } from "./tables.ts";

/** Without `read`, it is the request of `formTeams`. */
export interface ReadTeams {
  sense: Sense;
  size: number;
  members?: readonly (string | number)[];
  /** A row for each member. NaN marks the diagonal, and two who may not share a team. */
  scores?: ScoreList;
  points?: readonly Point[];
  distance?: Distance;
  round?: boolean;
  together?: MemberRef[][];
  apart?: MemberRef[][];
  options?: Options;
  read: Read;
}

type Contents = Partial<ReadTeams> & Pick<ReadTeams, "read">;

export function readTeams(
  file: InputFile,
  options: TeamsFileOptions = {},
  extras: Pick<Extras, "limits"> = {},
): ReadTeams {
  const reading = { ...startReading(options, extras.limits), distances: true, keepsPoints: true };
  const source = openSource(file, reading);
  const contents = source.kind === "json" ? fromJson(source.value, reading) : fromTable(source, reading);
  const { size = contents.size, distance, round } = options;
  const { sense, options: search } = requestFields(options, { ...contents });
  if (size === undefined) {
    throw new InputError("invalid_field", "size", "say how many make a team: set the option size, to 2 for pairs");
  }
  const rules = (["together", "apart"] as const).flatMap((rule) =>
    options[rule] === undefined ? [] : [[rule, listsOf(rule, options[rule], contents)]],
  );
  return {
    ...contents,
    sense,
    size,
    ...(distance && { distance }),
    ...(round !== undefined && { round }),
    ...Object.fromEntries(rules),
    ...(search && { options: search }),
  };
}

const list = bulk<readonly unknown[]>("A list.").optional();
const carriedSchema = z.looseObject({ scores: list, points: list, members: list });

/** The rest of the request is checked where the teams are formed. A bare list of rows comes as `distances`. */
function fromJson({ distances, ...fields }: Record<string, unknown>, { findings, options }: Reading): Contents {
  const table = options.distance || options.layout === "points" ? "points" : "scores";
  const request = check(
    carriedSchema,
    { ...(distances !== undefined && { [table]: distances }), ...fields },
    "request",
  );
  const size = (request.scores ?? request.points ?? []).length;
  const axes = [{ name: "member", size, members: request.members && Array.from(request.members, String) }];
  return { ...(request as Partial<ReadTeams>), read: account(findings, { axes, layers: [] }) };
}

function fromTable(source: Exclude<Source, { kind: "json" }>, reading: Reading): Contents {
  const dataset = placesIn(source, reading) ?? readTables(source, reading).datasets[0].dataset;
  const { axes, places } = dataset;
  if (places) return { members: axes[0].members, ...places, read: account(reading.findings, dataset) };
  checkOneList(dataset);
  const network = networkOf(dataset, reading);
  fillOtherWay(network, dataset, reading);
  const read = accountOfNetwork(network, ["member", "with"], reading);
  return { ...(network.names && { members: network.names }), scores: rowsOf(network), read };
}

function placesIn(source: Source, reading: Reading): Dataset | undefined {
  if (source.kind !== "grid" && source.kind !== "workbook") return undefined;
  const lists = listsIn({ name: "file", source }, reading);
  const isAsked = asksForPoints(reading);
  if (lists.length > 1 && isAsked) {
    throw new InputError("ambiguous_file", "file", "several sheets hold tables; set the option sheet to the list");
  }
  if (lists.length !== 1 || !(isAsked || (!reading.options.layout && hasCoordinates(lists[0].grid)))) return undefined;
  const { axis, ...places } = readOneList(lists[0].grid, reading);
  return {
    axes: [{ name: "member", size: axis.size, members: axis.members, coordinates: axis.coordinates }],
    layers: [],
    places,
  };
}

/** A matrix whose columns are not its rows, or a long table of two lists, is another kind of problem. */
function checkOneList({ axes, listed }: Dataset): void {
  if (axes.length !== 2) return;
  const [rows, columns] = axes.map(({ members }) => members);
  const isRow = memberFinder(rows ?? []);
  const shared = columns?.filter((name) => isRow(name) !== undefined).length ?? 0;
  const isSquare = axes[0].size === axes[1].size && (!rows || !columns || sameMembers(rows, columns) || shared > 0);
  if (listed || isSquare || shared > 1) return;
  const cause = `the ${counted(axes[1].size, "column")} are not the ${counted(axes[0].size, "row")} again, so they do not score pairs`;
  const remedy =
    "if they are measurements, set the option distance to euclidean, squared, manhattan or mahalanobis; if they are a second list, use solve";
  throw new InputError("ambiguous_file", "file", `${cause}; ${remedy}`);
}

/** Where no pair is scored in both directions, the one that is given stands for both. */
function fillOtherWay({ n, names, values }: Network, { listed }: Dataset, reading: Reading): void {
  const { otherwise } = reading.options;
  const isGiven = (at: number): boolean => !Object.is(values[at], otherwise ?? NaN);
  const back = (at: number): number => (at % n) * n + Math.floor(at / n);
  const isBoth = values.some((_, at) => at < back(at) && isGiven(at) && isGiven(back(at)));
  const lone =
    isBoth && listed && otherwise === undefined ? values.findIndex((_, at) => isGiven(at) && !isGiven(back(at))) : -1;
  if (lone >= 0) {
    const [a, b] = [Math.floor(lone / n), lone % n].map((member) => quote(names?.[member] ?? member));
    const cause = `some pairs are scored in both directions, but ${a} and ${b} in one only`;
    throw new InputError("ambiguous_file", "file", `${cause}; set the option otherwise to what is missing, such as 0`);
  }
  let unscored = 0;
  for (let at = 0; at < n * n; at++) {
    if (!isBoth && !isGiven(at)) values[at] = values[back(at)];
    if (at <= back(at) || !Number.isNaN(values[at] + values[back(at)])) continue;
    // One refusal keeps both apart, and leaves a symmetric table symmetric.
    values[at] = values[back(at)] = NaN;
    unscored++;
  }
  if (otherwise !== undefined) reading.findings.notes.push(`Two for whom no score is given score ${otherwise}.`);
  else if (unscored > 0) {
    const remedy = "to allow those that are blank or not listed, set the option otherwise to their score";
    warn(
      reading,
      `${counted(unscored, "pair")} of ${(n * (n - 1)) / 2} cannot share a team, for want of a score; ${remedy}.`,
    );
  }
}

/** Semicolons part the lists, and commas their members. A name that holds either goes in double quotes. */
function listsOf(rule: string, text: string, { members }: Contents): MemberRef[][] {
  const find = memberFinder(members ? Array.from(members, String) : []);
  const lists: MemberRef[][] = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/\s*(?:"([^"]*)"\s*(?=[,;]|$)|([^,;]*))([,;]|$)/g)) {
    const name = (quoted ?? bare).trim();
    const member = members ? find(name) : /^\d+$/.test(name) ? Number(name) : undefined;
    if (name !== "" && member === undefined) {
      const remedy = members ? "check the spelling" : "the file has no names, so count its rows from 0";
      throw new InputError("unknown_member", rule, `the list has no ${quote(name)}; ${remedy}`);
    }
    if (member !== undefined) lists[lists.length - 1].push(members ? String(members[member]) : member);
    if (end === ";") lists.push([]);
  }
  const alone = lists.find(({ length }) => length === 1);
  if (!alone) return lists.filter(({ length }) => length > 0);
  throw new InputError("invalid_field", rule, `${quote(alone[0])} is alone in a list; separate its names by commas`);
}

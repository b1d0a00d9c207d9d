/** What an answer comes to, in the order in which people want to hear it. */
import type { Group } from "../../problem/answer.ts";
import type { Outcome } from "../engine/outcome.ts";
import { counted, number } from "../format.ts";
import { isSingly, sum } from "../rules/rules.ts";
import type { Card } from "./cards.tsx";
import { partnersIn } from "./moves.tsx";

export const groupsOf = ({ answer }: Outcome): Group[] => (answer.partial ?? answer).groups;

export interface Story {
  readonly headline: string;
  /** Says so where some must go short, since there is too little for all. */
  readonly scarcity?: string;
  /** Those whose needs are not met. */
  readonly short: Outcome["left"];
  /** Others that are not used in full, and have no card to show it. */
  readonly spare: Outcome["left"];
}

/** `served` is the list whose needs are to be met. In crews of three or more, everyone wants a place. */
export function storyOf(outcome: Outcome, served: number): Story {
  const { lists, left, answer } = outcome;
  const groups = groupsOf(outcome);
  if (groups.length === 0 && left.length === 0) {
    return {
      headline: answer.total === null ? "No answer was found." : "No group is worth forming.",
      short: [],
      spare: [],
    };
  }
  const arePeople = isSingly(lists[served]);
  const wanting = lists.flatMap((list, d) =>
    (lists.length > 2 ? isSingly(list) : d === served && (arePeople || served > 0)) ? [d] : [],
  );
  const isShort = ({ dimension: d, member, count }: Outcome["left"][number]): boolean => {
    const [least, most] = [lists[d].least[member], lists[d].most[member]];
    return wanting.includes(d) && most > 0 && (least === 0 || most - count < least);
  };
  const short = left.filter(isShort);
  const spare = left.filter((own) => !isShort(own) && isSingly(lists[own.dimension]));
  const all = number(sum(wanting.map((d) => lists[d].most.filter((most) => most > 0).length)));
  const isPlacing = served === 0;
  const some = `${number(short.length)} of ${all} ${short.length === 1 ? "is" : "are"}`;
  const amount = sum(groups.map(({ count }) => count));
  const formed = `${counted(groups.length, "group")}${amount === groups.length ? " formed" : `, for ${number(amount)} in all`}.`;
  const headline =
    short.length > 0
      ? `${some} ${isPlacing ? "left without a place" : "not fully covered"}.`
      : answer.partial
        ? "The rules cannot all be met."
        : wanting.length === 0
          ? formed
          : `All ${all} ${isPlacing ? "have a place" : "are covered"}.`;
  const [wanted, offered] = [served, 1 - served].map((d) => sum(lists[d].most));
  const isScarce = lists.length === 2 && short.length > 0 && offered < wanted && wanted < Infinity;
  const scarcity = `There ${isPlacing ? `are places for only ${number(offered)}` : `is enough for only ${number(offered)} of the ${number(wanted)} needed`}.`;
  return { headline, short, spare, scarcity: isScarce ? scarcity : undefined };
}

export function cardsOf(outcome: Outcome, list: number, isChanged?: (group: Group) => boolean): Card[] {
  const { members, least, most } = outcome.lists[list];
  const own = members.map((): Group[] => []);
  for (const group of groupsOf(outcome)) own[group.at[list]]?.push(group);
  return members.map((name, i) => {
    const used = sum(own[i].map(({ count }) => count));
    const isLimited = most[i] > 0 && most[i] < Infinity;
    const fullness = isLimited ? `${number(used)} of ${number(most[i])}` : most[i] === 0 ? "no places" : number(used);
    return {
      name,
      remark: used < least[i] ? `${fullness}, needs ${number(least[i])}` : fullness,
      share: isLimited ? used / most[i] : undefined,
      entries: own[i].map((group) => ({ text: partnersIn(group, list), isChanged: isChanged?.(group) })),
    };
  });
}

/** A table of one list against itself is often meant as pairs, which an assignment does not give. */
import type { Answer } from "./answer.ts";
import { quote } from "./errors.ts";
import type { Model } from "./model.ts";

/** The warning for a problem with the same names both ways whose answer is not pairs; otherwise null. */
export function teamsWarning(
  { memberNames }: Pick<Model, "memberNames">,
  { groups }: Pick<Answer, "groups">,
): string | null {
  const [rows, columns] = memberNames;
  if (memberNames.length !== 2 || !rows || rows.length !== columns?.length || groups.length !== rows.length)
    return null;
  if (!columns.includes(rows[0])) return null;
  const partners = new Map(groups.map(({ members: [from, to] }) => [from, to]));
  if (partners.size !== rows.length || !columns.every((name) => partners.has(name))) return null;
  const odd = rows.find((name) => partners.get(name) === name || partners.get(partners.get(name) ?? "") !== name);
  if (odd === undefined) return null;
  const partner = partners.get(odd) ?? "";
  const example =
    partner === odd
      ? `${quote(odd)} is matched with itself`
      : `${quote(odd)} has ${quote(partner)}, who has ${quote(partners.get(partner))}`;
  return `The rows and columns have the same names, but the answer is not pairs: ${example}. To split one list into pairs or teams, use teams: muster teams, /v1/teams or formTeams.`;
}

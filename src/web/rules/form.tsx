/** The rules that suit a table, in plain words. */
import type { VNode } from "preact";
import type { Reading } from "../engine/read.ts";
import { noun } from "../format.ts";
import { Segments } from "../parts/controls.tsx";
import { Button, NumberField, Tick } from "../parts/fields.tsx";
import type { WorkProps } from "../table/source.tsx";
import { People, Quotas, RulesInForce } from "./people.tsx";
import { Places, type RulesProps } from "./places.tsx";
import { daysOf, isSingly, type Rules, withLimits } from "./rules.ts";

const SENSES = [
  { value: "min", label: "Lower, as for costs" },
  { value: "max", label: "Higher, as for merit" },
] as const;

const newSeed = (): number => 1 + Math.floor(Math.random() * 999_999);

export function RulesForm({ recipe, reading, work, change }: WorkProps & { reading: Reading | undefined }): VNode {
  if (!reading?.lists)
    return <p class="quiet">Once your table has been read, you can set places, pairs and absences here.</p>;
  const { goal = "groups", served = 0 } = recipe;
  const { rules } = work;
  const lists = withLimits(goal === "groups" ? reading.lists : [{ ...reading.lists[0], name: "Names" }], rules);
  const onChange: RulesProps["onChange"] = (edit, stroke) =>
    change((before) => ({ ...before, rules: edit(before.rules) }), stroke);
  const props = { lists, rules, onChange };
  const hasRules = goal === "groups" && !reading.criteria;
  const isRanked = reading.read?.layout === "choices";
  return (
    <div key={work.table} class="stack tight rules">
      {reading.sense ? (
        <p class="quiet">
          {isRanked
            ? "A first choice counts 1, a second 2, and so on. The lowest total is best."
            : `The file says that ${reading.sense === "min" ? "lower" : "higher"} scores are better.`}
        </p>
      ) : (
        <Segments
          label="Which scores are better?"
          choices={SENSES}
          value={work.sense}
          onChange={(sense) => change((before) => ({ ...before, sense }))}
        />
      )}
      {goal === "teams" && (
        <NumberField
          label="People in a team"
          value={rules.teamSize}
          onChange={(teamSize) => onChange((before) => ({ ...before, teamSize }), "size")}
        />
      )}
      <div class="folds">
        {hasRules && lists.map((_, d) => <Places key={d} list={d} startsOpen={isRanked && d === 1} {...props} />)}
        {(hasRules || goal === "teams") && <People {...props} />}
        {hasRules && lists.length > 2 && <Quotas {...props} />}
      </div>
      <RulesInForce {...props} />
      {hasRules && <Fairness served={served} isRanked={isRanked} {...props} />}
    </div>
  );
}

function Fairness({
  lists,
  rules,
  onChange,
  served,
  isRanked,
}: RulesProps & { served: number; isRanked: boolean }): VNode {
  const set = (change: Partial<Rules>, stroke?: string): void =>
    onChange((before) => ({ ...before, ...change }), stroke);
  const shared = lists.flatMap((list, d) => (!isSingly(list) || rules.even === d ? [d] : []));
  const hasDays = lists.length === 2 && served === 1 && daysOf(lists[1]).length > 0;
  return (
    <>
      {(rules.once !== undefined || (served === 0 && !lists.some(isSingly))) && (
        <Tick label="Never the same pair twice" checked={rules.once} onChange={(once) => set({ once })} />
      )}
      {(hasDays || rules.oneADay) && (
        <Tick
          label="At most one a day"
          hint="Names that begin with the same word are one day."
          checked={rules.oneADay}
          onChange={(oneADay) => set({ oneADay })}
        />
      )}
      {shared
        .filter((d) => d !== served || shared.length === 1)
        .map((d) => (
          <Tick
            key={d}
            label={`Even sizes for each ${noun(lists[d].name)}`}
            checked={rules.even === d}
            onChange={(on) => set({ even: on ? d : undefined })}
          />
        ))}
      <Tick
        label="Help the worst-off first"
        hint="Then make the total best."
        checked={rules.worstFirst}
        onChange={(worstFirst) => set({ worstFirst })}
      />
      <div class="row spread middle">
        <Tick
          label="Draw lots for ties"
          hint={
            rules.lottery === undefined
              ? "So that the order of the rows favours nobody."
              : `This is draw number ${rules.lottery}.`
          }
          checked={rules.lottery !== undefined}
          onChange={(on) => set({ lottery: on ? newSeed() : undefined })}
        />
        {rules.lottery !== undefined && (
          <Button label="Draw again" style="plain" onPress={() => set({ lottery: newSeed() })} />
        )}
      </div>
      <div class="price">
        <NumberField
          label={served === 0 ? "A price for leaving someone out" : "A price for each place left unfilled"}
          placeholder="none"
          value={rules.price?.value}
          onChange={(value) => set({ price: value === undefined ? undefined : { list: served, value } }, "price")}
        />
        <p class="quiet">
          {isRanked ? "At 4, being left out is as bad as a fourth choice." : "It counts against the total."} Without a
          price, as many as possible are placed.
        </p>
      </div>
    </>
  );
}

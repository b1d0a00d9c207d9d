/** Rules about particular members, and about every pair from two lists. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { range } from "../format.ts";
import { Select } from "../parts/controls.tsx";
import { Alert, Fold } from "../parts/display.tsx";
import { Button, Chips, NumberField } from "../parts/fields.tsx";
import { Picker } from "./picker.tsx";
import type { RulesProps } from "./places.tsx";
import {
  isSame,
  type Pairing,
  pairingText,
  QUOTA_WORDS,
  type Quota,
  quotaText,
  type Rules,
  type Who,
  withPairing,
} from "./rules.ts";

const OPS = (["<=", "=", ">="] as const).map((value) => ({ value, label: QUOTA_WORDS[value] }));

export function People({ lists, onChange }: RulesProps): VNode {
  const [a, setA] = useState<Who>();
  const [b, setB] = useState<Who>();
  const [lack, setLack] = useState<string>();
  const among = range(lists.length);
  const add = (change: (rules: Rules) => Rules): void => {
    onChange(change);
    for (const reset of [setA, setB, setLack]) reset(undefined);
  };
  const pair = (kind: Pairing["kind"]): void =>
    a && b && !isSame(a, b)
      ? add((rules) => withPairing(rules, { kind, a, b }))
      : setLack("Choose two different names first.");
  const excuse = (): void =>
    a
      ? add((rules) => ({ ...rules, absent: [...rules.absent.filter((who) => !isSame(who, a)), a] }))
      : setLack("Choose who is absent first.");
  return (
    <Fold title="Together, apart or absent">
      <div class="pair">
        <Picker label="Who" lists={lists} among={among} value={a} onChange={setA} />
        <Picker label="With" lists={lists} among={among.toReversed()} value={b} onChange={setB} />
      </div>
      <div class="row">
        <Button label="Must be together" onPress={() => pair("together")} />
        <Button label="Never together" onPress={() => pair("apart")} />
        <Button label="Absent" onPress={excuse} />
      </div>
      <Alert fault={lack ? { detail: lack } : undefined} />
    </Fold>
  );
}

export function Quotas({ lists, onChange }: RulesProps): VNode {
  const pairs = lists.flatMap((_, d) => range(lists.length - d - 1, d + 1).map((other) => [d, other] as const));
  const [pair, setPair] = useState(0);
  const [op, setOp] = useState<Quota["op"]>("<=");
  const [value, setValue] = useState<number>();
  const choices = pairs.map((own, p) => ({ value: p, label: own.map((d) => lists[d].name).join(" and ") }));
  const quota = { lists: pairs[pair], op, value: value ?? 1 };
  return (
    <Fold title="A limit for every pair">
      <div class="row">
        <Select<number> label="Each" choices={choices} value={pair} onChange={setPair} />
        <Select<Quota["op"]> label="Together" choices={OPS} value={op} onChange={setOp} />
        <NumberField label="Times" placeholder="1" value={value} onChange={setValue} />
        <Button
          label="Add the limit"
          onPress={() => onChange((rules) => ({ ...rules, quotas: [...rules.quotas, quota] }))}
        />
      </div>
    </Fold>
  );
}

export function RulesInForce({ lists, rules, onChange }: RulesProps): VNode {
  const chipsOf = <K extends "pairings" | "absent" | "quotas">(kind: K, textOf: (rule: Rules[K][number]) => string) =>
    rules[kind].map((rule, r) => ({
      text: textOf(rule),
      remove: () => onChange((before) => ({ ...before, [kind]: before[kind].toSpliced(r, 1) })),
    }));
  const chips = [
    ...chipsOf("pairings", pairingText),
    ...chipsOf("absent", ({ name }) => `${name} is absent`),
    ...chipsOf("quotas", (quota) => quotaText(quota, lists)),
  ];
  return <Chips title="Rules in force" chips={chips} />;
}

/** What the page asks before it can read a table, or solve it sensibly. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { noun, number } from "../format.ts";
import { Fold } from "../parts/display.tsx";
import { Button, NumberField } from "../parts/fields.tsx";
import { type List, sum } from "../rules/rules.ts";
import type { Flags } from "../work/draft.ts";
import { OptionFields } from "./options.tsx";
import type { Question } from "./questions.ts";
import { withEntry } from "./recast.ts";

function Asking({ title, cause, children }: { title: string; cause: string; children: ComponentChildren }): VNode {
  return (
    <section class="question" aria-label="Question">
      <div role="alert">
        <h3>{title}</h3>
        <p>{cause}</p>
      </div>
      {children}
    </section>
  );
}

interface AskProps {
  question: Question;
  flags: Flags;
  onFlags(change: Flags, stroke?: string): void;
}

export function Ask({ question: { title, cause, replies, words, options }, flags, onFlags }: AskProps): VNode {
  const [scores, setScores] = useState<readonly (number | undefined)[]>([]);
  const [typed, setTyped] = useState(flags);
  const scored = words.map((word, w) => `${word}:${scores[w] ?? "never"}`).join();
  const fields = (
    <>
      <OptionFields names={options} flags={typed} onChange={(change) => setTyped({ ...typed, ...change })} />
      <div class="row">
        <Button label="Read it so" onPress={() => onFlags(typed)} />
      </div>
    </>
  );
  return (
    <Asking title={title} cause={cause}>
      <div class="row">
        {replies.map((reply) => (
          <Button key={reply.label} label={reply.label} onPress={() => onFlags(reply.flags)} />
        ))}
        {words.map((word, w) => (
          <NumberField
            key={word}
            label={word}
            placeholder="never"
            value={scores[w]}
            onChange={(value) => setScores(Object.assign([...scores], { [w]: value }))}
          />
        ))}
        {words.length > 0 && (
          <Button
            label="Use these scores"
            style="primary"
            onPress={() => onFlags({ words: withEntry(flags.words, scored) })}
          />
        )}
      </div>
      {replies.length + words.length > 0 ? <Fold title="Something else">{fields}</Fold> : fields}
    </Asking>
  );
}

/** Nothing in a table says how many each column can take, and one is a poor guess. */
export function AskPlaces({
  lists: [people, places],
  onAnswer,
}: {
  lists: readonly List[];
  onAnswer(each: number): void;
}): VNode {
  const [count, size] = [sum(people.most), places.members.length];
  const enough = Math.ceil(count / size);
  return (
    <Asking
      title={`How many places does each ${noun(places.name)} have?`}
      cause={`There are ${number(count)} to place among ${number(size)}. If the sizes differ, set each under “Rules”, or add a file of capacities.`}
    >
      <div class="row">
        {[enough, enough + 1, enough + 2].map((each) => (
          <Button key={each} label={`${number(each)} each`} onPress={() => onAnswer(each)} />
        ))}
        <Button label={`One each, leaving ${number(count - size)} out`} onPress={() => onAnswer(1)} />
      </div>
    </Asking>
  );
}

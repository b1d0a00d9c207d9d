/** Where a table comes in: an example, a file that is chosen or dropped, or text. */
import type { VNode } from "preact";
import { Button, Chips, FileButton } from "../parts/fields.tsx";
import type { Recipe } from "../solve/recipes.ts";
import { isEmpty, type Work } from "../work/draft.ts";
import { blankWork, exampleWork, withCapacities, withFiles, withFurtherLists, withText } from "../work/sources.ts";
import type { Change } from "../work/use-work.ts";

export interface WorkProps {
  recipe: Recipe;
  work: Work;
  change: Change;
}

export function Source({ recipe, work: { draft }, change }: WorkProps): VNode {
  const isBlank = isEmpty(draft);
  const remove = (kind: "files" | "capacities", f: number): void =>
    change((before) => {
      const rest = before.draft[kind].toSpliced(f, 1);
      return kind === "files" && rest.length === 0
        ? blankWork(recipe)
        : { ...before, draft: { ...before.draft, [kind]: rest } };
    });
  const chips = (["files", "capacities"] as const).flatMap((kind) =>
    draft[kind].map(({ name }, f) => ({
      text: kind === "files" ? name : `Capacities: ${name}`,
      remove: () => remove(kind, f),
    })),
  );
  return (
    <>
      {isBlank && <p>{recipe.bring}</p>}
      {draft.files.length === 0 && (
        <textarea
          class="drop"
          aria-label="Table"
          placeholder="Paste cells from a spreadsheet here, or drop a file."
          rows={isBlank ? 8 : 4}
          wrap="off"
          spellcheck={false}
          value={draft.text}
          onInput={({ currentTarget: { value } }) => {
            // A paste over the table is a step of its own to undo; a keystroke is not.
            const stroke = Math.abs(value.length - draft.text.length) === 1 ? "text" : undefined;
            change((before) => withText(recipe, before, value), stroke);
          }}
        />
      )}
      <div class="row middle">
        <FileButton label="Choose a file" onChoose={(files) => change((before) => withFiles(recipe, before, files))} />
        {recipe.takesLists && !isBlank && (
          <FileButton
            label="Add another list"
            onChoose={(files) => change((before) => withFurtherLists(before, files))}
          />
        )}
        {recipe.goal === undefined && (
          <span class="capacities">
            <FileButton
              label="Add capacities"
              onChoose={(files) => change((before) => withCapacities(before, files))}
            />
          </span>
        )}
        {(isBlank || recipe.examples.length > 1 ? recipe.examples : []).map((example) => (
          <Button
            key={example.label}
            label={example.label}
            style={recipe.examples.length === 1 ? "primary" : undefined}
            onPress={() => change(() => exampleWork(recipe, example))}
          />
        ))}
        <a class="template" href={`/templates/${recipe.id}.xlsx`} download>
          Download a template
        </a>
      </div>
      <Chips title="Files" chips={chips} />
    </>
  );
}

/** The opening screen, or the job that was picked there. */
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Opening } from "./opening.tsx";
import { ANY_TABLE, type Recipe } from "./recipes.ts";
import { type Drop, Workbench } from "./workbench.tsx";

export function SolveView({ recipe }: { recipe: Recipe | undefined }): VNode {
  const [drop, setDrop] = useState<Drop>();
  const [dragging, setDragging] = useState(false);
  const target = useRef(ANY_TABLE);
  target.current = recipe ?? ANY_TABLE;
  const screen = useRef<HTMLDivElement>(null);
  const shown = useRef(recipe);

  // Files are taken wherever they are dropped, since a browser would otherwise leave the page to show them.
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      const files = [...event.dataTransfer.files];
      if (event.type !== "drop" || files.length === 0) return;
      const areCapacities = event.target instanceof Element && event.target.closest(".capacities") !== null;
      setDrop({ files, areCapacities, taken: () => setDrop(undefined) });
      location.hash = target.current.id;
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle);
  }, []);
  // The link that was followed has gone with its screen, and the focus would go with it.
  useEffect(() => {
    if (shown.current === recipe) return;
    shown.current = recipe;
    screen.current?.querySelector("h1")?.focus();
    scrollTo(0, 0);
  }, [recipe]);

  return (
    <div ref={screen} class={dragging ? "stack dragging" : "stack"}>
      {recipe ? <Workbench key={recipe.id} recipe={recipe} drop={drop} /> : <Opening />}
    </div>
  );
}

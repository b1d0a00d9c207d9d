/** The opening screen: the jobs that people come with. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Alert, Badge } from "../parts/display.tsx";
import { Button } from "../parts/fields.tsx";
import { useLoad } from "../parts/use-load.ts";
import { forgetAll, keptKeys } from "../work/storage.ts";
import { Picture } from "./pictures.tsx";
import { MAIN_RECIPES, MORE_RECIPES, type Recipe } from "./recipes.ts";

export function Opening(): VNode {
  const [cleared, setCleared] = useState(0);
  const { value: kept = [], fault } = useLoad(async () => {
    if (cleared > 0) await forgetAll();
    return keptKeys();
  }, [cleared]);
  const card = ({ id, title, about }: Recipe, hasPicture: boolean): VNode => (
    <li key={id} class="panel">
      {hasPicture && <Picture id={id} />}
      <h2>
        <a href={`#${id}`}>{title}</a>
      </h2>
      <p>{about}</p>
      {kept.includes(id) && <Badge tone="fair">In progress</Badge>}
    </li>
  );
  return (
    <>
      <div class="intro opening">
        <h1 tabIndex={-1}>Who goes where?</h1>
        <p>Bring your spreadsheet. Muster finds the best arrangement, and proves that none is better.</p>
      </div>
      <ul class="recipes" aria-label="Jobs">
        {MAIN_RECIPES.map((recipe) => card(recipe, true))}
      </ul>
      <ul class="recipes more" aria-label="More jobs">
        {MORE_RECIPES.map((recipe) => card(recipe, false))}
      </ul>
      <div class="row spread middle">
        <p class="quiet">
          Your tables stay in this browser. If one is so large that it would be sent, the page says so first.
        </p>
        {kept.length > 0 && <Button label="Clear all my work" onPress={() => setCleared(cleared + 1)} />}
      </div>
      <Alert fault={fault} />
    </>
  );
}

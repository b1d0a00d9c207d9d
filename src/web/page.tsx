/** The page's entry: its header, the key, and three views. A view stays alive once opened, so nothing entered is lost. */
import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { KeyForm } from "./key-form.tsx";
import { ReferenceView } from "./reference/view.tsx";
import { ReplayView } from "./replay/view.tsx";
import { currentKey, saveKey, serviceEvents } from "./service.ts";
import { RECIPES } from "./solve/recipes.ts";
import { SolveView } from "./solve/view.tsx";

const VIEWS = { solve: "Solve", replay: "1956 replay", api: "API" } as const;
type View = keyof typeof VIEWS;
const VIEW_NAMES = Object.keys(VIEWS) as View[];

/** Any other address is the opening screen's, or a recipe's. */
const viewAt = (hash: string): View => VIEW_NAMES.find((name) => hash === `#${name}`) ?? "solve";

function Page(): VNode {
  const [hash, setHash] = useState(location.hash);
  const view = viewAt(hash);
  const solveHash = useRef(hash);
  if (view === "solve") solveHash.current = hash;
  const recipe = RECIPES.find(({ id }) => solveHash.current === `#${id}`);
  const opened = useRef(new Set<View>()).current.add(view);
  const [key, setKey] = useState(currentKey);
  const [asking, setAsking] = useState(false);
  const keyButton = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    addEventListener("hashchange", () => setHash(location.hash));
    serviceEvents.addEventListener("unauthorized", () => setAsking(true));
  }, []);
  useEffect(() => {
    document.title = `${(view === "solve" && recipe?.title) || VIEWS[view]} · Muster`;
  }, [hash]);

  const acceptKey = (value: string): void => {
    saveKey(value);
    setKey(value);
    setAsking(false);
    keyButton.current?.focus();
  };
  const views = { solve: <SolveView recipe={recipe} />, replay: <ReplayView apiKey={key} />, api: <ReferenceView /> };
  return (
    <>
      <header class="masthead">
        <span class="brand">
          <img src="/icon.svg" alt="" width="28" height="28" />
          Muster
        </span>
        <nav aria-label="Views">
          {VIEW_NAMES.map((name) => (
            <a
              key={name}
              href={name === "solve" && view !== name && recipe ? `#${recipe.id}` : `#${name}`}
              aria-current={name === view ? "page" : undefined}
            >
              {VIEWS[name]}
            </a>
          ))}
        </nav>
        <button ref={keyButton} type="button" class="plain" aria-expanded={asking} onClick={() => setAsking(!asking)}>
          {key ? "Change key" : "Add a key"}
        </button>
      </header>
      <main class="stack">
        {asking && <KeyForm onSave={acceptKey} />}
        {VIEW_NAMES.filter((name) => opened.has(name)).map((name) => (
          <div key={name} class="stack" hidden={name !== view}>
            {views[name]}
          </div>
        ))}
      </main>
    </>
  );
}

render(<Page />, document.body.appendChild(document.createElement("div")));

/** The page's entry: its header, the key, and three views. A view stays alive once opened, so nothing entered is lost. */
import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { KeyForm } from "./key-form.tsx";
import { useLoad } from "./parts/use-load.ts";
import { ReferenceView } from "./reference/view.tsx";
import { ReplayView } from "./replay/view.tsx";
import { currentKey, saveKey, service, serviceEvents } from "./service.ts";
import { SolveView } from "./solve/view.tsx";

const VIEWS = { solve: "Solve", replay: "1956 replay", api: "API" } as const;
type View = keyof typeof VIEWS;
const VIEW_NAMES = Object.keys(VIEWS) as View[];

const viewInAddress = (): View => VIEW_NAMES.find((name) => location.hash === `#${name}`) ?? "solve";

function Page(): VNode {
  const [view, setView] = useState(viewInAddress);
  const opened = useRef(new Set<View>()).current.add(view);
  const [key, setKey] = useState(currentKey);
  const [asking, setAsking] = useState(false);
  const keyButton = useRef<HTMLButtonElement>(null);
  const keyRequired = useLoad(() => service().limits(), []).value?.keyRequired;

  useEffect(() => {
    addEventListener("hashchange", () => setView(viewInAddress()));
    serviceEvents.addEventListener("unauthorized", () => setAsking(true));
  }, []);
  useEffect(() => {
    if (keyRequired && !currentKey()) setAsking(true);
  }, [keyRequired]);
  useEffect(() => {
    document.title = `${VIEWS[view]} · Muster`;
  }, [view]);

  const acceptKey = (value: string): void => {
    saveKey(value);
    setKey(value);
    setAsking(false);
    keyButton.current?.focus();
  };
  const views = { solve: <SolveView />, replay: <ReplayView apiKey={key} />, api: <ReferenceView /> };
  return (
    <>
      <header class="masthead">
        <span class="brand">
          <img src="/icon.svg" alt="" width="28" height="28" />
          Muster
        </span>
        <nav aria-label="Views">
          {VIEW_NAMES.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === view ? "page" : undefined}>
              {VIEWS[name]}
            </a>
          ))}
        </nav>
        <button ref={keyButton} type="button" aria-expanded={asking} onClick={() => setAsking(!asking)}>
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

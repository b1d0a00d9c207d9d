/** One recipe's work: restored when it opens, kept after every change, and with a way back. */
import { useEffect, useRef, useState } from "preact/hooks";
import { type Fault, faultOf } from "../service.ts";
import { isEmpty, type Work } from "./draft.ts";
import { keep, recall } from "./storage.ts";

const UNDO_STEPS = 50;
const NOT_KEPT = "This browser would not store your work, so it will be gone once you leave the page.";

/** Changes that name the same `stroke` one after another, as the letters of a word do, are undone together. */
export type Change = (change: (work: Work) => Work | Promise<Work>, stroke?: string) => void;

export interface Desk {
  /** Undefined until it has been restored. */
  readonly work: Work | undefined;
  readonly fault: Fault | undefined;
  readonly canUndo: boolean;
  readonly change: Change;
  undo(): void;
  /** The work once every change so far is made. Some wait for a file or for the engine. */
  settled(): Promise<Work>;
}

export function useWork(key: string, blank: Work): Desk {
  const [work, setWork] = useState<Work>();
  const [fault, setFault] = useState<Fault>();
  const desk = useRef({ latest: Promise.resolve(blank), past: [] as Work[], stroke: "" }).current;

  useEffect(() => {
    desk.latest = recall<Work>(key).then((kept = blank) => {
      setWork(kept);
      return kept;
    });
  }, []);

  const enqueue = (step: (before: Work) => Work | Promise<Work>): void => {
    desk.latest = desk.latest.then(async (before) => {
      try {
        const after = await step(before);
        setWork(after);
        setFault(undefined);
        const kept = isEmpty(after.draft) ? undefined : after;
        keep(key, kept).then((isKept) => kept && !isKept && setFault({ detail: NOT_KEPT }));
        return after;
      } catch (error) {
        setFault(faultOf(error));
        return before;
      }
    });
  };
  return {
    work,
    fault,
    canUndo: desk.past.length > 0,
    change: (change, stroke = "") =>
      enqueue(async (before) => {
        const after = { ...(await change(before)), revision: Math.random() };
        if (stroke === "" || stroke !== desk.stroke) desk.past = [...desk.past, before].slice(-UNDO_STEPS);
        desk.stroke = stroke;
        return after;
      }),
    undo: () =>
      enqueue((before) => {
        desk.stroke = "";
        return desk.past.pop() ?? before;
      }),
    settled: () => desk.latest,
  };
}

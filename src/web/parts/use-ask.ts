import { useState } from "preact/hooks";
import { type Loaded, useLoad } from "./use-load.ts";

type Question<T> = (signal: AbortSignal) => Promise<T>;

/** As `useLoad`, for what a button asks. There is no value until the latest question has its answer. */
export function useAsk<T>(): [Loaded<T>, (question?: Question<T>) => void] {
  const [asked, setAsked] = useState<{ question?: Question<T> }>({});
  const { value, fault, loading } = useLoad(
    async (signal) => ({ asked, reply: await asked.question?.(signal) }),
    [asked],
  );
  const reply = value?.asked === asked ? value.reply : undefined;
  return [
    { value: reply, fault, loading: loading && asked.question !== undefined },
    (question) => setAsked({ question }),
  ];
}

import { useEffect, useState } from "preact/hooks";
import { type Fault, faultOf } from "../service.ts";

export interface Loaded<T> {
  /** The last value that came. It stays while the next one loads, so that the view does not jump. */
  readonly value?: T;
  readonly fault?: Fault;
  readonly loading: boolean;
}

/** Runs `load` whenever `inputs` change, and ignores a result that a later run has overtaken. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: readonly unknown[]): Loaded<T> {
  const [state, setState] = useState<Loaded<T>>({ loading: true });
  useEffect(() => {
    const controller = new AbortController();
    const settle = (result: Omit<Loaded<T>, "loading">): void => {
      if (!controller.signal.aborted) setState({ ...result, loading: false });
    };
    setState(({ value }) => ({ value, loading: true }));
    load(controller.signal).then(
      (value) => settle({ value }),
      (error) => settle({ fault: faultOf(error) }),
    );
    return () => controller.abort();
  }, [...inputs]);
  return state;
}

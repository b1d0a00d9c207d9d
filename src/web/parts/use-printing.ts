import { useEffect, useState } from "preact/hooks";

/** True while the page is laid out for paper, which cannot page through a list. */
export function usePrinting(): boolean {
  const [printing, setPrinting] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    addEventListener("beforeprint", () => setPrinting(true), controller);
    addEventListener("afterprint", () => setPrinting(false), controller);
    return () => controller.abort();
  }, []);
  return printing;
}

/**
 * A computation that can pause. It yields wherever anything else may run, another solve included, so never while it has
 * something in a kernel's memory. What it yields is the work done since it last did, in the solver's units.
 */
export type Paced<Result = void> = Generator<number, Result, void>;

/** Runs it to its end, with no pause. */
export function atOnce<Result>(paced: Paced<Result>): Result {
  for (;;) {
    const { done, value } = paced.next();
    if (done) return value;
  }
}

/** As `map`, one item after another. */
export function* mapPaced<Item, Result>(
  items: readonly Item[],
  each: (item: Item, index: number) => Paced<Result>,
): Paced<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(yield* each(item, results.length));
  return results;
}

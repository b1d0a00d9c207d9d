/** The figures, the heat map and the constants behind an answer. They are worked out when the fold is opened. */
import type { VNode } from "preact";
import type { ReducedMatrix } from "../../analysis/reduced/schema.ts";
import { standing } from "../answer/verdict.tsx";
import { ask } from "../engine/ask.ts";
import type { Outcome } from "../engine/outcome.ts";
import { number, percent } from "../format.ts";
import { MatrixPanel, type Slicer } from "../matrix/panel.tsx";
import { MAX_SLICE_CELLS, sliceText } from "../matrix/plane.ts";
import { Figures, Fold } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { service } from "../service.ts";

interface ProofProps {
  outcome: Outcome;
  /** A job keeps its own matrix. */
  jobId: string | undefined;
}

export function ProofFold(props: ProofProps): VNode {
  return (
    <Fold title="How it was proved">
      <Proof {...props} />
    </Fold>
  );
}

function Proof({ outcome: { answer, problem, lists }, jobId }: ProofProps): VNode {
  const dimensions = lists.map(({ name, members }) => ({ name, size: members.length, members: [...members] }));
  const slicer: Slicer = (slice, signal) =>
    jobId
      ? service().getReducedMatrix(jobId, { slice: sliceText(slice, dimensions), limit: 1 }, { signal })
      : ask("reduced", { problem, slice }, signal);
  const load = async (signal: AbortSignal): Promise<ReducedMatrix> => {
    const isSmall = dimensions.reduce((cells, { size }) => cells * size, 1) <= MAX_SLICE_CELLS;
    const reduced = jobId
      ? await service().getReducedMatrix(jobId, { limit: 1 }, { signal })
      : await ask("reduced", { problem, slice: isSmall ? lists.map(() => null) : undefined }, signal);
    return { ...reduced, answer };
  };
  const { value: reduced, fault, loading } = useLoad(load, []);
  const { efficiency, stats } = answer;
  return (
    <>
      <Figures figures={[...standing(answer), ["Efficiency", percent(efficiency), "0% is a random choice"]]} />
      {stats.tolerance ? <p class="quiet">Proved to within {number(stats.tolerance, 2)}.</p> : null}
      {fault && <p class="quiet">There is no heat map. {fault.detail}</p>}
      {loading && <p class="working">Working…</p>}
      {reduced?.constants && <MatrixPanel reduced={reduced} slicer={slicer} />}
    </>
  );
}

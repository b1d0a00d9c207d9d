/** The reduced matrix, and the choice of which slice of it to see. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { ReducedMatrix } from "../../analysis/reduced/schema.ts";
import { range } from "../format.ts";
import { Segments, Select } from "../parts/controls.tsx";
import { Alert, Panel } from "../parts/display.tsx";
import { useLoad } from "../parts/use-load.ts";
import { HeatMap, type Shown } from "./heat-map.tsx";
import { type Cut, fullGroups, type Matrix, memberName, type Plane, planeOf, sliceOf } from "./plane.ts";

const SHOWN = [
  { value: "reduced", label: "Reduced" },
  { value: "score", label: "Scores" },
] as const;

/** Gives the slice of the matrix that is asked for. */
export type Slicer = (slice: Matrix["slice"], signal: AbortSignal) => Promise<ReducedMatrix>;

/** A small matrix has come whole. A large one is asked for a slice at a time. */
async function loadPlane(reduced: ReducedMatrix, cut: Cut, slicer: Slicer, signal: AbortSignal): Promise<Plane | null> {
  const { matrix } = reduced.matrix ? reduced : await slicer(sliceOf(cut, reduced.dimensions), signal);
  return matrix && planeOf(reduced, matrix, cut);
}

export function MatrixPanel({ reduced, slicer }: { reduced: ReducedMatrix; slicer: Slicer }): VNode {
  const { dimensions, answer, final } = reduced;
  const shownGroups = fullGroups(reduced);
  const [cut, setCut] = useState<Cut>({ down: 0, across: 1, at: shownGroups[0]?.at ?? dimensions.map(() => 0) });
  const [shown, setShown] = useState<Shown>("reduced");
  const { value: plane, fault, loading } = useLoad((signal) => loadPlane(reduced, cut, slicer, signal), [cut]);

  const axes = dimensions.map(({ name }, d) => ({ value: d, label: name }));
  const turn = (down: number, across: number): void => setCut({ ...cut, down, across });
  return (
    <Panel
      title={final ? "Reduced matrix" : "Reduced matrix so far"}
      aside={<Segments<Shown> label="Show" choices={SHOWN} value={shown} onChange={setShown} />}
    >
      <div class="row">
        {dimensions.length > 2 && (
          <>
            <Select
              label="Rows"
              choices={axes}
              value={cut.down}
              onChange={(d) => turn(d, d === cut.across ? cut.down : cut.across)}
            />
            <Select
              label="Columns"
              choices={axes}
              value={cut.across}
              onChange={(d) => turn(d === cut.down ? cut.across : cut.down, d)}
            />
          </>
        )}
        {sliceOf(cut, dimensions).map(
          (fixed, d) =>
            fixed !== null && (
              <Select
                key={d}
                label={`With ${dimensions[d].name}`}
                choices={range(dimensions[d].size).map((i) => ({ value: i, label: memberName(dimensions[d], i) }))}
                value={fixed}
                onChange={(member) => setCut({ ...cut, at: cut.at.with(d, member) })}
              />
            ),
        )}
      </div>
      <Alert fault={fault} />
      <div class="stack tight" aria-busy={loading}>
        {plane && <HeatMap key={JSON.stringify(plane.cut)} reduced={reduced} plane={plane} shown={shown} />}
      </div>
      <p class="quiet">
        A reduced score is the score less a constant for each of its names. The best groups lie at or near the zeros.
        {shownGroups.length < answer.groups.length && " Groups with nobody from some list are not shown here."}
      </p>
    </Panel>
  );
}

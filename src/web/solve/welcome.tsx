import type { VNode } from "preact";
import { Panel } from "../parts/display.tsx";
import { Table } from "../parts/table.tsx";

const MATRIX = {
  header: ["Mill \\ Shop", "Bergen", "Tartu", "Supply"],
  rows: [
    ["Gdańsk", 41, 33, 70],
    ["Riga", "", 9, 45],
    ["Demand", 35, 80, ""],
  ],
};

const LIST = {
  header: ["pilot", "navigator", "gunner", "score"],
  rows: [
    ["P1", "N1", "G1", 55],
    ["P1", "N1", "G2", 77],
    ["P1", "N2", "G1", 48],
  ],
};

/** Stands where the answer will be, and shows what a table can look like. */
export function Welcome(): VNode {
  return (
    <Panel title="What to bring">
      <p>
        A score for every group that could be formed. Muster picks the groups with the best total, uses each member as
        often as you allow, and proves how close to the best it came.
      </p>
      <div class="columns">
        <div class="stack tight">
          <h3>For pairs, a matrix</h3>
          <Table title="A matrix" names={1} {...MATRIX} />
          <p class="quiet">A blank forbids its pair. Without supplies and demands, each member is used once.</p>
        </div>
        <div class="stack tight">
          <h3>For groups of any size, a list</h3>
          <Table title="A list" names={3} {...LIST} />
          <p class="quiet">A group that is not listed is forbidden. Several score columns are compared as criteria.</p>
        </div>
      </div>
    </Panel>
  );
}

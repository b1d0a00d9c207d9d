/** Chooses groups to set free: ones that cells near zero tie together, so that they have something to exchange. */

import type { RowLimits } from "../../problem/model.ts";
import { membersOf, NOBODY } from "../../problem/shape.ts";
import { nextIndex, nextUnit } from "../random.ts";
import type { Run } from "../run.ts";
import { filterCells } from "../sources/cell-sets.ts";
import type { CellSet } from "../sources/queries.ts";
import type { Assembly } from "../state/state.ts";

/** Units that one group gives back; a large count has little to gain from being freed whole. */
const MAX_FREED_UNITS = 4;

/** Lists, for each member, the positions of the cells that hold it. */
function byMember(members: Int32Array, k: number, memberCount: number): { starts: Int32Array; positions: Int32Array } {
  const starts = new Int32Array(memberCount + 1);
  for (const member of members) if (member !== NOBODY) starts[member + 1]++;
  for (let member = 0; member < memberCount; member++) starts[member + 1] += starts[member];
  const filled = starts.slice();
  const positions = new Int32Array(members.length);
  for (let i = 0; i < members.length; i++)
    if (members[i] !== NOBODY) positions[filled[members[i]]++] = Math.floor(i / k);
  return { starts, positions };
}

export class Neighbourhoods {
  private readonly run: Run;
  private readonly pool: CellSet;
  private readonly members: Int32Array;
  private readonly index: ReturnType<typeof byMember>;

  /** `pool` ascends by reduced cost. */
  constructor(run: Run, pool: CellSet) {
    const { shape } = run.model;
    this.run = run;
    this.pool = pool;
    this.members = membersOf(shape, pool.cells);
    this.index = byMember(this.members, shape.sizes.length, shape.memberCount);
    run.budget.spend(12 * this.members.length);
  }

  /** The counts that stay when about `size` groups are set free. */
  release(assembly: Assembly, size: number): Float64Array {
    const { shape } = this.run.model;
    const { random } = this.run.state;
    const k = shape.sizes.length;
    const own = membersOf(shape, assembly.cells);
    const holders = byMember(own, k, shape.memberCount);
    const counts = assembly.counts.slice();
    const freed = new Set<number>();
    const open: number[] = [];
    const free = (g: number): void => {
      if (freed.has(g)) return;
      freed.add(g);
      counts[g] -= Math.min(counts[g], Math.max(MAX_FREED_UNITS, Math.floor(counts[g] * nextUnit(random) ** 8)));
      for (let d = 0; d < k; d++) if (own[g * k + d] !== NOBODY) open.push(own[g * k + d]);
    };
    const wanted = Math.min(size, counts.length);
    for (let tries = 0; freed.size < wanted; tries++) {
      if (tries % (4 * wanted) === 0 || tries > 20 * wanted) free(nextIndex(random, counts.length));
      const member = open[nextIndex(random, open.length)];
      const choices = this.index.starts[member + 1] - this.index.starts[member];
      if (choices === 0) continue;
      // Cubing favours a member's best few cells without ever ruling one out.
      const cell = this.index.positions[this.index.starts[member] + Math.floor(choices * nextUnit(random) ** 3)];
      for (const partner of this.members.subarray(cell * k, (cell + 1) * k)) {
        const held = partner === NOBODY ? 0 : holders.starts[partner + 1] - holders.starts[partner];
        if (held > 0) free(holders.positions[holders.starts[partner] + nextIndex(random, held)]);
      }
    }
    this.run.budget.spend(3000 + 30 * own.length + 500 * wanted);
    return counts;
  }

  /** The cells of the pool whose members all have something left. */
  openCells({ upper }: RowLimits): CellSet {
    const { members } = this;
    const k = this.run.model.shape.sizes.length;
    this.run.budget.spend(4 * this.pool.cells.length);
    return filterCells(this.pool, (j) => {
      for (let d = 0; d < k; d++) if (members[j * k + d] !== NOBODY && upper[members[j * k + d]] <= 0) return false;
      return true;
    });
  }
}

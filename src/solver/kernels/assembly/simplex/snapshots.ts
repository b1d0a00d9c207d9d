// AssemblyScript. Copies of the state, to which a search goes back. They nest: restoring one spoils those saved after it.
import { newTable } from "../tables";
import { inverse, inverseBytes } from "./dense-basis";
import { reinvert } from "./refresh";
import { etaCount, generation, keepEtas } from "./sparse-basis";
import { figures, lp, now, SNAPSHOT_FIGURE_BYTES, slotCount, suspectAll } from "./state";

/** A snapshot begins with the generation of its factors and the number of its etas. */
const HEADER_BYTES: usize = 8;

let first: usize = 0;
let snapshotBytes: usize = 0;
let cursor: usize = 0;

export function layOutSnapshots(wanted: i32, bytes: f64): i32 {
  const fixed = HEADER_BYTES + SNAPSHOT_FIGURE_BYTES + lp.slotVariable.at(0) - lp.constants.at(0) + inverseBytes();
  snapshotBytes = (fixed + usize(lp.variables * (20 + 2 * lp.packed)) + 63) & ~63;
  const count = i32(min(f64(wanted), bytes / f64(snapshotBytes)));
  first = newTable<u8>(count * i32(snapshotBytes)).at(0);
  return count;
}

function move(address: usize, bytes: usize, saving: bool): void {
  memory.copy(saving ? cursor : address, saving ? address : cursor, bytes);
  cursor += bytes;
  now.work += 15 + f64(bytes) / 40;
}

function transfer(snapshot: i32, saving: bool): void {
  cursor = first + usize(snapshot) * snapshotBytes + HEADER_BYTES;
  move(figures, SNAPSHOT_FIGURE_BYTES, saving);
  move(lp.constants.at(0), lp.slotVariable.at(0) - lp.constants.at(0), saving);
  move(inverse, inverseBytes(), saving);
  const slots = usize(slotCount());
  move(lp.direction.at(0), 8 * slots, saving);
  move(lp.reduced.at(0), 8 * slots, saving);
  move(lp.slotVariable.at(0), 4 * slots, saving);
  move(lp.slotRows.at(0), 2 * usize(lp.packed) * slots, saving);
}

export function save(snapshot: i32): void {
  const header = first + usize(snapshot) * snapshotBytes;
  store<i32>(header, generation);
  store<i32>(header, etaCount, 4);
  transfer(snapshot, true);
}

/** False when the basis is too large to be factored again. */
export function restore(snapshot: i32): bool {
  const header = first + usize(snapshot) * snapshotBytes;
  transfer(snapshot, false);
  suspectAll();
  if (lp.dense) return true;
  if (load<i32>(header) === generation) {
    keepEtas(load<i32>(header, 4));
    return true;
  }
  if (!reinvert(false)) return false;
  save(snapshot);
  return true;
}

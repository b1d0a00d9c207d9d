/**
 * Coordinators may share an isolate, and so its memory. Each holds its solver only during a turn, and this queue lets in
 * as many turns at once as fit, first come first served.
 *
 * Nobody waits on anybody's promise: a job that is not let in asks again by alarm. An object can be reset without
 * notice, so a place lapses unless it is renewed.
 */
import { cellCapacity, rowBytes } from "../src/problem/memory.ts";
import type { Model } from "../src/problem/model.ts";

/** Every alarm is billed, so a job far back in the queue asks less often. */
const ASK_AGAIN_MS = { perJobAhead: 40, longest: 2000 };
const PLACE_HELD_MS = { waiting: 5000, admitted: 30_000 };

export class Admission {
  private readonly capacityBytes: number;
  /** In order of arrival. */
  private readonly places = new Map<string, { bytes: number; lapsesAt: number }>();

  constructor(capacityBytes: number) {
    this.capacityBytes = capacityBytes;
  }

  /** Takes or renews a place. Returns how long to wait before asking again: 0 when let in, as the first always is. */
  enter(job: string, bytes: number, now: number): number {
    let jobsAhead = 0;
    let bytesAhead = 0;
    for (const [other, place] of this.places) {
      if (other === job) break;
      if (place.lapsesAt <= now) {
        this.places.delete(other);
        continue;
      }
      jobsAhead++;
      bytesAhead += place.bytes;
    }
    const admitted = jobsAhead === 0 || bytesAhead + bytes <= this.capacityBytes;
    this.places.set(job, { bytes, lapsesAt: now + PLACE_HELD_MS[admitted ? "admitted" : "waiting"] });
    return admitted ? 0 : Math.min(ASK_AGAIN_MS.longest, ASK_AGAIN_MS.perJobAhead * jobsAhead);
  }

  leave(job: string): void {
    this.places.delete(job);
  }
}

export const isolateAdmission = new Admission(32 * 2 ** 20);

/** A cell that a proof holds, with its copy in the checkpoint. */
const HELD_CELL_BYTES = 128;

/** A rough figure for what a turn holds: its rows, the cells of a proof, and the subscripts of ranked cells twice. */
export function turnBytes(model: Model): number {
  const { shape, sides } = model;
  const held = Math.min(shape.cellCount, cellCapacity(model, shape.sizes.length));
  const subscriptBytes = shape.ranked?.tuples.byteLength ?? 0;
  return 2 ** 20 + rowBytes(shape.memberCount, sides.length) + HELD_CELL_BYTES * held + 2 * subscriptBytes;
}

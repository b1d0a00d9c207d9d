/**
 * Requests and coordinators may share an isolate, and so its memory. Each asks this queue for what it is about to hold,
 * and as many are let in at once as fit, first come first served. One that fits beside nobody is let in alone. Small
 * ones pass the queue, into a reserve of their own, so a long solve holds up no low-latency call.
 *
 * Nobody waits on anybody's promise: one that is not let in asks again. A request or an object can be ended without
 * notice, so a place lapses unless it is renewed.
 */
import { cellCapacity, rowBytes } from "../problem/memory.ts";
import type { Model } from "../problem/model.ts";
import { bytesEach, loneSpan, valueCount } from "../problem/terms.ts";

const MIB = 2 ** 20;
/** Every alarm is billed, so one far back in the queue asks less often. */
const ASK_AGAIN_MS = { perPlaceAhead: 40, longest: 2000 };
export const PLACE_HELD_MS = { waiting: 5000, admitted: 30_000 } as const;

export interface Room {
  readonly capacityBytes: number;
  /** Besides that, for places of up to `smallBytes`. */
  readonly reserveBytes: number;
  readonly smallBytes: number;
}

interface Place {
  /** What it has been granted. It keeps that while it waits for more. */
  readonly bytes: number;
  readonly inReserve: boolean;
  readonly isWaiting: boolean;
  readonly lapsesAt: number;
}

const NEW_PLACE: Place = { bytes: 0, inReserve: false, isWaiting: false, lapsesAt: 0 };

export class Admission {
  private readonly room: Room;
  /** In order of arrival. */
  private readonly places = new Map<string, Place>();

  constructor(room: Room) {
    this.room = room;
  }

  /** Takes a place, or changes its size. Returns how long to wait before asking again: 0 when let in. */
  enter(name: string, bytes: number, now: number): number {
    const own = this.places.get(name) ?? NEW_PLACE;
    const held = { reserve: 0, main: 0 };
    let [waitingAhead, running, isAhead] = [0, 0, true];
    for (const [other, place] of this.places) {
      if (other === name) isAhead = false;
      else if (place.lapsesAt <= now) this.places.delete(other);
      else {
        held[place.inReserve ? "reserve" : "main"] += place.bytes;
        if (place.isWaiting) waitingAhead += Number(isAhead);
        else running += Number(!place.inReserve);
      }
    }
    const { capacityBytes, reserveBytes, smallBytes } = this.room;
    const passes = bytes <= smallBytes && held.reserve + bytes <= reserveBytes;
    // Those who wait for more give nothing back, so the first of them goes on once nobody else can.
    const isNext = waitingAhead === 0 && (running === 0 || held.main + bytes <= capacityBytes);
    if (passes || isNext || bytes <= own.bytes) {
      const inReserve = passes || (own.inReserve && bytes <= own.bytes);
      this.places.set(name, { bytes, inReserve, isWaiting: false, lapsesAt: now + PLACE_HELD_MS.admitted });
      return 0;
    }
    this.places.set(name, { ...own, isWaiting: true, lapsesAt: now + PLACE_HELD_MS.waiting });
    return Math.min(ASK_AGAIN_MS.longest, ASK_AGAIN_MS.perPlaceAhead * (waitingAhead + 1));
  }

  renew(name: string, now: number): void {
    const place = this.places.get(name);
    if (place) this.places.set(name, { ...place, lapsesAt: now + PLACE_HELD_MS.admitted });
  }

  leave(name: string): void {
    this.places.delete(name);
  }
}

/** The rest of an isolate is for the code, the kernels' memory, which never shrinks, and the slices' cache. */
export const isolateAdmission = new Admission({ capacityBytes: 36 * MIB, reserveBytes: 10 * MIB, smallBytes: 4 * MIB });

/** A cell that a proof holds, with its copy in a checkpoint. */
const HELD_CELL_BYTES = 128;

/** A rough figure for a solver: its rows, the cells of a proof, and the subscripts of ranked cells and its terms twice. */
export function solverBytes(model: Model, cells: number = model.shape.cellCount): number {
  const { shape, sides } = model;
  const held = Math.min(cells, cellCapacity(model, shape.sizes.length));
  const subscriptBytes = shape.ranked?.tuples.byteLength ?? 0;
  const tables = !model.terms || loneSpan(model.terms, shape.sizes.length) ? [] : model.terms;
  const tableBytes = tables.reduce((sum, term) => sum + valueCount(term) * bytesEach(term), 0);
  return MIB + rowBytes(shape.memberCount, sides.length) + HELD_CELL_BYTES * held + 2 * (subscriptBytes + tableBytes);
}

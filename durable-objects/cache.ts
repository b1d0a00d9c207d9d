/**
 * One bounded cache for all the slices and searchers that share an isolate, and so its 128 MB.
 *
 * Passes read the blocks in a cycle, which would make least-recently-used eviction miss every time. So a job never
 * displaces its own entries: it keeps what fits, and takes room only from the jobs that were used longest ago.
 */
interface Entry {
  readonly value: unknown;
  readonly bytes: number;
}

export class JobCache {
  private readonly capacityBytes: number;
  /** The job used longest ago comes first. */
  private readonly jobs = new Map<string, Map<string, Entry>>();
  private held = 0;

  constructor(capacityBytes: number) {
    this.capacityBytes = capacityBytes;
  }

  get bytes(): number {
    return this.held;
  }

  find<T>(job: string, key: string): T | undefined {
    return this.touch(job, this.jobs.get(job))?.get(key)?.value as T | undefined;
  }

  /** Only for values that never change. */
  obtain<T>(job: string, key: string, load: () => { value: T; bytes: number }): T {
    const entries = this.jobs.get(job) ?? new Map<string, Entry>();
    this.touch(job, entries);
    const known = entries.get(key);
    if (known) return known.value as T;

    const entry = load();
    for (const other of this.jobs.keys()) {
      if (other === job || this.held + entry.bytes <= this.capacityBytes) break;
      this.forget(other);
    }
    if (this.held + entry.bytes <= this.capacityBytes) {
      entries.set(key, entry);
      this.held += entry.bytes;
    }
    return entry.value;
  }

  forget(job: string): void {
    for (const { bytes } of this.jobs.get(job)?.values() ?? []) this.held -= bytes;
    this.jobs.delete(job);
  }

  private touch(job: string, entries?: Map<string, Entry>): Map<string, Entry> | undefined {
    this.jobs.delete(job);
    if (entries) this.jobs.set(job, entries);
    return entries;
  }
}

export const isolateCache = new JobCache(16 * 2 ** 20);

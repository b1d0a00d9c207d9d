/** Events by their times, as a binary heap. An event is a whole number. */
export class Agenda {
  private readonly times: number[] = [];
  private readonly events: number[] = [];

  /** Of the earliest event; Infinity when there is none. */
  get nextTime(): number {
    return this.times.length > 0 ? this.times[0] : Infinity;
  }

  add(time: number, event: number): void {
    const { times, events } = this;
    let place = times.length;
    for (let above = (place - 1) >> 1; place > 0 && times[above] > time; above = (place - 1) >> 1) {
      times[place] = times[above];
      events[place] = events[above];
      place = above;
    }
    times[place] = time;
    events[place] = event;
  }

  takeNext(): number {
    const { times, events } = this;
    const [first, last] = [events[0], times.length - 1];
    let place = 0;
    for (let below = 1; below < last; below = 2 * place + 1) {
      if (below + 1 < last && times[below + 1] < times[below]) below++;
      if (times[below] >= times[last]) break;
      times[place] = times[below];
      events[place] = events[below];
      place = below;
    }
    times[place] = times[last];
    events[place] = events[last];
    times.pop();
    events.pop();
    return first;
  }
}

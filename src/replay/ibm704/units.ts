/**
 * The 704's input and output units. Each moves one record at a time and knows when each of its words is due.
 * Times are in machine cycles. A real unit disconnects when a copy comes too late; these wait.
 */
import { blankCard, type Card, IMAGE_WORDS, imageWord, punchImageWord } from "../cards.ts";
import { OUTPUT_CAPACITY } from "../machine.ts";

export const CYCLE_MICROSECONDS = 12;
export const [READER, PUNCH, PRINTER] = [0o321, 0o341, 0o361];

const cycles = (milliseconds: number): number => Math.round((milliseconds * 1000) / CYCLE_MICROSECONDS);

export type Ending = "end-of-record" | "end-of-file";

/** One record on its way in or out. `position` counts its words from 0. */
export interface Transfer {
  /** When that word passes. */
  due(position: number): number;
  /** When the unit is free again, if the program stops copying after `copied` words. */
  end(copied: number): number;
  read?(position: number): number | Ending;
  /** False when there is no room for the word. */
  write?(position: number, word: number): boolean;
  locate?(address: number): void;
}

/** A card machine's cycle. The twelve rows are taken to pass in its first three quarters. */
function cardTiming(start: number, perMinute: number): Transfer {
  const period = cycles(60_000 / perMinute);
  return {
    due: (position) => start + Math.round((period * Math.min(12, (position >> 1) + 1)) / 16),
    end: () => start + period,
  };
}

/** The 711, at 250 cards a minute. */
export class CardReader {
  fed = 0;
  private readonly hopper: readonly Card[];

  constructor(hopper: readonly Card[]) {
    this.hopper = hopper;
  }

  begin(start: number): Transfer {
    const card = this.hopper[this.fed];
    if (card) this.fed++;
    const read = (position: number): number | Ending => {
      if (!card) return "end-of-file";
      return position < IMAGE_WORDS ? imageWord(card, position) : "end-of-record";
    };
    return { ...cardTiming(start, 250), read };
  }
}

/** The 721 punch or the 716 printer: both take a card's image. */
export class CardWriter {
  readonly records: Card[] = [];
  private readonly perMinute: number;

  constructor(perMinute: number) {
    this.perMinute = perMinute;
  }

  /** Null when the stacker is full. */
  begin(start: number): Transfer | null {
    if (this.records.length === OUTPUT_CAPACITY) return null;
    const card = blankCard();
    this.records.push(card);
    const write = (position: number, word: number): boolean => {
      if (position < IMAGE_WORDS) punchImageWord(card, position, word);
      return position < IMAGE_WORDS;
    };
    return { ...cardTiming(start, this.perMinute), write };
  }
}

const DRUM_WORDS = 2048;

/** A 733 drum: 12 ms average access, then a word every 96 microseconds. */
export class Drum {
  private readonly words = new Float64Array(DRUM_WORDS);

  begin(start: number, writing: boolean): Transfer {
    let first = 0;
    const due = (position: number): number => start + cycles(12 + 0.096 * position);
    const locate = (address: number): void => {
      first = address;
    };
    const read = (position: number): number => this.words[(first + position) % DRUM_WORDS];
    const write = (position: number, word: number): boolean => {
      this.words[(first + position) % DRUM_WORDS] = word;
      return true;
    };
    return writing ? { due, end: due, locate, write } : { due, end: due, locate, read };
  }
}

/** A record's gap, which takes 10 ms to pass, measured in words of 400 microseconds. */
const GAP_WORDS = 25;
/** Where the end-of-tape mark lies: 2400 feet at 200 characters an inch. */
export const REEL_WORDS = 960_000;

interface TapeRecord {
  /** Null for an end-of-file mark. */
  readonly words: number[] | null;
  readonly binary: boolean;
  /** The length of tape before it, in words. */
  readonly offset: number;
}

const lengthOf = (record: TapeRecord | undefined): number => (record?.words?.length ?? 0) + GAP_WORDS;
const tapeTime = (words: number): number => cycles(0.4 * words);

/** A 727 tape. Writing erases everything beyond the head. */
export class Tape {
  private readonly records: TapeRecord[] = [];
  /** The record that comes next. */
  private head = 0;

  /** The length of tape in use, in words. */
  get used(): number {
    const last = this.records.at(-1);
    return last ? last.offset + lengthOf(last) : 0;
  }

  /** Whether reading the next record in this mode would fail its parity check. */
  mismatches(binary: boolean): boolean {
    const record = this.records[this.head];
    return Boolean(record?.words) && record.binary !== binary;
  }

  /** Blank tape reads as an end of file. */
  beginRead(start: number): Transfer {
    const record: TapeRecord | undefined = this.records[this.head];
    if (record) this.head++;
    return {
      due: (position) => start + tapeTime(GAP_WORDS + position),
      end: () => start + tapeTime(lengthOf(record)),
      read: (position) => (record?.words ? (record.words[position] ?? "end-of-record") : "end-of-file"),
    };
  }

  /** `room` is the length that this tape may grow to. */
  beginWrite(start: number, binary: boolean, room: number): Transfer {
    const words: number[] = [];
    const offset = this.append(words, binary);
    const due = (position: number): number => start + tapeTime(GAP_WORDS + position);
    return { due, end: due, write: (_, word) => offset + GAP_WORDS + words.push(word) <= room };
  }

  private append(words: number[] | null, binary: boolean): number {
    while (this.records.length > this.head) this.records.pop();
    const offset = this.used;
    this.head = this.records.push({ words, binary, offset });
    return offset;
  }

  /** Like the two below, returns how long the unit is busy. */
  endFile(): number {
    this.append(null, false);
    return tapeTime(GAP_WORDS);
  }

  backspace(): number {
    return this.head === 0 ? 0 : tapeTime(lengthOf(this.records[--this.head]));
  }

  /** Taken to run at reading speed. */
  rewind(): number {
    const passed = this.records[this.head]?.offset ?? this.used;
    this.head = 0;
    return tapeTime(passed);
  }
}

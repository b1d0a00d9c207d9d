/** A small drawing for each job on the opening screen, on a canvas of 120 by 56. */
import type { VNode } from "preact";

interface Drawing {
  /** Paths: faint ones behind, and the chosen ones. */
  readonly faint?: string;
  readonly chosen?: string;
  /** Pairs of x and y. */
  readonly dots?: readonly number[];
  readonly boxes?: readonly number[];
}

const DRAWINGS: Record<string, Drawing> = {
  choices: {
    faint: "M14 21L104 42M14 35L104 14M14 7L104 42",
    chosen: "M14 7L104 14M14 21L104 14M14 35L104 42M14 49L104 42",
    dots: [14, 7, 14, 21, 14, 35, 14, 49],
    boxes: [104, 14, 104, 42],
  },
  reviewers: {
    chosen: "M24 8L12 47M24 8L44 47M60 8L12 47M60 8L76 47M60 8L108 47M96 8L44 47M96 8L76 47M96 8L108 47",
    dots: [24, 8, 60, 8, 96, 8],
    boxes: [12, 47, 44, 47, 76, 47, 108, 47],
  },
  crews: {
    chosen: "M14 8L60 28L106 8M14 28L60 8L106 48M14 48L60 48L106 28",
    dots: [14, 8, 14, 28, 14, 48, 106, 8, 106, 28, 106, 48],
    boxes: [60, 8, 60, 28, 60, 48],
  },
  teams: {
    chosen: "M8 42L20 14L34 42ZM46 14L74 14L60 42ZM86 42L100 14L112 42Z",
    dots: [8, 42, 34, 42, 46, 14, 74, 14, 86, 42, 112, 42],
    boxes: [20, 14, 60, 42, 100, 14],
  },
  shipments: {
    faint: "M14 14C60 14 60 48 106 48M14 42C60 42 60 8 106 8",
    chosen: "M14 14C60 14 60 8 106 8M14 14C60 14 60 28 106 28M14 42C60 42 60 28 106 28M14 42C60 42 60 48 106 48",
    dots: [106, 8, 106, 28, 106, 48],
    boxes: [14, 14, 14, 42],
  },
  roster: {
    faint: "M10 9H114M10 28H114M10 47H114M36 1V55M60 1V55M84 1V55M108 1V55",
    dots: [10, 9, 10, 28, 10, 47],
    boxes: [36, 9, 60, 28, 84, 9, 108, 47, 36, 47, 108, 28],
  },
};

const pairs = (flat: readonly number[] = []): number[][] => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]]));

export function Picture({ id }: { id: string }): VNode {
  const { faint, chosen, dots, boxes } = DRAWINGS[id];
  return (
    <svg class="picture" viewBox="0 0 120 56" aria-hidden="true">
      <path class="faint" d={faint} />
      <path d={chosen} />
      {pairs(dots).map(([x, y], i) => (
        <circle key={i} cx={x} cy={y} r="4.5" />
      ))}
      {pairs(boxes).map(([x, y], i) => (
        <rect key={i} x={x - 6} y={y - 6} width="12" height="12" rx="3" />
      ))}
    </svg>
  );
}

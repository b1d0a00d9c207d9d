/** A whole plane as a picture, with a frame around the part that the table shows. */
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { type Plane, shadeOf } from "./plane.ts";

export const WINDOW = { rows: 12, columns: 10 } as const;
/** Of the canvas, which the style sheet stretches. */
const PIXELS = { width: 1600, height: 360, leastMark: 4 } as const;

/** The first row and column of the window, as positions in the plane. */
export interface Corner {
  readonly row: number;
  readonly column: number;
}

function paint(canvas: HTMLCanvasElement, plane: Plane): void {
  const context = canvas.getContext("2d");
  if (!context) return;
  const style = getComputedStyle(canvas);
  const [width, height] = [PIXELS.width / plane.columns.length, PIXELS.height / plane.rows.length];
  const byShade = new Map<string, [x: number, y: number][]>();
  plane.rows.forEach((row, r) => {
    for (const column of plane.columns) {
      const shade = shadeOf(plane, plane.cell(row, column));
      if (!byShade.has(shade)) byShade.set(shade, []);
      byShade.get(shade)?.push([Math.floor(column * width), Math.floor(r * height)]);
    }
  });
  context.clearRect(0, 0, PIXELS.width, PIXELS.height);
  // Where cells share a pixel, those nearest zero are painted last, and the chosen ones last of all.
  for (const [shade, places] of [...byShade].sort(([a], [b]) => b.localeCompare(a))) {
    context.fillStyle = style.getPropertyValue(shade === "chosen" ? "--chosen-mark" : `--${shade}`);
    const least = shade === "chosen" ? PIXELS.leastMark : 0;
    for (const [x, y] of places)
      context.fillRect(x, y, Math.max(least, Math.ceil(width)), Math.max(least / 2, Math.ceil(height)));
  }
}

interface OverviewProps {
  plane: Plane;
  corner: Corner;
  onPick(row: number, column: number): void;
}

export function Overview({ plane, corner, onPick }: OverviewProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (canvas.current) paint(canvas.current, plane);
  }, [plane]);
  const [rows, columns] = [plane.rows.length, plane.columns.length];
  const share = (part: number, whole: number): string => `${Math.min(100, (100 * part) / whole)}%`;
  const frame = {
    top: share(corner.row, rows),
    left: share(corner.column, columns),
    height: share(WINDOW.rows, rows),
    width: share(WINDOW.columns, columns),
  };
  const pick = ({ offsetX, offsetY, target }: MouseEvent): void => {
    const { clientWidth, clientHeight } = target as HTMLElement;
    onPick(Math.floor((offsetY / clientHeight) * rows), Math.floor((offsetX / clientWidth) * columns));
  };
  return (
    <figure>
      <div class="overview" role="img" aria-label="Overview">
        <canvas ref={canvas} width={PIXELS.width} height={PIXELS.height} onClick={pick} />
        <i style={frame} />
      </div>
      <figcaption class="quiet">
        The whole slice, with the chosen cells in amber. The table shows the framed part; click to move it.
      </figcaption>
    </figure>
  );
}

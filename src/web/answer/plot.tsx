/** The best total and the bound of a job against time. The optimum lies in the band between them. */
import type { VNode } from "preact";
import type { Progress } from "../../jobs/schema.ts";
import { number, range } from "../format.ts";

type Point = readonly [x: number, y: number];

/** About four round values that span `low` to `high`. */
export function ticksOver(low: number, high: number): number[] {
  const span = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) / 100 || 1;
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= span / 4) ?? 10);
  const first = Math.floor(low / step);
  return range(Math.max(2, Math.ceil(high / step) - first + 1), first).map((i) => i * step);
}

/** From 0 at the first tick to 100 at the last. */
const scaleOf =
  (ticks: readonly number[]) =>
  (value: number): number =>
    (100 * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]);

export function Plot({ history }: { history: readonly Progress[] }): VNode | null {
  const values = history.flatMap(({ total, bound }) => [total, bound]).filter((value) => value !== null);
  if (values.length === 0) return null;
  const latest = history[history.length - 1];
  const times = ticksOver(0, latest.elapsedMs / 1000);
  const totals = ticksOver(Math.min(...values), Math.max(...values));
  const [x, up] = [scaleOf(times), scaleOf(totals)];
  const y = (value: number): number => 100 - up(value);

  const pointsOf = (series: "total" | "bound"): Point[] =>
    history.flatMap(({ elapsedMs, [series]: value }) =>
      value === null ? [] : [[x(elapsedMs / 1000), y(value)] as const],
    );
  // A value holds until the next one comes.
  const stairs = (points: Point[]): Point[] =>
    points.flatMap((point, i) => (i === 0 ? [point] : [[point[0], points[i - 1][1]] as const, point]));
  const series = { total: pointsOf("total"), bound: pointsOf("bound") };
  const since = (points: Point[], others: Point[]): Point[] => stairs(points.filter(([at]) => at >= others[0]?.[0]));
  const band = [...since(series.total, series.bound), ...since(series.bound, series.total).reverse()];

  return (
    <figure class="plot">
      <svg
        role="img"
        aria-label={`The total has come to ${number(latest.total)}, and the best possible to ${number(latest.bound)}.`}
      >
        {totals.map((tick) => (
          <g key={tick}>
            <line x2="100%" y1={`${y(tick)}%`} y2={`${y(tick)}%`} />
            <text dx="-8" dy="4" y={`${y(tick)}%`} text-anchor="end">
              {number(tick, 7)}
            </text>
          </g>
        ))}
        {times.map((tick) => (
          <text key={tick} x={`${x(tick)}%`} y="100%" dy="20" text-anchor="middle">
            {number(tick, 3)} s
          </text>
        ))}
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
          <polygon points={band.join(" ")} />
          <polyline class="bound" points={stairs(series.bound).join(" ")} />
          <polyline class="total" points={stairs(series.total).join(" ")} />
        </svg>
        {Object.entries(series).map(([name, points]) =>
          points.slice(-1).map(([cx, cy]) => <circle key={name} class={name} cx={`${cx}%`} cy={`${cy}%`} r="4" />),
        )}
      </svg>
      <figcaption class="legend">
        <span>
          <i class="stroke total" /> best answer
        </span>
        <span>
          <i class="stroke bound" /> best possible
        </span>
        <span>The optimum lies between them.</span>
      </figcaption>
    </figure>
  );
}

/** How good the groups are, as bars; and where they lie, as a map. */
import type { VNode } from "preact";
import type { Group } from "../../problem/answer.ts";
import type { Sense } from "../../problem/schema.ts";
import type { Chart, Point } from "../engine/chart.ts";
import { number, range } from "../format.ts";
import { sum } from "../rules/rules.ts";
import { ticksOver } from "./plot.tsx";

const MAX_BARS = 6;

export type Bar = readonly [label: string, count: number];

/** The best first: a bar for each score where they are few, and otherwise for each of some round ranges. */
export function scoreBars(groups: readonly Pick<Group, "score" | "count">[], sense: Sense): Bar[] {
  const scores = [...new Set(groups.map(({ score }) => score))].sort((a, b) => a - b);
  const within = (test: (score: number) => boolean): number =>
    sum(groups.map(({ score, count }) => (test(score) ? count : 0)));
  const ticks = scores.length > MAX_BARS ? ticksOver(scores[0], scores[scores.length - 1]) : [];
  const ranges = range(Math.max(0, ticks.length - 1)).map((t): Bar => {
    const isInside = (score: number): boolean =>
      (t === 0 || score >= ticks[t]) && (t === ticks.length - 2 || score < ticks[t + 1]);
    return [
      `${number(ticks[t], 6)} to ${t === ticks.length - 2 ? "" : "under "}${number(ticks[t + 1], 6)}`,
      within(isInside),
    ];
  });
  const bars =
    ranges.length > 0
      ? ranges
      : scores.map((own): Bar => [`Score ${number(own, 4)}`, within((score) => score === own)]);
  return sense === "min" ? bars : bars.reverse();
}

export function Meter({ share }: { share: number }): VNode {
  return (
    <span class="meter">
      <i style={{ width: `${100 * Math.min(1, share || 0)}%` }} />
    </span>
  );
}

export function Bars({ title, bars }: { title: string; bars: readonly Bar[] }): VNode {
  const most = Math.max(...bars.map(([, count]) => count));
  return (
    <table class="bars">
      <caption>{title}</caption>
      <tbody>
        {bars.map(([label, count], b) => (
          <tr key={b}>
            <th scope="row">{label}</th>
            <td>
              <Meter share={count / most} />
            </td>
            <td>{number(count, 6)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const CANVAS = { width: 480, height: 300, margin: 22 };
const MAX_LABELLED = 12;

interface MapProps {
  chart: Chart;
  /** The points of each group's members. */
  groups: readonly (readonly (Point | undefined)[])[];
  lists: readonly { readonly name: string; readonly members: readonly string[] }[];
}

export function GroupMap({ chart: { axes, aspect, points }, groups, lists }: MapProps): VNode {
  const all = points.flat();
  const [xs, ys] = [0, 1].map((axis) => Float64Array.from(all, (point) => point[axis]).sort());
  const [spanX, spanY] = [xs, ys].map((own) => own[own.length - 1] - own[0] || 1);
  const [midX, midY] = [xs, ys].map((own) => (own[own.length - 1] + own[0]) / 2);
  const { width, height, margin } = CANVAS;
  const fits = [(width - 4 * margin) / spanX, (height - 2 * margin) / spanY];
  const [scaleX, scaleY] = aspect ? [aspect, 1].map((own) => own * Math.min(fits[0] / aspect, fits[1])) : fits;
  const place = ([x, y]: Point): Point => [width / 2 + (x - midX) * scaleX, height / 2 - (y - midY) * scaleY];
  const lines = groups.map((own) =>
    own
      .filter((point) => point !== undefined)
      .map(place)
      .join("L"),
  );
  return (
    <figure class="map">
      <svg role="img" aria-label={`The groups, by ${axes.join(" and ")}`} viewBox={`0 0 ${width} ${height}`}>
        <path d={lines.map((line) => line && `M${line}Z`).join("")} />
        {points.map((own, d) =>
          own.map((point, i) => {
            const [x, y] = place(point);
            return (
              <g key={`${d} ${i}`} class={`list-${d % 3}`} transform={`translate(${x} ${y})`}>
                <title>{lists[d].members[i]}</title>
                {d % 2 ? <rect x="-5.5" y="-5.5" width="11" height="11" rx="2" /> : <circle r="4.5" />}
                {own.length <= MAX_LABELLED && <text y="-9">{lists[d].members[i]}</text>}
              </g>
            );
          }),
        )}
      </svg>
      <figcaption class="legend">
        {lists.map(({ name }, d) => (
          <span key={d}>
            <i class={`mark list-${d % 3}`} /> {name}
          </span>
        ))}
        <span>
          {axes[0]} across, {axes[1]} up
        </span>
      </figcaption>
    </figure>
  );
}

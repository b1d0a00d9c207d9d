/** Numbers as the page writes them. */

export const NONE = "–";

const formats = new Map<number, Intl.NumberFormat>();

/** Whole numbers in full; others to `digits` significant digits. */
export function number(value: number | null | undefined, digits: number = 12): string {
  if (value === null || value === undefined) return NONE;
  const size = Math.abs(value);
  const isExtreme = size >= 1e16 || (size > 0 && size < 1e-6);
  const kept = Math.max(digits, Math.trunc(size).toString().length);
  if (!formats.has(kept))
    formats.set(kept, new Intl.NumberFormat("en", { maximumSignificantDigits: Math.min(21, kept) }));
  const text = isExtreme ? Number(value.toPrecision(digits)).toExponential() : formats.get(kept)?.format(value + 0);
  return (text ?? NONE).replace(/^-/, "−");
}

/** Never rounds to 0% or 100% a share that is not quite that. */
export function percent(share: number | null | undefined): string {
  if (share === null || share === undefined) return NONE;
  if (share > 0.9995 && share < 1) return ">99.9%";
  return `${number(100 * share, Math.abs(share) < 0.1 ? 2 : 3)}%`;
}

export function duration(seconds: number): string {
  if (seconds < 0.001) return "under 1 ms";
  if (seconds < 1) return `${number(1000 * seconds, 2)} ms`;
  if (seconds < 59.5) return `${number(seconds, 3)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min${whole % 60 ? ` ${whole % 60} s` : ""}`;
}

/** A count as a decimal where a short one is exact, and otherwise as its fraction. */
export function countText({ count, exact }: { count: number; exact?: string }): string {
  return exact && Number(count.toFixed(6)) !== count ? exact : number(count);
}

export const counted = (count: number, thing: string): string => `${number(count)} ${thing}${count === 1 ? "" : "s"}`;
export const range = (length: number, first: number = 0): number[] => Array.from({ length }, (_, i) => first + i);

/** Numbers as people are shown them, by the command and by the page. */

/** Enough to hide the noise of binary fractions: 0.1 + 0.2 shows as 0.3. */
const FULL_DIGITS = 12;

/** A fraction is cut to so many significant digits; the whole part never is. */
export function numeral(value: number | null, digits: number = FULL_DIGITS): string {
  if (value === null) return "none";
  if (Number.isInteger(value)) return String(value);
  return String(Number(value.toPrecision(Math.max(digits, Math.trunc(Math.abs(value)).toString().length))));
}

/** A numeral with commas between its thousands, and a true minus sign. */
export const typeset = (text: string): string =>
  text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ",")).replace(/^-/, "−");

/** Never rounds to none or to all, which would claim a proof. */
export function percent(share: number | null): string {
  if (share === null) return "unknown";
  if (share > 0 && share < 0.0001) return "under 0.01%";
  if (share < 1 && share > 0.9999) return "over 99.99%";
  return `${Number((100 * share).toFixed(2))}%`;
}

export function duration(seconds: number): string {
  const [amount, unit] = seconds < 1 ? [1000 * seconds, "ms"] : seconds < 120 ? [seconds, "s"] : [seconds / 60, "min"];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

/** A count itself where a short decimal is exact, and otherwise its fraction, such as 1/3. */
export function shownCount({ count, exact }: { readonly count: number; readonly exact?: string }): number | string {
  return exact && Number(count.toFixed(6)) !== count ? exact : count;
}

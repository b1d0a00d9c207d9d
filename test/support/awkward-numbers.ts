// Kinds of score that doubles handle badly. Each takes dice, settles its own scale, and gives a function that draws.

/** Scores a step or two from a few centres, or one long number rounded to several lengths. */
function nearTies(dice) {
  const least = dice.oneOf([0, 1, 1]);
  const centres = Array.from({ length: 1 + dice.below(3) }, () => least + 3 * dice.unit());
  if (dice.chance(0.35)) return () => Number(dice.oneOf(centres).toFixed(dice.oneOf([3, 5, 6, 7, 9, 13, 13])));
  const [places, digits] = [dice.below(8), dice.oneOf([14, 17])];
  const step = 10 ** -(dice.chance(0.4) ? 5 + dice.below(3) : 6 + dice.below(7));
  return () => {
    const steps = dice.chance(0.5) ? dice.below(5) - 2 : 4 * dice.unit() - 2;
    return Number((Number(dice.oneOf(centres).toFixed(places)) + step * steps).toPrecision(digits));
  };
}

function ordinary(dice) {
  return dice.oneOf([
    () => dice.below(3),
    () => dice.below(41) - 20,
    () => (dice.below(2001) - 500) / 100,
    () => dice.below(12) / 3,
    () => 3 * dice.unit() - 1,
  ]);
}

function offset(dice) {
  const base = dice.oneOf([1, -1]) * dice.oneOf([1e6, 1e9, 2 ** 32, 1e12, 1e15]);
  const small = dice.chance(0.25) ? nearTies(dice) : ordinary(dice);
  return () => base + small();
}

function largeWhole(dice) {
  const top = dice.oneOf([1e14, 2 ** 47, 2 ** 49, 1e15, 2 ** 51, 2 ** 52, 2 ** 53]);
  const factors = dice.oneOf([[1], [-1], [1, 1, 0], [1, -1], [1, 0, -1]]);
  return () => dice.oneOf(factors) * (top - dice.below(7)) + 0;
}

function tiny(dice) {
  const scale = dice.oneOf([1e-7, 1e-9, 1e-13, 1e-20, 1e-100, 1e-290]);
  const unscaled = dice.chance(0.4) ? nearTies(dice) : ordinary(dice);
  const share = dice.oneOf([1, 1, 0.7]);
  return () => unscaled() * (dice.chance(share) ? scale : 1);
}

export const NUMBERS = { nearTies, ordinary, offset, largeWhole, tiny };

const NEVER = [1e6, 1e7, 1e8, 999999999, 1e9, 9e10, 1e12, 1e15, 1e18, 1e32, 3.4028235e38, 1e100, 1e300, 1.79e308];

/**
 * Wraps `draw` so that it sometimes gives a huge score: mostly a bad one for `sign`, but also a good one, or both.
 * In some problems every draw that is marked `first` gives it, which forces it into the optimum.
 */
export function withNever(dice, sign, draw) {
  // Those up to 1e13 blur small differences without swamping them, which is the hardest to notice.
  const exponent = () => dice.oneOf([9, 10, 10, 6 + dice.below(7), 6 + dice.below(30)]);
  const size = () => (dice.chance(0.4) ? dice.oneOf(NEVER) : Number(`${1 + dice.below(9)}e${exponent()}`));
  const sizes = dice.chance(0.75) ? [size()] : [size(), size()];
  const directions = dice.oneOf([[sign], [sign], [sign], [-sign], [1, -1]]);
  const [share, forced] = [dice.oneOf([0.1, 0.25, 0.5, 0.75]), dice.chance(0.3)];
  return (first) => ((forced && first) || dice.chance(share) ? dice.oneOf(directions) * dice.oneOf(sizes) : draw());
}

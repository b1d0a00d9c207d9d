/**
 * The method of reduced matrices (Dwyer 1956, Sections I-III), as far as the finally reduced matrix, by linear forms
 * as on the 704.
 *
 * Of the s equations of condition, m = s - k + 1 are independent. The program keeps m linear forms of them, each of s
 * coefficients and an amount. A form either gives the count of one zero cell, or has no cell yet and is inconsistent
 * unless its amount is 0. Today the forms are the rows of a basis inverse, and a transformation is a dual simplex
 * pivot.
 *
 * Invariants: no reduced score is negative; every stored number is the true one times `unit`, the determinant of the
 * zero cells, so all are whole and every division is exact (Bareiss 1968).
 *
 * As in the report, every score is perturbed by a small random amount, so that superfluous zeros do not stall the
 * reduction. Here the perturbations are infinitely small: they have constants of their own and only break ties, so
 * they cost no digits and cannot change the optimum.
 *
 * It ends because a transformation never lowers the perturbed bounding set sum, and while even that stands still both
 * choices go to the lowest cell, which cannot cycle (Bland 1977).
 */
import { ACROSS, combine, output } from "./forms.ts";
import { INPUT, MATRIX } from "./matrix.ts";

export const REDUCED_MATRICES = `# THE METHOD OF REDUCED MATRICES, FOR ANY k
#
# Form i is the s + 1 words from form[i * width]: a coefficient for each member, then the amount.
# It gives the count of cell zero[i], or of none if that is -1. The constants follow, from form[last],
# and those of the perturbations from form[fine]. All are numerators over unit.

${ACROSS}
${MATRIX}
PROCEDURE consider                    # keep the cell in hand if it falls to zero before the best so far
  rate = sum
  row = last
  DO across
  reduced = score[c] * unit - sum
  IF reduced * slope > least * rate THEN RETURN
  IF reduced * slope < least * rate   # a clear lead: the test below cannot fail
    slope = 0
    slight = 1
  END
  row = fine
  DO across
  g = c * c + 1                       # the cell's perturbation is 7919 g modulo 9973, plus 1
  j = g * 7919 / 9973
  g = g * 7919 - j * 9973 + 1
  sum = g * unit - sum
  IF sum * slope < slight * rate
    least = reduced
    slight = sum
    slope = rate
    entering = c
  END
END

PROCEDURE search                      # the cell that first falls to zero as the chosen form is subtracted
  slope = 0                           # its coefficient in that form
  least = 1                           # its reduced score; slight is its reduced perturbation
  FOR c < cells
    row = chosen
    DO across
    IF sum > 0 THEN DO consider
    DO advance
  END
END

${combine("size")}

PROCEDURE transform                   # raise the constants, and bring the new zero into the forms
  rest = entering
  DO locate
  size = width
  FOR i < m
    row = i * width
    IF row = chosen
      zero[i] = entering
    ELSE
      DO across
      DO combine
    END
  END
  row = last
  size = s
  sum = -least
  DO combine
  row = fine
  sum = -slight
  DO combine
  unit = slope
  rest = 0
  DO locate
END

PROCEDURE choose                      # an inconsistent form, or else one with a negative count; -1 if none
  chosen = -1
  worst = 0
  FOR i < m
    row = i * width
    g = form[row + s]
    c = zero[i]
    IF c < 0
      IF g <> 0
        chosen = row
        RETURN
      END
    END
    IF g < 0
      IF slight = 0                   # perhaps no gain last time: go by the lowest cell
        g = c - cells
      END
      IF g < worst
        worst = g
        chosen = row
      END
    END
  END
END

PROCEDURE extremes                    # subtract each member's least reduced score, a dimension at a time
  row = last
  FOR i < k
    FOR j < s
      form[j] = WORD                  # the first form is not yet in use
    END
    FOR c < cells
      DO across
      g = score[c] - sum
      j = at[i]
      IF g < form[j] THEN form[j] = g
      DO advance
    END
    FOR j < s
      g = form[j]
      form[j] = 0
      IF g < WORD THEN form[last + j] = g
    END
  END
END

PROCEDURE equations                   # a form for each member but the first of each later dimension
  i = 0
  d = 1
  FOR j < s
    IF j = start[d]
      d = d + 1
    ELSE
      row = i * width
      form[row + j] = 1
      form[row + s] = frequency[j]
      zero[i] = -1
      i = i + 1
    END
  END
END
${INPUT}
${output("m", "i * width + s")}

DO input
width = s + 1
m = width - k
last = m * width
fine = last + s
size = fine + s
ARRAY form[size]
ARRAY zero[m]
FOR j < size
  form[j] = 0
END
DO extremes
DO equations
unit = 1
slight = 1
steps = 0
DO choose
WHILE chosen >= 0
  IF form[chosen + s] < 0             # turn the form so that subtracting it raises the bounding set sum
    FOR j < width
      form[chosen + j] = -form[chosen + j]
    END
  END
  DO search
  DO transform
  steps = steps + 1
  DO choose
END
DO output
`;

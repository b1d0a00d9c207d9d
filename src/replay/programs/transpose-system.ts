/**
 * The method of reduced matrices by the homogeneous transpose system, as on MIDAC and the 650 (Dwyer 1956, Section
 * III).
 *
 * Let Ax = b be the equations of condition on r independent zero cells. They have a solution just when every y with
 * A'y = 0 has y'b = 0. A'y = 0 has an equation for each zero and an unknown for each of the s members, and r is at most
 * m = s - k + 1, so it takes the s(s - k + 1) words of the 650's limit. In echelon form, each free unknown gives one y.
 * If y'b is positive, subtracting a multiple of y keeps every zero, makes a new one, and adds that multiple of y'b to
 * the bounding set sum.
 *
 * The report says no more of this method, so the rest is ours. When no y is inconsistent, the same words are used to
 * solve Ax = b. A zero with a negative count is struck out, which makes the system inconsistent again. Each system is
 * reduced afresh, since adding to an earlier reduction is a device that the report credits to the 704's program.
 *
 * Invariants, after the extreme transformations: no reduced score is negative. With the first r members of `order`, the
 * zeros make a square part of A whose determinant is `common` but for sign, and the other members' constants are 0; so
 * the constants are whole numbers over `common`. A struck zero leaves its member at order[r], where it is tried first,
 * so the next transformation restores this. No leading minor of that square is 0 when `counts` transposes it, so there
 * `echelon` exchanges nothing and row i gives the count of zero[i].
 *
 * It ends because r never falls from one transformation to the next and is at most m. While r stands still the steps
 * are dual simplex pivots, and after m * s steps both choices go to the lowest cell, which cannot cycle (Bland 1977).
 * Until then superfluous zeros are decided by the larger coefficient, which stalls far less. These rules stand in for
 * the report's perturbations, for which the drum has no room: the tables of 3 x 3 x 3 x 3 x 3 x 3 leave the program 900
 * words, and it takes them all.
 */
import { ACROSS, combine, output } from "./forms.ts";
import { ADVANCE, INPUT } from "./matrix.ts";

export const TRANSPOSE_SYSTEM = `# THE METHOD OF REDUCED MATRICES BY THE HOMOGENEOUS TRANSPOSE SYSTEM, FOR ANY k
#
# Equation i is the s words from form[i * s]. It belongs to cell zero[i], and is solved for member order[i].
# A solution y is needed only while there are fewer than m equations, so it takes the last row, from form[spare].
# The constants follow, from form[last], as numerators over common.

${ACROSS}
${ADVANCE}
PROCEDURE search                      # zero[r] = the cell that first falls to zero as y is subtracted
  slope = 0                           # its coefficient in y
  least = 1                           # its reduced score
  FOR c < cells
    row = spare
    DO across
    IF sum > 0
      g = sum
      row = last
      DO across
      sum = score[c] * common - sum
      IF sum + least = 0              # of two cells at zero already, the larger coefficient wins
        IF g > slope
          IF steps < last THEN least = 1
        END
      END
      IF sum * slope < least * g      # of other equals, the lowest cell stays
        least = sum
        slope = g
        zero[r] = c
      END
    END
    DO advance
  END
END

${combine("s")}

PROCEDURE turn                        # change the signs of the chosen row
  row = chosen
  sum = slope + unit
  DO combine
END

PROCEDURE exchange                    # order[i] and order[t] change places
  member = order[t]
  order[t] = order[i]
  order[i] = member
END

PROCEDURE echelon                     # leave each equation with unit for its own unknown, and 0 for the others'
  unit = 1
  FOR i < r
    chosen = i * s
    t = i
    WHILE form[chosen + order[t]] = 0
      t = t + 1
    END
    DO exchange
    slope = form[chosen + member]
    IF slope < 0
      DO turn
      slope = -slope
    END
    FOR t < r
      row = t * s
      sum = form[row + member]
      IF t <> i THEN DO combine
    END
    unit = slope
  END
END

PROCEDURE equations                   # for each zero: the unknowns of its members add up to 0
  FOR j < last
    form[j] = 0
  END
  FOR i < r
    rest = zero[i]
    row = i * s
    d = k                             # the members are found in line, which saves words over locate
    WHILE d > 0
      d = d - 1
      j = start[d]
      c = start[d + 1] - j
      g = rest / c
      form[row + j + rest - g * c] = 1
      rest = g
    END
  END
END

PROCEDURE solution                    # the y whose free unknowns are 0 but for order[t]; amount = y times the frequencies
  chosen = spare
  FOR j < s
    form[spare + j] = 0
  END
  member = order[t]
  form[spare + member] = unit
  amount = frequency[member] * unit
  FOR i < r
    g = -form[i * s + member]
    j = order[i]
    form[spare + j] = g
    amount = frequency[j] * g + amount
  END
END

PROCEDURE inconsistency               # a y that raises the bounding set sum; amount = 0 if there is none
  amount = 0
  IF r = m THEN RETURN
  DO equations
  DO echelon
  t = r
  WHILE t < s
    DO solution
    IF amount < 0 THEN DO turn
    IF amount <> 0 THEN RETURN
    t = t + 1
  END
END

PROCEDURE transform                   # raise the constants by y, and keep the new zero, to be solved for order[t]
  row = last
  sum = -least
  unit = common
  DO combine
  common = slope
  i = r
  DO exchange
  r = r + 1
END

PROCEDURE counts                      # solve the equations of condition; amount < 0 if a zero had to be struck out
  DO equations
  free = order[r]                     # this column takes the frequencies, and ends with the counts
  FOR c < r
    j = order[c]
    row = c * s
    FOR d < c                         # transpose: form follows order in storage, so order[s + j] is form[j]
      i = s + row + order[d]
      t = s + d * s + j
      DO exchange
    END
    form[row + free] = frequency[j]
  END
  DO echelon
  FOR i < r                           # the most negative count; of equals, the first
    g = form[i * s + free]
    IF g < 0
      IF steps >= last THEN g = zero[i] - cells   # perhaps going round: take the lowest cell
      IF g < amount
        amount = g
        t = i
      END
    END
  END
  IF amount < 0
    r = r - 1
    zero[t] = zero[r]
  END
END
${INPUT}
${output("r", "i * s + free")}

DO input
m = s - k + 1
last = m * s + s                      # for now the end of form, so that the constants are cleared too
ARRAY zero[m]
ARRAY order[s]
ARRAY form[last]
r = 0
DO equations
DO echelon
last = last - s
spare = last - s
common = 1
steps = 0
FOR t < s                             # the extreme transformations: while the rows stay empty, y is a single member
  order[t] = t
  IF r < m
    DO solution
    DO search
    IF least <> 0 THEN DO transform
  END
END
amount = 1
WHILE amount <> 0
  DO inconsistency
  IF amount = 0
    DO counts
  ELSE
    DO search
    DO transform
    steps = steps + 1
  END
END
DO output
`;

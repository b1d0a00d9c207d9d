/**
 * The procedures that both programs for reduced matrices share. They work on the array `form`, whose rows have a word
 * for each member and hold numerators over `unit`. The constants are the row that begins at `last`.
 */
import { RECORDS } from "./matrix.ts";

export const ACROSS = `PROCEDURE across                      # sum = the words of this row at the members of the cell in hand
  sum = 0
  FOR d < k
    sum = sum + form[row + at[d]]
  END
END`;

/** One row's step of whole-number elimination, over `width` words. The division is exact (Bareiss 1968). */
export const combine = (
  width: string,
): string => `PROCEDURE combine                     # take sum times the chosen form from this row, in the new unit
  IF sum = 0
    IF slope = unit THEN RETURN
  END
  FOR j < ${width}
    form[row + j] = (form[row + j] * slope - form[chosen + j] * sum) / unit
  END
END`;

/** Writes the answer. There are `zeros` zero cells, and `count` is the subscript in `form` of the count of zero[i]. */
export const output = (zeros: string, count: string): string => `PROCEDURE output
  WRITE ${RECORDS.denominator}, unit, steps
  sum = 0
  rest = 0
  FOR i < ${zeros}
    size = form[${count}]
    IF size > 0
      c = zero[i]
      WRITE ${RECORDS.group}, c, size
      least = score[c] * sense
      g = size * least / unit
      sum = sum + g
      rest = rest + size * least - g * unit
    END
  END
  FOR j < s
    WRITE ${RECORDS.constant}, j, form[last + j] * sense
  END
  WRITE ${RECORDS.total}, sum, rest
END`;

/**
 * The part of every program that reads a problem and finds its way about the supermatrix.
 *
 * The deck holds k; 1 to minimize or -1 to maximize; the k sizes; the frequencies of all s members, dimension by
 * dimension; and the scores, last dimension fastest.
 */

/** The first number of each line of output says what the other two are. */
export const RECORDS = {
  /** The common denominator of counts and constants, and the number of transformations. */
  denominator: 1,
  /** A cell, and its count. */
  group: 2,
  /** A member, and its constant. */
  constant: 3,
  /** The unit of the deviates is one part in the first; the second is 1 if the means were rounded. */
  scale: 4,
  /** The total: a whole part, and a numerator over the common denominator. Always the last line. */
  total: 5,
} as const;

export const ADVANCE = `
# Members are numbered through all dimensions: those of dimension d begin at start[d].
# Cells are numbered by their subscripts, read as digits. at[d] is a member of the cell in hand.

PROCEDURE advance                     # at = the next cell; after the last, the first
  d = k
  WHILE d > 0
    d = d - 1
    j = at[d] + 1
    at[d] = j
    IF j < start[d + 1] THEN RETURN
    at[d] = start[d]
  END
END
`;

export const MATRIX = `${ADVANCE}
PROCEDURE locate                      # at = the cell numbered rest
  d = k
  WHILE d > 0
    d = d - 1
    j = start[d]
    size = start[d + 1] - j
    g = rest / size
    at[d] = j + rest - g * size
    rest = g
  END
END
`;

export const INPUT = `
PROCEDURE input                       # a maximum is found as the minimum of the negated scores
  READ k
  READ sense
  ARRAY at[k]
  ARRAY start[k + 1]
  s = 0
  cells = 1
  FOR d < k
    start[d] = s
    at[d] = s
    READ size
    s = s + size
    cells = cells * size
  END
  start[k] = s
  ARRAY frequency[s]
  ARRAY score[cells]
  FOR j < s
    READ frequency[j]
  END
  FOR c < cells
    READ g
    score[c] = g * sense
  END
END
`;

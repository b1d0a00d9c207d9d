/**
 * The approximate solution by deviates (Dwyer 1956, Sections II and VI).
 *
 * A cell's deviate is its score less the weighted mean of each of its members; the grand mean, which would be added
 * back to every cell alike, is left out. Groups are then formed at the best available deviate, ties going to the
 * lowest cell. Every round uses up a member, so there are fewer than s rounds.
 *
 * Means are kept in whole parts of 1 / scale. When a word has room for N^(k-1) such parts they are exact; otherwise
 * each cell's share of a mean is short by less than k - 1 parts.
 */
import { INPUT, MATRIX, RECORDS } from "./matrix.ts";

export const DEVIATES = `# THE APPROXIMATE SOLUTION BY DEVIATES, FOR ANY k
${MATRIX}
PROCEDURE weigh                       # the weighted mean of every member
  FOR j < s
    mean[j] = 0
  END
  FOR c < cells
    FOR i < k
      g = score[c] * scale
      FOR d < k
        IF d <> i THEN g = frequency[at[d]] * g / n
      END
      j = at[i]
      mean[j] = mean[j] + g
    END
    DO advance
  END
END

PROCEDURE across                      # sum = the means of the cell in hand
  sum = 0
  FOR d < k
    sum = sum + mean[at[d]]
  END
END

PROCEDURE available                   # room = how many groups the cell numbered rest can still take
  DO locate
  room = n
  FOR d < k
    g = frequency[at[d]]
    IF g < room THEN room = g
  END
END

PROCEDURE search                      # the least available deviate; a cell found unavailable is struck out
  least = WORD
  FOR c < cells
    IF score[c] < least
      rest = c
      DO available
      IF room = 0
        score[c] = WORD
      ELSE
        least = score[c]
        chosen = c
      END
    END
  END
END

PROCEDURE measure                     # n, and the finest scale at which a deviate fits in a word
  n = 0
  size = start[1]
  FOR j < size
    n = n + frequency[j]
  END
  largest = 1
  FOR c < cells
    g = score[c]
    IF g < 0 THEN g = -g
    IF g > largest THEN largest = g
  END
  g = k * largest + largest + 1
  room = WORD / g
  scale = 1
  rounded = 0
  size = k - 1
  FOR d < size
    IF scale * n > room
      scale = room
      rounded = 1
      RETURN
    END
    scale = scale * n
  END
END
${INPUT}
DO input
ARRAY mean[s]
DO measure
WRITE ${RECORDS.scale}, scale, rounded
DO weigh
FOR c < cells                         # the deviates take the place of the scores
  DO across
  score[c] = score[c] * scale - sum
  DO advance
END
total = 0
WHILE n > 0
  DO search
  rest = chosen
  DO available
  WRITE ${RECORDS.group}, chosen, room
  FOR d < k
    j = at[d]
    frequency[j] = frequency[j] - room
  END
  n = n - room
  DO across
  g = (least + sum) / scale           # the score again
  total = total + g * room
END
WRITE ${RECORDS.total}, total * sense, 0
`;

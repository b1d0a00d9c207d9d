/**
 * The 704's fetch and execute cycle.
 *
 * The table in operations.ts defines every instruction. A call through it costs several times what a load or an add
 * does, so the plain cases of the commonest instructions are written out again in the loop, which is therefore one long
 * function. Anything unusual (an overflow, trapping mode) falls through to the table, and a test holds the two equal.
 */
import type { Ibm704 } from "./machine.ts";
import { BY_CODE } from "./operations.ts";

/** Declared here, not imported, so that the engine can treat them as literals. */
const SIGN = 2 ** 35;
const [CLA, ADD, SUB, STO, LDQ, STQ, LXA] = [0o0500, 0o0400, 0o0402, 0o0601, 0o0560, 0o4600, 0o0534];
const [TRA, TZE, TNZ, TPL, TMI, TOV] = [0o0020, 0o0100, 0o4100, 0o0120, 0o4120, 0o0140];
const PLAIN_CYCLES = 2;

/** Executes the instruction at `m.location` by the table. */
export function executeByTable(m: Ibm704): void {
  const word = m.core[m.location];
  const left = (word * 2 ** -18) | 0;
  const operation = BY_CODE[left >> 6];
  m.current = m.location;
  m.location = (m.current + 1) & m.mask;
  m.tag = (word >> 15) & 7;
  m.decrement = left & m.mask;
  m.clock += operation.cycles;
  operation.execute(m, ((word & m.mask) - (operation.indexed ? m.indexes[m.tag] : 0)) & m.mask);
}

/** Executes `count` instructions, or fewer if the machine stops, and returns how many. */
export function execute(m: Ibm704, count: number): number {
  const { core, indexes, mask } = m;
  let done = 0;
  for (; done < count && m.stop === null; done++) {
    const word = core[m.location];
    const code = m.trapping ? -1 : (word * 2 ** -24) | 0;
    const right = word & 0o777777;
    const y = (right - indexes[right >> 15]) & mask;
    const operand = core[y];
    let next = m.location + 1;

    if (code === CLA) {
      m.acNegative = operand >= SIGN;
      m.ac = operand >= SIGN ? operand - SIGN : operand;
    } else if ((code === ADD || code === SUB) && m.ac + (operand >= SIGN ? operand - SIGN : operand) < SIGN) {
      const value = operand >= SIGN ? SIGN - operand : operand;
      const sum = (m.acNegative ? -m.ac : m.ac) + (code === ADD ? value : -value);
      if (sum !== 0) m.acNegative = sum < 0;
      m.ac = Math.abs(sum);
    } else if (code === STO && m.ac < SIGN) core[y] = m.acNegative ? m.ac + SIGN : m.ac;
    else if (code === LXA) m.setIndex(core[right & mask] & mask, right >> 15);
    else if (code === TRA) next = y;
    else if (code === TZE || code === TNZ) next = (m.ac === 0) === (code === TZE) ? y : next;
    else if (code === TMI || code === TPL) next = m.acNegative === (code === TMI) ? y : next;
    else if (code === LDQ) m.mq = operand;
    else if (code === STQ) core[y] = m.mq;
    else if (code !== TOV || m.acOverflow) {
      executeByTable(m);
      continue;
    }
    m.location = next & mask;
    m.clock += PLAIN_CYCLES;
  }
  return done;
}

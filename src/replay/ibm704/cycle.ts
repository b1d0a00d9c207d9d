/**
 * The 704's fetch and execute cycle.
 *
 * The table in operations.ts defines every instruction. A call through it costs several times what a load or an add
 * does, so the plain cases of the commonest instructions are written out again in a loop that keeps its registers in
 * local variables. Anything unusual (an overflow, trapping mode) goes to the table, and a test holds the two equal.
 */
import type { Ibm704 } from "./machine.ts";
import { BY_CODE } from "./operations.ts";
import { SIGN } from "./words.ts";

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

/** Executes plain instructions, up to `count` of them or the first that is not, and returns how many. */
function executePlain(m: Ibm704, count: number): number {
  const { core, indexes, mask } = m;
  let { location, ac, acNegative } = m;
  let done = 0;
  for (; done < count; done++) {
    const word = core[location];
    const code = (word * 2 ** -24) | 0;
    const right = word & 0o777777;
    const y = (right - indexes[right >> 15]) & mask;
    let taken = false;
    if (code === CLA) {
      acNegative = core[y] >= SIGN;
      ac = acNegative ? core[y] - SIGN : core[y];
    } else if (code === ADD || code === SUB) {
      const value = core[y] >= SIGN ? SIGN - core[y] : core[y];
      if (ac + Math.abs(value) >= SIGN) break;
      const sum: number = (acNegative ? -ac : ac) + (code === ADD ? value : -value);
      if (sum !== 0) acNegative = sum < 0;
      ac = Math.abs(sum);
    } else if (code === TZE || code === TNZ) taken = (ac === 0) === (code === TZE);
    else if (code === TMI || code === TPL) taken = acNegative === (code === TMI);
    else if (code === STO && ac < SIGN) core[y] = acNegative ? ac + SIGN : ac;
    else if (code === LXA) m.setIndex(core[right & mask] & mask, right >> 15);
    else if (code === TRA) taken = true;
    else if (code === LDQ) m.mq = core[y];
    else if (code === STQ) core[y] = m.mq;
    else if (code !== TOV || m.acOverflow) break;
    location = taken ? y : (location + 1) & mask;
  }
  m.location = location;
  m.setAc(ac, acNegative);
  m.clock += PLAIN_CYCLES * done;
  return done;
}

/** Executes `count` instructions, or fewer if the machine stops, and returns how many. */
export function execute(m: Ibm704, count: number): number {
  let done = 0;
  while (done < count && m.stop === null) {
    if (!m.trapping) done += executePlain(m, count - done);
    if (done === count) break;
    executeByTable(m);
    done++;
  }
  return done;
}

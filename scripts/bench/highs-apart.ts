/** Runs HiGHS in a process of its own, for so many seconds, on the problem serialised on standard input. */
import { buffer } from "node:stream/consumers";
import { deserialize } from "node:v8";
import { runHighs } from "../../test/support/highs.ts";

const problem = deserialize(await buffer(process.stdin));
console.log(JSON.stringify(runHighs(problem, { time_limit: Number(process.argv[2]) })));

// What a user of the package might write, for any host. scripts/check-package.ts runs it in each.
import { InputError, readProblem, solve, verify } from "muster";
import { Client } from "muster/client";

export async function use() {
  const table = "Nurse,Early,Late\nN1,9,4\nN2,8,6\n";
  const { problem } = readProblem({ bytes: new TextEncoder().encode(table) }, { sense: "max" });
  const answer = solve(problem);
  const crews = solve({
    sense: "max",
    scores: [
      [
        [9, 4],
        [3, null],
      ],
      [
        [2, 6],
        [5, 8],
      ],
    ],
  });
  const client = new Client({ url: "http://127.0.0.1", fetch: async () => Response.json({ status: "ok" }) });
  let refused = false;
  try {
    solve({ sense: "min", scores: [[1, 2], [3]] });
  } catch (error) {
    refused = error instanceof InputError;
  }
  return {
    totals: [answer.total, crews.total],
    proved: verify({ problem, answer }).optimal,
    refused,
    health: (await client.health()).status,
  };
}

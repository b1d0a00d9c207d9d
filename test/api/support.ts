import { env } from "cloudflare:workers";
import { expect, onTestFinished, vi } from "vitest";
import { app } from "../../src/api/app.ts";
import { errorSchema } from "../../src/jobs/errors.ts";

export const ORIGIN = "http://muster.test";

/** A request to the service as `npm start` runs it. `vars` replace its settings; `json` is a body to be written as JSON. */
export function send(method, path, { json, body, headers, vars } = {}) {
  const init =
    json === undefined
      ? { method, body, headers }
      : {
          method,
          body: JSON.stringify(json, typedAsPlain),
          headers: { "Content-Type": "application/json", ...headers },
        };
  const request = new Request(ORIGIN + path, init);
  // The network adds this to any body but a stream.
  const length = init.body?.byteLength;
  if (length !== undefined && !request.headers.has("Content-Length")) request.headers.set("Content-Length", length);
  return app.fetch(request, { ...env, ACCESS: "local", API_KEYS: "", ...vars });
}

const typedAsPlain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);

/** The JSON of a request that must succeed. */
export async function ok(method, path, options) {
  const response = await send(method, path, options);
  if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.status === 204 ? undefined : response.json();
}

/** The error of a request that must fail, after checking that it has the one shape of errors. */
export async function refusal(method, path, options) {
  const response = await send(method, path, options);
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  const error = errorSchema.strict().parse(await response.json());
  expect(error.status).toBe(response.status);
  return error;
}

/** Until the test ends, the clock is the worst that Cloudflare's may be: it reads only the time that a timer was set for. */
export function useTimerClock() {
  let now = Date.now();
  const wait = scheduler.wait.bind(scheduler);
  const spies = [
    vi.spyOn(Date, "now").mockImplementation(() => now),
    vi.spyOn(performance, "now").mockImplementation(() => now),
    vi.spyOn(scheduler, "wait").mockImplementation(async (ms) => {
      const due = now + ms;
      await wait(ms);
      now = Math.max(now, due);
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
}

export function formOf(parts) {
  const form = new FormData();
  for (const [name, value, fileName] of parts) {
    if (fileName) form.append(name, new File([value], fileName));
    else form.append(name, value);
  }
  return form;
}

/** A body of no declared length, made as it is read. `pulled.count` is the number of chunks that were. */
export function streamOf(chunks, pulled = { count: 0 }) {
  const iterator = chunks[Symbol.iterator]();
  return new ReadableStream({
    pull(controller) {
      const { done, value } = iterator.next();
      if (done) return controller.close();
      pulled.count++;
      controller.enqueue(value);
    },
  });
}

export function* endless(chunk) {
  for (;;) yield chunk;
}

export const CREWS = {
  sense: "max",
  dimensions: [
    { name: "pilot", members: ["P1", "P2"] },
    { name: "navigator", members: ["N1", "N2"] },
    { name: "gunner", members: ["G1", "G2"] },
  ],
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
};

export const SHIFTS_CSV = "Nurse,Early,Late\nAda,4,1\nBo,2,7\n";

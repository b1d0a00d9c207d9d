import { once } from "node:events";
import { createServer, request as forward, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

/** Returns true if it has dealt with the request itself. */
type Meddler = (request: IncomingMessage, response: ServerResponse) => boolean;

/** Stands between a client and a server on loopback, until the test ends. `calls` lists those that were answered. */
export async function startRelay(target: string, meddle: Meddler = () => false) {
  const calls: string[] = [];
  const server = createServer((request, response) => {
    if (meddle(request, response)) return;
    const { method, headers, url } = request;
    const onward = forward(target + url, { method, headers, agent: false }, (reply) => {
      calls.push(`${method} ${url?.replace(/jobs\/[^/?]+/, "jobs/ID")}`);
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    request.pipe(onward).on("error", () => response.destroy());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, calls };
}

/** Runs the real Worker on workerd, with the settings of wrangler.toml, for scripts and tests that speak HTTP to it. */
import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { convertV4MiniflareOptions, Miniflare, type V4ModuleDefinition } from "miniflare";
import { unstable_getMiniflareWorkerOptions as readWorkerOptions } from "wrangler";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface ServerOptions {
  /** A free one when absent. */
  readonly port?: number;
  /** Variables and secrets, over those of wrangler.toml. ACCESS is "local" unless set here. */
  readonly vars?: Readonly<Record<string, string>>;
  /** A folder in which jobs outlive the server. Without one, they are deleted when it stops. */
  readonly persist?: string;
  /** Opens the V8 inspector. */
  readonly inspect?: boolean;
  /** Code to run in the isolate before the Worker's own. */
  readonly prelude?: string;
  /** Serves the page too, which puts a router in front of the Worker. */
  readonly page?: boolean;
  /** Takes the line that the service logs for each request and turn. Without it, those are dropped. */
  readonly onLog?: (line: Record<string, unknown>) => void;
}

export interface Server {
  /** Without a final slash. */
  readonly url: string;
  readonly inspectorUrl?: string;
  stop(): Promise<void>;
}

/** Like `wrangler dev`, reads a body that the Worker refused unread: otherwise the client would see only a broken pipe. */
const drainingEntry = (entry: string): string => `
  import worker from ${JSON.stringify(entry)};
  export * from ${JSON.stringify(entry)};
  export default {
    async fetch(request, env, context) {
      const response = await worker.fetch(request, env, context);
      if (request.body && !request.bodyUsed) for await (const _ of request.body);
      return response;
    },
  };`;

/** The Worker as one module, followed by the WebAssembly that it imports. */
async function bundle(entry: string, prelude: string): Promise<V4ModuleDefinition[]> {
  const kernels = new Map<string, string>();
  const keepWasmApart: Plugin = {
    name: "wasm",
    setup: (bundler) =>
      bundler.onResolve({ filter: /\.wasm$/ }, ({ path, resolveDir }) => {
        kernels.set(basename(path), join(resolveDir, path));
        return { path: `./${basename(path)}`, external: true };
      }),
  };
  const { outputFiles } = await build({
    stdin: { contents: drainingEntry(entry), resolveDir: ROOT },
    banner: { js: prelude },
    bundle: true,
    write: false,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker", "browser"],
    external: ["cloudflare:*"],
    plugins: [keepWasmApart],
  });
  const modules: V4ModuleDefinition[] = [
    { type: "ESModule", path: join(ROOT, "worker.js"), contents: outputFiles[0].text },
  ];
  for (const [name, path] of kernels) {
    modules.push({ type: "CompiledWasm", path: join(ROOT, name), contents: await readFile(path) });
  }
  return modules;
}

/** Listens on loopback only, and the Worker can call nothing outside. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { port = 0, vars, persist, inspect, prelude = "", page, onLog } = options;
  const { workerOptions, main = "" } = readWorkerOptions(join(ROOT, "wrangler.toml"));
  const { modulesRules: _, bindings, assets, ...settings } = workerOptions;
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...settings,
      ...(page && { assets }),
      name: "muster",
      modules: await bundle(main, prelude),
      modulesRoot: ROOT,
      bindings: { ...(bindings as object), API_KEYS: "", ACCESS: "local", ...vars },
      outboundService: () => new Response("Outbound calls are off.", { status: 403 }),
      host: "127.0.0.1",
      port,
      cf: false,
      logRequests: false,
      handleStructuredLogs({ message }) {
        if (message.startsWith('{"event":')) onLog?.(JSON.parse(message));
        else console.error(message);
      },
      resourcePersistencePath: persist,
      inspectorPort: inspect ? 0 : undefined,
    }),
  );
  const { origin } = await miniflare.ready;
  const inspectorUrl = inspect ? `${(await miniflare.getInspectorURL()).origin}/core:user:muster` : undefined;
  return { url: origin, inspectorUrl, stop: () => miniflare.dispose() };
}

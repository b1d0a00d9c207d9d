import { env, exports } from "cloudflare:workers";
import { describe, expect, it, vi } from "vitest";
import { ROUTES } from "../../src/api/app.ts";
import { LIMITS, limitsSchema } from "../../src/api/limits.ts";
import settings from "../../wrangler.toml?raw";
import { CREWS, ORIGIN, ok, refusal, send } from "./support.ts";

const solve = (vars, headers) => send("POST", "/v1/solve", { json: CREWS, vars, headers });
const bearer = (key) => ({ Authorization: `Bearer ${key}` });
const KEYS = { ACCESS: "keys", API_KEYS: "first-key, second-key" };

describe("access", () => {
  it("as deployed, no route works for a stranger, however local the request claims to be", async () => {
    const headers = {
      Host: "localhost",
      "CF-Connecting-IP": "127.0.0.1",
      "X-Forwarded-For": "127.0.0.1",
      ...bearer(""),
    };
    const served = [];
    for (const { method, path } of ROUTES) {
      const url = `http://localhost${path.replace("{id}", "0".repeat(32))}?ACCESS=local`;
      const response = await exports.default.fetch(url, { method: method.toUpperCase(), headers });
      if (response.status !== 401) served.push(path);
    }
    expect(served.sort()).toEqual(["/v1/health", "/v1/limits", "/v1/replay/cases"]);
  });

  it.each([
    [KEYS, bearer("first-key"), 200],
    [KEYS, bearer("second-key"), 200],
    [KEYS, {}, 401],
    [KEYS, bearer("first-ke"), 401],
    [KEYS, bearer(""), 401],
    [KEYS, bearer(KEYS.API_KEYS), 401],
    [{ ...KEYS, ACCESS: "public" }, {}, 200],
    [{ ...KEYS, ACCESS: "public" }, bearer("wrong"), 401],
    [{ ACCESS: "true" }, {}, 401],
    [{ ACCESS: undefined }, {}, 401],
  ])("with %j, %j gets %d", async (vars, headers, status) => {
    const response = await solve(vars, headers);
    expect([response.status, response.headers.has("WWW-Authenticate")]).toEqual([status, status === 401]);
  });

  it("compares a key with every known one, in constant time", async () => {
    const compare = vi.spyOn(crypto.subtle, "timingSafeEqual");
    await solve(KEYS, bearer("first-key"));
    expect(compare.mock.results.map(({ value }) => value)).toEqual([true, false]);
    compare.mockRestore();
  });

  it("limits the rate by key, or by address without a valid one, and never locally", async () => {
    const counts = new Map();
    const limit = async ({ key }) => ({ success: counts.set(key, (counts.get(key) ?? 0) + 1).get(key) <= 1 });
    const vars = { ...KEYS, RATE_LIMITER: { limit } };
    const from = (address) => ({ "CF-Connecting-IP": address, ...bearer("guess") });
    const statuses = [];
    for (const headers of [
      bearer("first-key"),
      bearer("first-key"),
      bearer("second-key"),
      from("a"),
      from("a"),
      from("b"),
    ]) {
      statuses.push((await solve(vars, headers)).status);
    }
    expect(statuses).toEqual([200, 429, 200, 401, 429, 401]);
    expect([...counts.keys()].join()).not.toContain("first-key");
    expect((await solve(vars, bearer("first-key"))).headers.get("Retry-After")).toBe("60");
    expect((await solve({ ...vars, ACCESS: "local" }, bearer("first-key"))).status).toBe(200);
  });

  it("refuses a short key, configured or not, unless the least length is lifted or the server is local", async () => {
    const vars = { ACCESS: "keys", API_KEYS: "k first-key" };
    const [listed, unlisted] = await Promise.all(
      ["k", "j"].map((key) => refusal("POST", "/v1/solve", { json: CREWS, vars, headers: bearer(key) })),
    );
    expect(listed).toMatchObject({ status: 401, detail: expect.stringMatching(/at least 8 .*MIN_KEY_LENGTH/) });
    expect(unlisted).toEqual(listed);
    for (const lifted of [{ MIN_KEY_LENGTH: undefined }, { MIN_KEY_LENGTH: "1" }, { ACCESS: "local" }]) {
      expect((await solve({ ...vars, ...lifted }, bearer("k"))).status).toBe(200);
    }
  });

  describe("wrong keys", () => {
    const { wrongKeysPerMinute } = LIMITS.request;
    const statusOf = async (address, key, vars = { GUESS_LIMITER: undefined }) =>
      (await solve({ ...KEYS, ...vars }, { "CF-Connecting-IP": address, ...bearer(key) })).status;

    it("shut out their network for a minute, so that the right one does not stand out", async () => {
      for (let i = 0; i <= wrongKeysPerMinute; i++)
        expect(await statusOf(`2001:db8::${i}`, `wrong-key-${i}`)).toBe(401);
      const near = "2001:db8:0:0:1:2:3:4";
      expect([await statusOf(near, "wrong-key"), await statusOf(near, "first-key")]).toEqual([429, 429]);
      expect(await statusOf("2001:db8:0:1::1", "first-key")).toBe(200);
      const later = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_001);
      expect(await statusOf(near, "first-key")).toBe(200);
      later.mockRestore();
    });

    it("count in other isolates too", async () => {
      const vars = { GUESS_LIMITER: { limit: async () => ({ success: false }) } };
      const statuses = [];
      for (const key of ["first-key", "wrong-key", "first-key"]) statuses.push(await statusOf("192.0.2.1", key, vars));
      expect(statuses).toEqual([200, 401, 429]);
    });

    it("shut out nobody when one is merely repeated", async () => {
      for (let i = 0; i < 3 * wrongKeysPerMinute; i++) await statusOf("192.0.2.2", "withdrawn-key", {});
      expect(await statusOf("192.0.2.2", "first-key", {})).toBe(200);
    });
  });

  it("has the rate-limit binding that /v1/limits describes", async () => {
    expect(await env.RATE_LIMITER.limit({ key: "test" })).toEqual({ success: true });
    for (const limit of [LIMITS.request.perMinute, LIMITS.request.wrongKeysPerMinute]) {
      expect(settings).toContain(`{ limit = ${limit}, period = 60 }`);
    }
    const deployed = limitsSchema.strict().parse(await ok("GET", "/v1/limits", { vars: KEYS }));
    expect(deployed).toEqual({ keyRequired: true, ...LIMITS });
    expect(await ok("GET", "/v1/limits")).toMatchObject({ keyRequired: false, request: { perMinute: null } });
  });
});

describe("pages of other sites", () => {
  const Origin = "https://app.example";
  const vars = { ...KEYS, CORS_ORIGINS: `https://other.example ${Origin}` };

  it("are refused unless listed, while the service's own page is not", async () => {
    expect((await refusal("POST", "/v1/solve", { json: CREWS, headers: { Origin } })).code).toBe("forbidden_origin");
    expect((await solve({}, { Origin: ORIGIN })).status).toBe(200);
  });

  it("when listed, pass a preflight without a key, and can read errors", async () => {
    const headers = { Origin, "Access-Control-Request-Method": "PUT" };
    const preflight = await send("OPTIONS", "/v1/jobs/x/scores", { vars, headers });
    expect(preflight.status).toBe(204);
    expect(preflight.headers.get("Access-Control-Allow-Headers")).toContain("Authorization");
    const refused = await solve(vars, { Origin });
    expect([refused.status, refused.headers.get("Access-Control-Allow-Origin")]).toEqual([401, Origin]);
  });
});

describe("errors", () => {
  it("cover unknown routes and methods", async () => {
    expect((await refusal("GET", "/v1/<script>")).code).toBe("not_found");
    expect((await refusal("GET", "/v1/solve")).code).toBe("method_not_allowed");
    const { headers } = await send("POST", "/v1/jobs/x/scores");
    expect([headers.get("Allow"), headers.get("X-Content-Type-Options")]).toEqual(["PUT, PATCH", "nosniff"]);
  });

  it("log a fault of ours, and tell the caller nothing of it", async () => {
    const log = vi.spyOn(console, "error").mockImplementation(() => {});
    const fault = new Error("secret");
    const vars = { ACCESS: "public", RATE_LIMITER: { limit: () => Promise.reject(fault) } };
    const error = await refusal("POST", "/v1/solve", { json: CREWS, vars });
    expect([error.status, /secret|\.ts/.test(JSON.stringify(error)), log.mock.calls]).toEqual([500, false, [[fault]]]);
    log.mockRestore();
  });
});

describe("the OpenAPI document", () => {
  it("describes every route, with no reference left dangling", async () => {
    const document = await ok("GET", "/openapi.json", { vars: KEYS });
    const operations = Object.values(document.paths).flatMap(Object.values);
    expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(ROUTES.length);
    const referred = Array.from(JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g), ([, uri]) => uri);
    const defined = Object.keys(document.components.schemas).map((name) => `#/components/schemas/${name}`);
    expect(new Set(referred)).toEqual(new Set(defined));
    for (const { parameters } of operations)
      expect(new Set(parameters.map(({ name }) => name)).size).toBe(parameters.length);
  });

  it("follows the validating schemas", async () => {
    const { paths, components } = await ok("GET", "/openapi.json");
    expect(components.schemas.Problem).toMatchObject({
      required: ["sense"],
      additionalProperties: false,
      properties: { sense: { enum: ["min", "max"] }, scores: { type: "array" } },
    });
    const type = paths["/v1/jobs/{id}/scores"].put.parameters.find(({ name }) => name === "type");
    expect(type).toMatchObject({ in: "query", required: true, schema: { enum: expect.arrayContaining(["int32"]) } });
  });
});

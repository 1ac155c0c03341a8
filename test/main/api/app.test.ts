import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openBackend } from "../../../main/api/app.ts";
import { serveOnLoopback } from "../../../main/cli/loopback-server.ts";
import { followEvents } from "../../../shared/contract/api/client.ts";
import { LARGEST_REQUEST_BYTES } from "../../../shared/contract/api/fields.ts";
import { KALMAN, startBackend, until } from "../../support/backend.ts";
import { scratchFolder } from "../../support/folders.ts";

/** `fetch` will not set a Host. */
async function startServer() {
  const folder = scratchFolder();
  const backend = await openBackend({ library: join(folder, "library"), config: join(folder, "config") });
  const server = await serveOnLoopback(backend);
  onTestFinished(() => server.close().then(backend.close));
  const { port, host, searchParams } = new URL(server.url);
  const call = (path, headers = {}, method = "GET") =>
    new Promise((done, fail) => {
      const options = { host: "127.0.0.1", port, path, method, headers, agent: false };
      request(options, (response) => done(response.resume()))
        .on("error", fail)
        .end();
    });
  const status = async (...args) => (await call(...args)).statusCode;
  return { port, host, token: searchParams.get("token"), call, status };
}

test("the server answers only to its token or cookie, at its own Host, from its own Origin", async () => {
  const { port, host, token, call, status } = await startServer();
  for (const path of [
    "/",
    "/api/workspace",
    "/api/events",
    "/nothing",
    "/?token=",
    `/?token=${"0".repeat(64)}`,
  ])
    expect(await status(path), path).toBe(401);
  expect(await status("/api/jobs/cancel", {}, "POST")).toBe(401);

  const { statusCode, headers } = await call(`/api/workspace?token=${token}`);
  expect(statusCode).toBe(200);
  expect(headers["set-cookie"]).toEqual([`runout-${port}=${token}; Path=/; HttpOnly; SameSite=Strict`]);
  expect(headers["content-security-policy"]).toContain("default-src 'none'");

  const Cookie = `other=1; runout-${port}=${token}`;
  const Authorization = `Bearer ${token}`;
  const cases = [
    [{ Cookie }, 200],
    [{ Authorization }, 200],
    [{ Cookie, Origin: `http://${host}`, "Sec-Fetch-Site": "same-origin" }, 200],
    [{ Cookie, Host: `localhost:${port}` }, 200],
    [{ Cookie: `runout-1=${token}` }, 401],
    [{ Cookie: `runout-${port}=é${token.slice(1)}` }, 401],
    [{ Cookie, "Sec-Fetch-Site": "same-site" }, 401],
    [{ Authorization, Host: `example.test:${port}` }, 403],
    [{ Authorization, Host: `127.0.0.1.example.test:${port}` }, 403],
    [{ Authorization, Origin: "http://example.test" }, 403],
    [{ Authorization, Origin: "http://127.0.0.1:1" }, 403],
    [{ Authorization, Origin: "null" }, 403],
  ];
  for (const [given, wanted] of cases)
    expect(await status("/api/workspace", given), JSON.stringify(given)).toBe(wanted);
  expect(await status("/..%2f..%2fpackage.json", { Cookie })).toBe(404);
  await expect(serveOnLoopback({}, Number(port))).rejects.toThrow(`port ${port} is in use`);
});

test("a body that states no length is read, as from `curl -X POST` or a stream", async () => {
  const { port, token } = await startServer();
  async function post(path, pieces) {
    const sent = request({
      host: "127.0.0.1",
      port,
      path: `/api${path}?token=${token}`,
      method: "POST",
      agent: false,
    });
    if (pieces.length === 0)
      for (const name of ["Content-Length", "Transfer-Encoding"]) sent.removeHeader(name);
    for (const piece of pieces) sent.write(piece);
    const [response] = await once(sent.end(), "response");
    return response.resume().statusCode;
  }
  expect(await post("/jobs/clear", [])).toBe(200);
  expect(await post("/collections", ['{"name":', '"Jazz"}'])).toBe(200);
  expect(await post("/collections", ['{"name":', '"Jazz"}'])).toBe(409);
});

test("a wrong or oversized request gets its status and a reason", async () => {
  const { send } = await startBackend();
  const post = (body) => ["/api/collections", { method: "POST", body }];
  const cases = [
    [post("{"), 400, /must be a JSON object/],
    [post("[]"), 400, /must be a JSON object/],
    [post('{"name":" "}'), 400, /^name: /],
    [post('{"name":"a","colour":1}'), 400, /colour/],
    [post(`{"name":"${"a".repeat(LARGEST_REQUEST_BYTES)}"}`), 413, /limit of 16 MB/],
    [["/api/recordings?limit=1001"], 400, /^limit: /],
    [["/api/recordings?sort=id;--"], 400, /^sort: /],
    [["/api/recordings/one"], 400, /^id: /],
    [["/api/recordings/7"], 404, /no recording 7/],
    [["/api/nothing"], 404, /nothing at GET/],
  ];
  for (const [call, status, message] of cases) {
    const response = await send(...call);
    expect([response.status, (await response.json()).message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
  }
});

test("the event stream tells of adding, the queue, edits and a switch of library", async () => {
  const { api, at, add, restore } = await startBackend();
  const events = [];
  const leaving = new AbortController();
  const following = (async () => {
    for await (const event of followEvents(api, leaving.signal)) events.push(event);
  })();
  const expectEvent = (wanted) => until(() => expect(events).toContainEqual(expect.objectContaining(wanted)));
  await expectEvent({ type: "reset" });

  const id = await add("side.wav");
  await expectEvent({ activity: expect.objectContaining({ done: 1, total: 1, finished: true }) });
  await expectEvent({ topics: expect.arrayContaining(["recordings", "history"]) });
  await restore(id, { treatment: KALMAN });
  await expectEvent({ queue: expect.objectContaining({ counts: expect.objectContaining({ done: 2 }) }) });
  await api.editRecording({ id, edits: [{ action: "add", start: 7000, end: 7010 }] });
  await expectEvent({ type: "edited", recordingId: id, revision: 1, spans: [{ start: 7000, end: 7010 }] });

  events.length = 0;
  await api.createLibrary({ folder: at("second") });
  await expectEvent({ type: "reset" });
  await api.createCollection({ name: "Jazz" });
  await expectEvent({ topics: expect.arrayContaining(["collections"]) });

  leaving.abort();
  await expect(following).rejects.toThrow(/abort/i);
});

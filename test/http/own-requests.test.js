import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { open, redirect, serve, sessionFor } from "../support/servers.js";

const json = (value, headers) => ({
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(value),
});

test("session.http shares cookies and headers with the page, and leaves the page alone", async (t) => {
  const routes = {
    "/": { headers: { "set-cookie": "a=1" }, body: "Home" },
    "/api": json({ id: 7 }, { "set-cookie": "b=2" }),
  };
  const { session, requests } = await open(t, routes, { headers: { "x-team": "red" } });
  session.setCookie("c", "3");
  const { data, status } = await session.http.post("/api", { name: "Zoë" }, { params: { q: "a b" } });
  const { url, headers, body } = requests.at(-1);
  assert.deepEqual(
    [
      data,
      status,
      url,
      headers.cookie,
      headers["x-team"],
      headers["content-type"],
      Buffer.from(body, "latin1").toString(),
    ],
    [{ id: 7 }, 200, "/api?q=a+b", "a=1; c=3", "red", "application/json", '{"name":"Zoë"}'],
  );
  assert.deepEqual([session.path, session.text()], ["/", "Home"]);
  await session.visit("/next");
  assert.match(requests.findLast(({ url }) => url === "/next").headers.cookie, /b=2/);
});

test("it reaches an app in the process before any visit, with several requests at once and any body", async (t) => {
  const app = async (request, response) =>
    response.end(`${request.headers["content-type"]} ${Buffer.concat(await request.toArray())}`);
  const { http } = sessionFor(t, { app });
  const upload = new FormData();
  upload.set("file", new File(["Hello"], "a.txt"));
  const answers = await Promise.all([new URLSearchParams({ a: "1" }), upload].map((body) => http.put("/", body)));
  assert.match(answers[0].data, /^application\/x-www-form-urlencoded.* a=1$/);
  assert.match(answers[1].data, /^multipart\/form-data; boundary=[^]*filename="a.txt"[^]*Hello/);
});

test("it fails as axios does, follows redirects, and keeps credentials at their origin", async (t) => {
  const other = await serve(t, {});
  const routes = { "/gone": { status: 404, body: "No" }, "/away": redirect(other.url), "/slow": () => {} };
  const { session, last } = await open(t, routes, { headers: { authorization: "Bearer first" } });
  await assert.rejects(session.http.get("/gone"), ({ isAxiosError, message, response }) => {
    return isAxiosError && response.data === "No" && /404: GET http.*\/gone/.test(message);
  });
  await session.http.get("/away", { headers: { authorization: "Bearer second" } });
  assert.deepEqual(
    [last().headers.authorization, other.requests[0].headers.authorization],
    ["Bearer second", undefined],
  );
  assert.equal((await session.http.get("/away", { maxRedirects: 0, validateStatus: null })).status, 302);
  await fails(() => session.http.get("/slow", { timeout: 50 }), "timeout", /within 50 ms/);
});

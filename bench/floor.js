// The least that any tool must do: the requests, and one parse for each page. It finds and checks nothing.
import assert from "node:assert/strict";
import http from "node:http";
import { parse } from "parse5";

const agent = new http.Agent({ keepAlive: true });

/** Follows a redirect, and returns the path that it ends on. */
export async function ask(baseUrl, path, body) {
  const { location, html } = await new Promise((resolve, reject) => {
    const onResponse = (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk));
      response.on("end", () =>
        resolve({ location: response.headers.location, html: Buffer.concat(chunks).toString() }),
      );
    };
    http
      .request(baseUrl + path, { agent, method: body ? "POST" : "GET", headers: { cookie: "sid=1234" } }, onResponse)
      .on("error", reject)
      .end(body);
  });
  if (location) return ask(baseUrl, location);
  assert.ok(parse(html).childNodes.length);
  return path;
}

export async function atTheFloor(baseUrl) {
  await ask(baseUrl, "/login");
  await ask(baseUrl, "/login", "token=t0ken&email=ann%40example.com&password=secret");
  await ask(baseUrl, "/b/7");
  await ask(baseUrl, "/b/7", "token=t0ken&name=Lamp&notes=Brass");
}

import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { createTransport } from "nodemailer";
import { REGISTER, runCucumber } from "../support/cucumber.js";
import { browserless } from "../support/driver.js";
import { eventually, fails } from "../support/failures.js";
import { freePort, listen, open, serve, sessionFor } from "../support/servers.js";

const KIM = "kim@example.test";
const sender = (port, options) => (message) =>
  createTransport({ host: "127.0.0.1", port, ...options }).sendMail({
    from: "Shop <app@example.test>",
    to: KIM,
    ...message,
  });

async function withMail(t, routes = {}, settings = {}) {
  const port = await freePort();
  return { ...(await open(t, routes, { catchMail: { port, wait: 400 }, ...settings })), port, send: sender(port) };
}

function isListening(port) {
  const socket = net.connect(port, "127.0.0.1");
  return once(socket, "connect").then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

test("mail is waited for, and goes by its envelope, in any letter case, whoever signs in", async (t) => {
  const { session, port } = await withMail(t);
  const late = setTimeout(100).then(() =>
    sender(port, { auth: { user: "any", pass: "thing" } })({
      to: "team@example.test",
      bcc: "KIM@example.test",
      subject: "Bestätigung",
    }),
  );
  await Promise.all([
    late,
    eventually(
      () =>
        session.assertEmail("Kim@Example.test", { subject: "Bestätigung" }).then(
          () => true,
          () => false,
        ),
      "it came",
    ),
  ]);
  await fails(
    () => session.assertEmail(KIM, { subject: "Bestä" }),
    "missing",
    /Arrived: +To team@example.test, kim@example.test: "Bestätigung"/,
  );
  await fails(() => session.assertEmail("kin@example.test"), "missing", /Did you mean "kim@example.test"/);
  await fails(() => session.not.assertEmail("Kim"), "usage", /not an email address/);
});

test("that there is none, or no more, is judged after a pause", async (t) => {
  const port = await freePort();
  const { session } = await open(t, {}, { catchMail: { port, wait: 3000 } });
  for (const check of [() => session.not.assertEmail(KIM), () => session.assertEmail(KIM, { count: 1 })]) {
    await Promise.all([fails(check, "mismatch"), setTimeout(100).then(() => sender(port)({ subject: "Late" }))]);
  }
});

test("text stays text, and its addresses are links without what ends the sentence", async (t) => {
  const { session, site, send, last } = await withMail(t, {
    "/": { headers: { "set-cookie": "sid=12345; SameSite=Strict" } },
  });
  await send({ text: "Old" });
  await send({
    text: `<b>Hi</b> & welcome (see ${site.url}/ok?a=1&b=2).\nOr <${site.url}/ok?a=1&b=2>, not https://example.test/help.`,
  });
  await session.assertEmail(KIM, { count: 2 });
  await session.openEmail(KIM);
  session.assertText("<b>Hi</b> & welcome");
  session.assertCookie("sid");
  await fails(() => session.reload(), "usage", /email cannot be reloaded/);
  await session.followEmailLink();
  const { referer, cookie, "sec-fetch-site": from } = last().headers;
  assert.deepEqual([last().url, referer, cookie, from], ["/ok?a=1&b=2", undefined, "sid=12345", "none"]);
});

test(
  "nothing in an email runs or loads, though its own styles apply",
  browserless("an email is never shown in the browser"),
  async (t) => {
    const { session, site, send, requests } = await withMail(t, {}, { styleSheets: true });
    const html = `<meta http-equiv=refresh content="0;${site.url}/x"><link rel=stylesheet href=${site.url}/x><img src=${site.url}/x>
    <style>@import "${site.url}/x"; .phone{display:none}</style><a class=phone href=${site.url}/phone>Pay</a>
    <a href=${site.url}/pay data-method=delete>Pay</a> <a href=${site.url}/stop>Stop</a>`;
    await send({ html, text: "Plain" });
    await session.openEmail(KIM);
    await fails(() => session.followEmailLink(), "ambiguous", /"Pay" to .*\/pay\n +"Stop"/);
    await session.follow("Pay");
    assert.deepEqual(
      requests.map(({ method, url }) => method + url),
      ["GET/", "GET/pay"],
    );
  },
);

test("a message that is malformed or too large is refused, and fails with its cause", async (t) => {
  const { session, send } = await withMail(t);
  const messages = {
    "big@example.test": [`Subject: Big\r\n\r\n${`${"x".repeat(998)}\r\n`.repeat(27_000)}`, /larger than 25 MB/],
    "bare@example.test": ["Just some words", /malformed: it does not begin with a header/],
    "parts@example.test": ["Content-Type: multipart/mixed; boundary=b\r\n\r\nNo parts", /malformed: its boundary/],
  };
  for (const [to, [raw, cause]] of Object.entries(messages)) {
    await assert.rejects(send({ raw, envelope: { from: "app@example.test", to } }), /554/);
    await fails(() => session.openEmail(to), "bad-value", cause);
    await fails(() => session.not.assertEmail(to), "bad-value", cause);
  }
  await send({ subject: "Fine" });
  await session.assertEmail(KIM);
});

test("a taken port, a wrong option and no setting are each named", async (t) => {
  const { port } = await listen(t, net.createServer());
  const { url } = await serve(t, {});
  await fails(
    () => sessionFor(t, { baseUrl: url, catchMail: { port } }).visit("/"),
    "setting",
    new RegExp(`port ${port}.*another program`),
  );
  await fails(() => sessionFor(t, { catchMail: { port: "2525" } }), "setting", /"catchMail.port" must be a number/);
  await fails(() => sessionFor(t, { catchEmail: { port } }).assertEmail(KIM), "setting", /did you mean "catchMail"/);
});

for (const args of [[], ["--parallel", "2"]]) {
  test(`one server is there before the app, keeps scenarios apart, and stops ${args.join(" ")}`, async (t) => {
    const port = await freePort();
    const app = `import { createTransport } from "nodemailer";
      const send = (to) => createTransport({ host: "127.0.0.1", port: ${port} }).sendMail({ from: "app@example.test", to, subject: "Hi", text: "Secret words" });
      await send("boot@example.test");
      export default async ({ url }, response) => response.end(String(await send(url.slice(1))));`;
    const own = [
      'I visit "/${unique}@example.test"',
      '"${unique}@example.test" should receive 1 email',
      'I open the email to "${unique}@example.test"',
    ];
    const scenarios = {
      a: [...own, 'I visit "/all@example.test"'],
      b: own,
      c: own,
      ...(args.length ? {} : { later: ['"all@example.test" should receive no email'] }),
    };
    const run = await runCucumber(t, {
      settings: { app: "app.mjs", catchMail: { port, wait: 500 } },
      files: {
        "app.mjs": app,
        "features/support/steps.js": `${REGISTER}import { addSteps } from "cucumber-htmldriver"; addSteps(["email"]);`,
      },
      scenarios,
      args,
    });
    assert.equal(run.code, 0, run.output);
    assert.match(run.scenarios.b.attachments[0].text, /<svg.*Secret words/s);
    assert.equal(await isListening(port), false);
  });
}

test("the server stops with a run that is killed", async (t) => {
  const port = await freePort();
  let child;
  const site = await serve(t, { "/": () => child.kill("SIGKILL") });
  const settings = { baseUrl: site.url, catchMail: { port } };
  await runCucumber(t, { settings, scenarios: { one: ['I visit "/"'] }, onStart: (started) => (child = started) });
  await eventually(async () => !(await isListening(port)), "the port was free");
});

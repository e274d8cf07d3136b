import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import os from "node:os";
import readline from "node:readline";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fails } from "../support/failures.js";
import { freePort, open } from "../support/servers.js";

const KIM = "kim@example.test";
const TEXT = "Content-Type: text/plain; charset=utf-8";
const HTML = "Content-Type: text/html; charset=utf-8";
const mixed = (...parts) => `Content-Type: multipart/mixed; boundary=b\n\n--b\n${parts.join("\n--b\n")}\n--b--`;

/** `send` speaks SMTP itself, as a mail library would mend what these tests are about. */
async function withMail(t) {
  const port = await freePort();
  const opened = await open(t, {}, { catchMail: { port, wait: 600 } });
  async function send(message, { to = KIM, from = "app@example.test", host = "127.0.0.1" } = {}) {
    const socket = net.connect(port, host);
    await once(socket, "connect");
    const data = `${message.replaceAll("ORIGIN", opened.site.url)}\n.`;
    const lines = ["HELO localhost", `MAIL FROM:<${from}>`, `RCPT TO:<${to}>`, "DATA", data];
    for await (const reply of readline.createInterface({ input: socket })) {
      if (!lines.length || reply.startsWith("5")) break;
      socket.write(`${lines.shift()}\n`.replaceAll("\n", "\r\n"));
    }
    socket.destroy();
  }
  const read = (message) => send(message).then(() => opened.session.openEmail(KIM));
  return { ...opened, send, read };
}

test("the addresses that real apps use are taken, and compared in one form", async (t) => {
  const { session, send } = await withMail(t);
  await fails(() => session.assertEmail(KIM), "missing", /Nothing has connected[^]*delivery_method = :smtp/);
  for (const [to, written] of [
    ["kim@xn--bcher-kva.test", "kim@BÜCHER.test"],
    ["lee@bücher.test", "lee@xn--bcher-kva.test"],
    ["a..b@my_app", "a..b@my_app"],
    ['"ann"@example.test.', "ann@example.test"],
  ]) {
    await send("Subject: Hi\n\nHi", { to, from: "noreply@my_app" });
    await session.assertEmail(written);
  }
  for (const text of [`${KIM},lee@example.test`, `mailto:${KIM}`, `${KIM};`, "a@b@c"])
    await fails(() => session.not.assertEmail(text), "usage", /not an email address/);
});

test("a recipient or a sender that is refused is told", async (t) => {
  const { session, send } = await withMail(t);
  await send("Subject: Hi\n\nHi", { to: `Kim <${KIM}>` });
  await fails(() => session.not.assertEmail(KIM), "bad-value", /was refused, as its recipient/);
  await send("Subject: Hi\n\nHi", { from: "root", to: "lee@example.test" });
  await fails(() => session.not.assertEmail("lee@example.test"), "bad-value", /its sender "<root>"/);
});

const hasIpv6 = Object.values(os.networkInterfaces())
  .flat()
  .some(({ address }) => address === "::1");
test("mail is caught at IPv6's loopback address too", { skip: !hasIpv6 && "no IPv6 here" }, async (t) => {
  const { session, send } = await withMail(t);
  await send("Subject: Hi\n\nHi", { host: "::1" });
  await session.assertEmail(KIM);
});

test("attachments keep their charset, and named inline parts and forwarded messages are attachments", async (t) => {
  const { session, read } = await withMail(t);
  const csv = Buffer.from("Town\n\xa3\xf3d\x9f\n", "latin1").toString("base64");
  await read(
    mixed(
      "Content-Type: text\n\nShipped",
      `${TEXT}\nContent-Disposition: inline; filename=log.txt\n\nLogged`,
      "Content-Type: message/rfc822\n\nSubject: Late\n\nWhere is it?",
      `Content-Type: text/csv; charset=windows-1250; name=a.csv\nContent-Transfer-Encoding: base64\n\n${csv}`,
    ),
  );
  assert.equal(session.text(), "Shipped Logged Subject: Late Where is it?");
  for (const name of ["log.txt", "Late.eml"]) session.assertAttachment(name);
  await session.openAttachment("a.csv");
  session.assertCsv([["Town"], ["Łódź"]]);
});

test("a link in plain text ends where a mail program ends it", async (t) => {
  const { session, read } = await withMail(t);
  for (const [text, path] of [
    ["確認は「ORIGIN/a」。", "/a"],
    ["«ORIGIN/b», dit-il", "/b"],
    ["رابط ORIGIN/c، شكرا", "/c"],
    ["(see ORIGIN/plan_(new))", "/plan_(new)"],
    ["[ORIGIN/d](ORIGIN/d)", "/d"],
    ["**ORIGIN/e-_**…", "/e-_"],
  ]) {
    await read(mixed(`${TEXT}\n\n${text}`, `${HTML}\n\n<p>Footer`));
    await session.followEmailLink();
    assert.equal(session.path, path);
  }
});

test("the link in the email is no routine one, where the main one leads elsewhere", async (t) => {
  const { session, read } = await withMail(t);
  const stop = "<a href=ORIGIN/u/1>Unsubscribe</a>";
  for (const main of ["http://wrong.localhost:1/confirm", "/confirm"]) {
    await read(`${HTML}\n\n<a href="${main}">Confirm</a> ${stop}`);
    await fails(() => session.followEmailLink(), "missing", /main link leads to ".*\/confirm"/);
  }
  await read(`${HTML}\n\n<p>News ${stop}`);
  await session.followEmailLink();
  session.assertPath("/u/1");
  await session.back();
  session.assertText("News");
  await session.forward();
  session.assertPath("/u/1");
});

test("opening again waits for a newer email, whose own headers and sender are checked", async (t) => {
  const { session, send, read } = await withMail(t);
  await read("Subject: Code\n\n1111");
  const headers = "From: Shop\nCc: =?utf-8?Q?Zo=C3=AB?= <zoe@example.test>\nRefresh: 0; url=ORIGIN/x";
  await Promise.all([session.openEmail(KIM), setTimeout(50).then(() => send(`${headers}\n\n2222`))]);
  session.assertText("2222");
  session.assertHeader("Cc", "Zoë");
  session.assertSender("Shop");
  session.not.assertSender("app@example.test");
});

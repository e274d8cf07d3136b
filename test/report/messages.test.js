import assert from "node:assert/strict";
import { test } from "node:test";
import { runCucumber } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { form, open, serve } from "../support/servers.js";

const withCookies = (cookies, body = "<p>Hello Annabel") => ({ "/": { headers: { "set-cookie": cookies }, body } });

test("passwords by name or label, and escaped variables, stay out of the report", async (t) => {
  const page = form(`<input type=hidden name=old_password value=SERVEDa><input name=passphrase value=SERVEDb>
    <label>Your password: <input name=p></label><label>Where to send the password reset <input name=to value=kim></label>
    <input type=hidden name=has_password value=1>`);
  const site = await serve(t, page);
  const start = ['I visit "/"', 'I fill in "p" with "TYPEDc"'];
  const scenarios = {
    shown: [...start, 'the "p" field should contain "x"'],
    sent: [...start, "I submit", 'I should see "x"'],
    selector: ['I visit "/"', 'I should see a "#${env.CODE}" element'],
  };
  const run = await runCucumber(t, { scenarios, settings: { baseUrl: site.url }, env: { CODE: "1ESCAPED.d e" } });
  const report = (name) => [run.scenarios[name].error, ...run.scenarios[name].attachments.map(({ text }) => text)];
  assert.doesNotMatch(Object.keys(scenarios).flatMap(report).join(), /SERVED|TYPED|ESCAPED/);
  assert.match(report("sent").join(), /to: kim/);
  assert.match(report("selector")[0], /#\[hidden\]/);
});

test("a cookie that is no credential spoils no message, and shows its value", async (t) => {
  const cookies = ["user=Annabel", "consent=declined", "role_session=admin", "x=k3J9d0aa"];
  const { session } = await open(t, withCookies(cookies));
  await fails(
    () => session.assertText("Hello Annabelle, administrator"),
    "missing",
    /"Hello Annabelle, administrator"/,
  );
  await fails(() => session.assertCookie("consent", "accepted"), "mismatch", /value "accepted", but it has "declined"/);
  for (const name of ["role_session", "x"])
    await fails(() => session.assertCookie(name, "other"), "mismatch", /value given, but it has another/);
});

test("a failure tells of a refresh that is yet to come", async (t) => {
  const { session } = await open(t, '<meta http-equiv=refresh content="60; url=/done"><p>Wait');
  await fails(
    () => session.assertText("Done"),
    "missing",
    /Refresh: +After 60 seconds .*\/done.*I follow the redirect/,
  );
});

test("a failure tells of each cookie that a browser drops, until it comes again in order", async (t) => {
  const cookies = ["a=1; SameSite=None", "b=1; Domain=shop.test", `c=${"x".repeat(4096)}`, "__Host-d=1; Secure", "e=1"];
  const { session } = await open(t, { ...withCookies(cookies), "/mend": withCookies(["a=1"])["/"] });
  const causes =
    /dropped: +"a" has SameSite=None.*"b" is for the domain.*"c" has 4097 bytes.*"__Host-d" needs Path=\//s;
  await fails(() => session.assertText("Welcome"), "missing", causes);
  await session.visit("/mend");
  await fails(() => session.assertText("Welcome"), "missing", /dropped: +"b"/);
});

import assert from "node:assert/strict";
import { test } from "node:test";
import { runCucumber } from "../support/cucumber.js";
import { browserless } from "../support/driver.js";
import { form, redirect, serve } from "../support/servers.js";

test(
  "a failed scenario attaches its page as it stood and its requests, and a passed one nothing",
  browserless("it takes a screenshot"),
  async (t) => {
    const active = `<script>alert(1)</script><img src=/x onerror=alert(2) alt=Logo><a href="javascript:alert(3)" onclick=alert(4)>Link</a>
    <iframe src=/x></iframe><svg onload=alert(5)><script>alert(6)</script></svg><xmp></xmp><script>alert(7)</script></xmp><link rel=stylesheet href=/x>`;
    const page =
      form(
        "<input name=a><textarea name=b></textarea><input type=checkbox name=c><select name=d><option>1<option>2</select>",
      ) + active;
    const site = await serve(t, { "/": redirect("/form"), "/form": page });
    const typing = [
      'I visit "/"',
      'I fill in the form:\n| a | "><script>x</script> |\n| b | </textarea>Hi |\n| c | yes |\n| d | 2 |',
    ];
    const { scenarios } = await runCucumber(t, {
      settings: { baseUrl: site.url },
      scenarios: { failed: [...typing, 'I should see "Nope"'], passed: typing },
    });

    const [picture, html, requests] = scenarios.failed.attachments;
    assert.deepEqual(
      [picture.mediaType, html.mediaType, requests.mediaType],
      ["image/svg+xml", "application/xhtml+xml", "text/plain; charset=utf-8"],
    );
    for (const { text } of [picture, html]) {
      assert.match(
        text,
        /value="&#34;&#62;&#60;script&#62;x.*>&#60;\/textarea&#62;Hi<.*checked="".*selected="">2.*\[Logo\]/s,
      );
      assert.doesNotMatch(text, /alert|<script|<iframe|<link|src=/);
    }
    assert.equal(requests.text, `The requests made:\n302 GET ${site.url}/\n200 GET ${site.url}/form`);
    assert.deepEqual(scenarios.passed.attachments, []);
  },
);

test("secrets are in no message and no attachment, even where the app shows them", async (t) => {
  const echo = ({ url, headers }, response) => {
    const shown = `${decodeURIComponent(url)} ${url} ${headers.cookie} ${headers.authorization}`.replaceAll(
      "&",
      "&amp;",
    );
    response.writeHead(500, { "content-type": "text/html; charset=utf-8", "set-cookie": "sid=s%3ASECRET1; Path=/" });
    response.end(
      `<title>${shown}</title><h1>${"filler ".repeat(14)}${shown}</h1><p>s:SECRET1</p><input type=password name=old value=SECRET2><a href="${url}">x</a>`,
    );
  };
  const site = await serve(t, {
    "/": "<form action=/echo><input type=password name=p><input name=e></form>",
    "/echo": echo,
  });
  const setUp = [
    'I set the cookie "theme" to "SECRET3"',
    'I use basic authentication as "ann" with password "SECRET4"',
    'I visit "/"',
    "I submit the form with:\n| p | SECRET5 é&x |\n| e | ${env.KEY} |",
  ];
  const failing = [
    'I should see "${env.KEY}!"',
    'I should not see "filler"',
    'the cookie "sid" should be "SECRET7"',
    'the "old" field should contain "SECRET8"',
    'the response header "Set-Cookie" should contain "SECRET9"',
    'the response should contain "nope"',
    'I should be on "/"',
    'I should see a link "x" to "/"',
    'the "[name=old]" element should have the attribute "value" with value "x"',
    'the response should be JSON:\n"""\n{}\n"""',
  ];
  const scenarios = {
    ...failing.map((step) => [...setUp, "print last response", "print the forms", "print current URL", step]),
  };
  const run = await runCucumber(t, { settings: { baseUrl: site.url }, scenarios, env: { KEY: "SECRET6/+" } });

  assert.equal(Object.keys(run.scenarios).length, failing.length);
  for (const { steps, error, attachments } of Object.values(run.scenarios)) {
    assert.equal(steps.at(-1).status, "FAILED", error);
    const ours = [error, ...attachments.map(({ text }) => text)].join("\n");
    assert.match(ours, /\[hidden\]/);
    assert.doesNotMatch(ours, /SECR|CRET|YW5u/);
  }
});

test("a secret that markup splits is not readable in the attached page", async (t) => {
  const site = await serve(t, "<p>Key: top<wbr>sec<mark>ret</mark>99, and top&shy;secret99 <b>again</b>");
  const run = await runCucumber(t, {
    settings: { baseUrl: site.url, headers: { "x-api-key": "topsecret99" } },
    scenarios: { one: ['I visit "/"', 'I should see "Nope"'] },
  });
  const { text } = run.scenarios.one.attachments.find(({ mediaType }) => mediaType.includes("html"));
  assert.match(text.replace(/<[^>]*>/g, ""), /Key: \[hidden\], and \[hidden\] again/);
});

// Under `strictSteps: 2`, a `should not` needs more than that its `should` would fail.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createTransport } from "nodemailer";
import { allSteps } from "../../build/steps/catalogue.js";
import { runQueues, withScripts } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, freePort, open, redirect } from "../support/servers.js";

const LEVEL_2 = { strictSteps: 2 };
const file = (type, body, more) => ({ body, headers: { "content-type": type, ...more } });
const ROUTES = {
  "/": {
    headers: { "set-cookie": "theme=Dark", "x-mode": "Read only" },
    body: `<!doctype html><title>Access Denied</title><h1>ADMIN AREA</h1><img alt="Floor plan, old">
      <a href=/inbox>Inbox<span>3</span></a> <a href=/Help/>Help</a> <a href=/u>Undeleted</a> <p id=p class="nav active"><b>New</b> and an Error</p>
      <dl><dt>Owner of record<dd>Kim<dt>Role<dd>Super Admin</dl>
      <table id=t><tr><th>Login<th>Role<tr><td><a href=/u>sam</a><div><a href=/e>Edit</a></div><td><select><option>Guest (old)</select></table>
      ${form(`<label>Name <input name=n value="Ann Lee" aria-describedby=e></label><b id=e class=error>Too Short</b>
        <label>Password again <input type=password value="open sesame"></label><label>Terms of use <input type=checkbox checked></label>
        <select aria-label=Size><option>XL (sold out)</select><button disabled>Delete account</button>`)}`,
  },
  "/old": redirect("/Admin/?Sort=new+first"),
  "/json": file("application/json", '{"state":"Not Paid"}'),
  "/csv": file("text/csv", "Name\nAnn Lee", { "content-disposition": "attachment; filename=report.csv" }),
};

/** By the keys of the steps: the page, the check, and the near match that its failure names. */
const NEAR = {
  "seeText seeTexts": ["/", (not) => not.assertText("Admin area"), "ADMIN AREA"],
  seePattern: ["/", (not) => not.assertTextMatching("Admin a\\w+"), "ADMIN AREA"],
  seeLink: ["/", (not) => not.assertLink("Inbox"), "Inbox3"],
  linkByPath: ["/", (not) => not.assertLink("/help"), "/Help/"],
  seeLinkTo: ["/", (not) => not.assertLink("Help", "/help"), "/Help/"],
  seeButton: ["/", (not) => not.assertButton("Delete"), "Delete account"],
  seeField: ["/", (not) => not.assertField("Password"), "Password again"],
  seeHeading: ["/", (not) => not.assertHeading("Admin"), "ADMIN AREA"],
  seeImage: ["/", (not) => not.assertImage("Floor plan"), "Floor plan, old"],
  hasAttributeValue: ["/", (not) => not.assertAttribute("#p", "class", "active"), "nav active"],
  html: ["/", (not) => not.assertHtml("#p", "<b>new</b>"), "<b>New</b>"],
  tableContains: [
    "/",
    (not) =>
      not.assertRows("#t", [
        ["Login", "Role"],
        ["sam", "Guest"],
      ]),
    "sam Edit | Guest (old)",
  ],
  tableIs: ["/", (not) => not.assertTable("#t", [["Login"], ["sam"]]), "sam Edit"],
  titleIs: ["/", (not) => not.assertTitle("Denied"), "Access Denied"],
  titleContains: ["/", (not) => not.assertTitleContains("denied"), "Denied"],
  fieldContains: ["/", (not) => not.assertValue("Name...", "Ann"), "Ann Lee"],
  password: ["/", (not) => not.assertValue("Password again", "sesame"), "[hidden]"],
  hasErrorText: ["/", (not) => not.assertFieldError("Name", "too short"), "Too Short"],
  "offers offersList": ["/", (not) => not.assertOffers("Size", "XL"), "XL (sold out)"],
  seeDetails: ["/", (not) => not.assertDetails({ Role: "Admin" }), "Super Admin"],
  detailName: ["/", (not) => not.assertDetails({ Owner: "Kim" }), "Owner of record"],
  headerContains: ["/", (not) => not.assertHeader("X-Mode", "read only"), "Read only"],
  responseContains: ["/", (not) => not.assertBody("access denied"), "Access Denied"],
  cookieIs: ["/", (not) => not.assertCookie("theme", "dark"), "Dark"],
  "isOn isOnPage": ["/old", (not) => not.assertPath("/admin"), "/Admin/"],
  pathPattern: ["/old", (not) => not.assertPathMatching("^/admin"), "/Admin/"],
  isRedirected: ["/old", (not) => not.assertRedirect("/admin/"), "/Admin/"],
  hasParameter: ["/old", (not) => not.assertParameter("sort"), "Sort"],
  hasParameterValue: ["/old", (not) => not.assertParameter("Sort", "new"), "new first"],
  responseIsJson: ["/json", (not) => not.assertJson({ state: "not paid" }), '{"state":"Not Paid"}'],
  jsonAt: ["/json", (not) => not.assertJsonAt("state", "Paid"), "Not Paid"],
  downloads: ["/csv", (not) => not.assertDownload("report"), "report.csv"],
  "csvContains csvIs": ["/csv", (not) => not.assertCsvRows([["Name"], ["Ann"]]), "Ann Lee"],
};

/** These need the thing that they name to be there, so a near name fails at any level. */
const NEEDS_ITS_THING = {
  isChecked: (not) => not.assertChecked("Terms"),
  isSelected: (not) => not.assertSelected("X", "Size"),
  fieldIsDisabled: (not) => not.assertDisabled("Password"),
  fieldIsInvalid: (not) => not.assertInvalid("Password"),
  hasError: (not) => not.assertFieldError("Password"),
  buttonIsDisabled: (not) => not.assertButtonDisabled("Delete"),
  hasAttribute: (not) => not.assertAttribute("#P", "class"),
  cookieIsSet: (not) => not.assertCookie("Theme"),
  "seeBefore seeInOrder": (not) => not.assertOrder(["Admin area", "Help"]),
};

test("every should not is tried here, or has no near match", () => {
  const elsewhere =
    "receivesEmail receivesSubject receivesCount emailIsFrom hasAttachment wasAsked databaseHasRows seeTimes";
  const exact = "seeElement seeElements statusIs hasFocus databaseHasCount";
  const tried = [...Object.keys(NEAR), ...Object.keys(NEEDS_ITS_THING), elsewhere, exact].join(" ").split(" ");
  const negated = allSteps().flatMap(({ key }) => /^(\D+)Negated$/.exec(key)?.[1] ?? []);
  assert.deepEqual(
    negated.filter((key) => !tried.includes(key)),
    [],
  );
});

for (const path of Object.keys(ROUTES)) {
  test(`a near match fails a should not, and is named, only at level 2: ${path}`, async (t) => {
    const [{ session }, { session: released }] = [
      await open(t, ROUTES, LEVEL_2),
      await open(t, ROUTES, { strictSteps: true }),
    ];
    await session.visit(path);
    await released.visit(path);
    for (const [key, [, check, near]] of Object.entries(NEAR).filter(([, [own]]) => own === path)) {
      const { message } = await fails(() => check(session.not), "mismatch", /could pass by accident/);
      assert.ok(message.includes(`but there is "${near}"`), `${key}: ${message}`);
      check(released.not);
      await runQueues();
    }
  });
}

test("a near name fails a check that needs its thing", async (t) => {
  const { session } = await open(t, ROUTES, LEVEL_2);
  for (const [key, check] of Object.entries(NEEDS_ITS_THING))
    await fails(() => check(session.not), /cookie|Before/.test(key) ? "letter-case" : "missing");
  await fails(() => session.assertTextCount("Admin area", 0), "mismatch", /ADMIN AREA/);
});

test("what is no near match, or was just named in full, passes", async (t) => {
  const { session } = await open(t, ROUTES, LEVEL_2);
  session.not.assertLink("Delete");
  session.not.assertText("error");
  session.not.assertRows("#t", [
    ["Login", "Role"],
    ["sam", "Admin"],
  ]);
  session.assertButton("Delete account");
  session.not.assertButton("Delete");
  session.assertRows("#t", [["Login"], ["sam Edit"]]);
  session.not.assertRows("#t", [["Login"], ["sam"]]);
  session.assertButton("Delete...");
  await session.visit("/?again");
  session.assertButton("Delete...");
  await fails(() => session.not.assertButton("Delete"), "mismatch", /Delete account.*If you mean that.*Otherwise/s);
});

test("a dialog in another letter case is near", { skip: !withScripts && "it needs scripts" }, async (t) => {
  const { session } = await open(t, `<button onclick="confirm('Really Delete?')">Go</button>`, LEVEL_2);
  await session.press("Go");
  await fails(() => session.not.assertAsked("really delete"), "mismatch", /Really Delete/);
});

test("an email's near matches fail too, and so does no email after a crash", async (t) => {
  const port = await freePort();
  const { session } = await open(
    t,
    { "/": "Hello", "/500": { status: 500, body: "No" } },
    { ...LEVEL_2, catchMail: { port, wait: 100 } },
  );
  const [to, subject] = ["kim@example.test", "[Harbour] Your bill"];
  const mail = {
    from: "Harbour Office <a@example.test>",
    to,
    subject,
    text: "Hi",
    attachments: [{ filename: "bill.pdf", content: "1" }],
  };
  await createTransport({ host: "127.0.0.1", port }).sendMail(mail);
  await session.assertEmail(to, { subject: "...Your bill" });
  await fails(
    () => session.not.assertEmail(to, { subject: "Your bill" }),
    "mismatch",
    /there is "\[Harbour\] Your bill"/,
  );
  await fails(() => session.not.assertEmail(to, { subject: "[Harbour]..." }), "mismatch", /there is 1/);
  await session.assertEmail(to, { subject });
  await session.not.assertEmail(to, { subject: "Your bill" });
  await session.openEmail(to, { subject: "...bill" });
  await fails(() => session.not.assertSender("Harbour"), "mismatch", /Harbour Office/);
  await fails(() => session.not.assertAttachment("bill"), "mismatch", /bill.pdf/);
  await session.visit("/500");
  await fails(() => session.not.assertEmail("lee@example.test"), "mismatch", /server error \(500\)/);
  await fails(() => session.assertEmail("lee@example.test", { count: 0 }), "mismatch", /server error/);
  session.assertStatus(500);
  await session.not.assertEmail("lee@example.test");
});

test("a refusal that no step has checked fails a should not", async (t) => {
  const routes = Object.fromEntries(
    [401, 403, 404, 405, 410, 422].map((status) => [`/${status}`, { status, body: "No" }]),
  );
  const { session } = await open(t, routes, LEVEL_2);
  for (const path of Object.keys(routes)) {
    await session.visit(path);
    if (path !== "/422")
      await fails(() => session.not.assertText("Saved"), "mismatch", new RegExp(`status should be ${path.slice(1)}`));
    session.assertStatus(Number(path.slice(1)));
    session.not.assertText("Saved");
  }
});

test("forms are validated unless that is turned off, and a scope must be there", async (t) => {
  const page = form("<label>Name <input name=n required></label>");
  const { session, requests } = await open(t, page, LEVEL_2);
  await fails(() => session.press("Go"), "invalid", /"Name"/);
  await fails(() => session.row("Spades").assertBody("Name"), "missing", /No row "Spades"/);
  await fails(() => session.within("#none").not.assertStatus(404), "missing");
  assert.ok(requests.every(({ method }) => method === "GET"));
  const lax = await open(t, page, { ...LEVEL_2, validate: false });
  await lax.session.press("Go");
  assert.equal(lax.requests.find(({ method }) => method === "POST").body, "n=");
});

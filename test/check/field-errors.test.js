import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { browserless } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";

const NO_DOM = browserless("hundreds of pages");
const field = (name) => `<label for=${name}>${name}</label><input id=${name}>`;
const DJANGO = "<ul class=errorlist><li>Wrong</ul>";

/** In each, B has the error "Wrong", and A and C have none. */
const MARKUP = {
  "Django's as_p": `<ul class="errorlist nonfield"><li>All</ul><p>${field("A")}</p>${DJANGO}<p>${field("B")}</p><p>${field("C")}<span class=helptext>Hint</span></p>`,
  "Django's as_table": `<table>${["A", "B", "C"].map((name) => `<tr><th><label for=${name}>${name}</label><td>${name === "B" ? DJANGO : ""}<input id=${name}>`).join("")}</table>`,
  Rails: `<div id=error_explanation>1 error</div><div>${field("A")}</div><div><div class=field_with_errors><label for=B>B</label></div><div class=field_with_errors><input id=B></div><span class=error>Wrong</span></div><div>${field("C")}</div>`,
  Laravel: `<div>${field("A")}</div><div>${field("B")}<ul class="text-sm text-red-600"><li>Wrong</ul></div><div><label>C <b class=text-red-500>needed</b><input id=C class=invalid:ring></label></div>`,
  "Phoenix, with no wrappers": `${field("A")}${field("B")}<span class=invalid-feedback>Wrong</span>${field("C")}<button>Save</button><p class=error>Session ended</p>`,
  Bootstrap: `<div>${field("A")}<div class=form-text>Hint</div></div><div><label for=B>B</label><div class=input-group><span>@</span><input id=B></div><div class=invalid-feedback>Wrong</div></div><div>${field("C")}<div class=invalid-feedback hidden>No</div></div>`,
  "Rails's scaffold": `<div style="color: red"><h2>2 errors</h2><ul><li>B Wrong</ul></div><div>${field("A")}</div><div><div class=field_with_errors><label for=B>B</label></div><div class=field_with_errors><input id=B></div></div><div>${field("C")}</div>`,
  "Laravel UI": `<div>${field("A")}</div><div><label for=B>B</label><div><input id=B class="form-control is-invalid"><span class=invalid-feedback role=alert><strong>Wrong</strong></span></div></div><div>${field("C")}</div>`,
  "Symfony's plain theme": `<div><div>${field("A")}</div><div><label for=B>B</label><ul><li>Wrong</ul><input id=B></div><div>${field("C")}<div id=C_help class=help-text>Hint</div></div></div>`,
  "Symfony's Bootstrap 4 theme": `<div>${field("A")}</div><div><label for=B>B<span class="invalid-feedback d-block"><span class=form-error-message>Wrong</span></span></label><input id=B class=is-invalid></div><div>${field("C")}</div>`,
  "Phoenix 1.7": `<div><label for=A>A</label><input id=A class=border-zinc-300></div><div><label for=B>B</label><input id=B class=border-rose-400><p class="flex text-sm text-rose-600">Wrong</p></div><div>${field("C")}</div>`,
  "Phoenix 1.8": `<div>${field("A")}</div><div class=fieldset><label><span class=label>B</span><input id=B class="input input-error"></label><p class="text-sm text-error">Wrong</p></div><div>${field("C")}</div>`,
  "Bootstrap 3": `<div class=form-group>${field("A")}<span class=help-block>Hint</span></div><div class="form-group has-error">${field("B")}<span class=help-block>Wrong</span></div><div class="form-group has-success">${field("C")}</div>`,
  "jQuery Validation": `${field("A")}<label for=B>B</label><input id=B class=error><label id=B-error class=error for=B>Wrong</label><label for=C>C</label><input id=C class=valid><label id=C-error class=error for=C style="display:none">No</label>`,
  "a plain description of an invalid field": `<input aria-label=A id=A aria-describedby=h><small id=h>Hint</small><input aria-label=B id=B aria-invalid=true aria-describedby=m><small id=m>Wrong</small>${field("C")}`,
  "Tailwind, inside a label": `<label><input type=checkbox id=A> A <span class=text-red-600>(needed)</span></label><label>B <input id=B><span class=text-red-600>Wrong</span></label><label><input type=checkbox id=C><span class=text-red-600>Delete</span></label>`,
  "after a button of the field's own": `${field("A")}${field("B")}<button type=button>Show</button><p class=error>Wrong</p>${field("C")}`,
  "after the last field's hint": `${field("A")}${field("C")}${field("B")}<br><small class=hint>Hint</small><span style="color:red">Wrong</span>`,
  "beside red links and good news": `<div>${field("A")}<a class=text-danger href=/x>Remove</a> <span class=text-danger><button type=button>Drop</button></span></div><div>${field("B")}<div role=alert>Wrong</div></div><div class=field-error_code>${field("C")}<div class="alert alert-success" role=alert>Saved</div></div>`,
  ARIA: `<p id=e>Wrong</p><p id=h>Hint</p><input aria-label=A id=A aria-describedby=h><input aria-label=B id=B aria-invalid=true aria-errormessage=e><input aria-label=C id=C aria-invalid=false aria-errormessage=e>`,
};
for (const [name, markup] of Object.entries(MARKUP)) {
  test(`a field's error, and no neighbour's: ${name}`, async (t) => {
    const { session } = await open(t, `<form>${markup}</form>`);
    session.assertFieldError("#B", "Wrong");
    for (const other of ["#A", "#C"]) session.not.assertFieldError(other);
  });
}

test("errors are found in every one of GOV.UK Frontend's own examples, and hints are not", NO_DOM, async (t) => {
  const routes = {};
  const { session } = await open(t, routes);
  const seen = [0, 0];
  for (const component of [
    "input",
    "textarea",
    "select",
    "radios",
    "checkboxes",
    "date-input",
    "file-upload",
    "password-input",
    "character-count",
  ]) {
    const { fixtures } = JSON.parse(
      fs.readFileSync(`node_modules/govuk-frontend/dist/govuk/components/${component}/fixtures.json`),
    );
    for (const { name, html, options } of fixtures) {
      const error = options.errorMessage?.text;
      if (options.items?.some((item) => item?.conditional) || (options.errorMessage && !error)) continue;
      routes["/"] = form(`${html}<div class=govuk-form-group>${field("Other")}</div>`);
      await session.visit("/");
      const id = session.$("input:not([type=hidden]), textarea, select").first().attr("id");
      if (!id || id === "Other") continue;
      // With no fieldset, nothing ties a date's error to its parts.
      if (component === "date-input" && !options.fieldset) continue;
      const isMarked = /--error/.test(session.$(`#${id}`).attr("class"));
      assert.doesNotThrow(
        () => (error || isMarked ? session : session.not).assertFieldError(`#${id}`, error),
        `${component}: ${name}`,
      );
      session.not.assertFieldError("#Other");
      seen[Number(Boolean(error))]++;
    }
  }
  assert.ok(seen[0] > 100 && seen[1] > 20, String(seen));
});

test("a field that is marked as invalid has an error, though it cannot be told which", async (t) => {
  for (const marked of [
    "<input id=B aria-invalid=true>",
    "<input id=B class=is-invalid>",
    "<input id=B class=border-red-500>",
    "<div class=field_with_errors><input id=B></div>",
  ]) {
    const { session } = await open(t, form(field("A") + marked));
    session.assertFieldError("B");
    session.not.assertFieldError("A");
    for (const check of [() => session.not.assertFieldError("B"), () => session.not.assertFieldError("B", "Too low")])
      await fails(check, "mismatch", /marked as invalid, with no message/);
  }
});

test("a line of Rails's summary goes to the field with the longest label that it begins with", async (t) => {
  const marked = (name, id) =>
    `<div><label for=${id}>${name}</label><div class=field_with_errors><input id=${id}></div></div>`;
  const summary = "<div id=error_explanation><ul><li>Password is short<li>Password confirmation differs</ul></div>";
  const { session } = await open(t, form(summary + marked("Password", "a") + marked("Password confirmation", "b")));
  session.assertFieldError("Password confirmation", "differs");
  session.not.assertFieldError("Password", "differs");
});

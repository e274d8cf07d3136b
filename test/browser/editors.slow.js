// Editors, date pickers and uploads of real libraries.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { file } from "./support.js";
import { openWidget } from "./widget-pages.js";

const JQUERY_UI = ["jquery/dist/jquery.js", "jquery-ui/dist/jquery-ui.js", "jquery-ui/dist/themes/base/jquery-ui.css"];
const TEXTAREA = "<label for=e>Body</label><textarea id=e name=b>Old</textarea>";
const onSend = (value) => `document.forms[0].onformdata = ({ formData }) => formData.set("b", ${value});`;
const TINYMCE_PARTS = [
  "themes/silver/theme.js",
  "models/dom/model.js",
  "icons/default/icons.js",
  "skins/ui/oxide/skin.min.css",
  "skins/ui/oxide/content.min.css",
  "skins/content/default/content.css",
];

/** The page, and what it sends for the text "* f(x) {\nTwo". */
const EDITORS = {
  Trix: [
    {
      files: ["trix/dist/trix.css", "trix/dist/trix.umd.min.js"],
      html: "<label for=e>Body</label><input type=hidden id=h name=b value=Old><trix-editor id=e input=h></trix-editor>",
    },
    "<div>* f(x) {<br>Two</div>",
  ],
  Quill: [
    {
      files: ["quill/dist/quill.snow.css", "quill/dist/quill.js"],
      html: "<label for=e>Body</label><div id=e>Old</div>",
      script: `const quill = new Quill("#e", { theme: "snow" }); ${onSend("quill.root.innerHTML")}`,
    },
    "<p>* f(x) {</p><p>Two</p>",
  ],
  "TinyMCE, in its frame": [
    {
      files: ["tinymce/tinymce.js"],
      html: TEXTAREA,
      script: "tinymce.init({ selector: '#e', promotion: false })",
      routes: Object.fromEntries(TINYMCE_PARTS.map((part) => [`/tinymce/${part}`, file(`tinymce/${part}`)])),
    },
    "<p>* f(x) {</p>\r\n<p>Two</p>",
  ],
  CodeMirror: [
    {
      html: TEXTAREA,
      script: `import { basicSetup, EditorView } from "codemirror"; const view = new EditorView({ doc: e.value, extensions: basicSetup }); e.before(view.dom); e.hidden = true; ${onSend("view.state.doc.toString()")}`,
    },
    "* f(x) {\r\nTwo",
  ],
};
for (const [name, [page, sentText]] of Object.entries(EDITORS)) {
  test(`${name}: its text is read and replaced`, async (t) => {
    const { session, sent } = await openWidget(t, page);
    session.assertValue("Body", "Old");
    session.fill("Body", "");
    session.assertValue("Body", "");
    session.fill("Body", "Ne");
    await session.type("w", "Body");
    session.assertValue("Body", "New");
    session.assertFocused("Body");
    session.form().fill({ Body: "* f(x) {\nTwo" });
    session.assertValue("Body", "* f(x) {\nTwo");
    assert.equal(await sent(), `b=${sentText}`);
  });
}

test("an editor that is locked, or refuses the text, fails", async (t) => {
  const html = `<div role=textbox aria-label=Locked contenteditable=false>A</div>
    <div role=textbox aria-label=Deaf contenteditable onbeforeinput="return false">B</div>`;
  const { session } = await openWidget(t, { html });
  await fails(() => session.fill("Locked", "x"), "read-only");
  await fails(
    () => session.fill("Deaf", "x"),
    "bad-value",
    /did not take the text[^]*It shows: +"B"[^]*I type "x" into "Deaf"/,
  );
});

const DUE = "<label for=d>Due</label><input id=d name=d readonly value=2027-01-10>";
const flatpickr = (options) => ({
  files: ["flatpickr/dist/flatpickr.css", "flatpickr/dist/flatpickr.js"],
  html: DUE,
  script: `flatpickr("#d", { ${options} })`,
});
const PICKERS = {
  flatpickr: flatpickr("weekNumbers: true"),
  "flatpickr's second field": flatpickr("altInput: true, showMonths: 2"),
  "jQuery UI": {
    files: JQUERY_UI,
    html: DUE,
    script: "$('#d').datepicker({ dateFormat: 'yy-mm-dd', showWeek: true, showOtherMonths: true })",
  },
  "Air Datepicker": {
    files: ["air-datepicker/air-datepicker.css"],
    html: DUE,
    script: `import Picker from "air-datepicker"; import en from "air-datepicker/locale/en.js";
      new Picker("#d", { locale: en.default ?? en, dateFormat: "yyyy-MM-dd", selectedDates: ["2027-01-10"] })`,
  },
};
for (const [name, page] of Object.entries(PICKERS)) {
  test(`${name}: a date is picked in its calendar`, async (t) => {
    const { session, sent } = await openWidget(t, page);
    session.fill("Due", "30 November 2026");
    session.assertValue("Due", "2026-11-30");
    session.form().fill({ Due: "2027-03-01" });
    assert.equal(await sent(), "d=2027-03-01");
  });
}

test("a far year and a time are set, and a day that is not allowed fails", async (t) => {
  const { session, sent } = await openWidget(
    t,
    flatpickr("enableTime: true, time_24hr: true, disable: ['2027-01-15']"),
  );
  await fails(() => session.fill("Due", "2027-01-15"), "bad-value", /does not allow "2027-01-15"/);
  await fails(() => session.fill("Due", "soon"), "read-only");
  session.fill("Due", "23 September 1991 14:30");
  assert.equal(await sent(), "d=1991-09-23 14:30");
  const plain = await openWidget(t, { html: DUE });
  await fails(() => plain.session.fill("Due", "2027-01-15"), "read-only", /opens no calendar/);
});

const SHOW = "out.append('Got ' + files[0].name + ' ' + files[0].size)";
const UPLOADS = {
  "a labelled button": [
    {
      html: `<label for=b>Photo</label><button id=b type=button onclick=f.click()>Choose</button><input type=file id=f hidden onchange="${SHOW}">`,
    },
    "Photo",
  ],
  "a button whose field a script makes": [
    {
      html: `<button type=button onclick="Object.assign(document.createElement('input'), { type: 'file', onchange() { const { files } = this; ${SHOW}; } }).click()">Add a photo</button>`,
    },
    "Add a photo",
  ],
  "a zone that takes only drops": [
    {
      html: `<div ondragover="return false" ondrop="const { files } = event.dataTransfer; ${SHOW}; return false">Drop a photo</div>`,
    },
    "Drop a photo",
  ],
  Dropzone: [
    {
      files: ["dropzone/dist/dropzone.css", "dropzone/dist/dropzone-min.js"],
      html: "<label for=z>Photo</label><div id=z class=dropzone></div>",
      script: `new Dropzone("#z", { url: "/up" }).on("success", (...files) => ${SHOW})`,
    },
    "Photo",
  ],
  FilePond: [
    {
      files: ["filepond/dist/filepond.css", "filepond/dist/filepond.js"],
      html: "<label for=p>Photo</label><input id=p type=file>",
      script: `FilePond.create(p, { onaddfile(_, { file }) { const files = [file]; ${SHOW}; } })`,
    },
    "Photo",
  ],
};
for (const [name, [page, field]] of Object.entries(UPLOADS)) {
  test(`a file is attached to ${name}`, async (t) => {
    const { session } = await openWidget(t, page);
    session.attach({ filename: "a.txt", content: "four" }, field);
    session.assertText("Got a.txt 4");
    if (field === "Photo") session.form().fill({ Photo: "empty.txt" });
    if (field === "Photo") session.assertText("Got empty.txt 0");
    await session.settle();
  });
}

test("what takes no file fails, and a submit button is not pressed to find out", async (t) => {
  const { session } = await openWidget(t, { html: "<button type=button>Photo</button>" });
  await fails(() => session.attach("notes.txt", "Photo"), "missing", /opened no file chooser[^]*dropped the file/);
  await fails(() => session.attach("notes.txt", "Go"), "bad-value");
  assert.equal(session.path, "/");
});

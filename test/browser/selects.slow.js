// Selects, autocompletes and switches of real libraries.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pageAsGherkin } from "../../build/report/gherkin.js";
import { fails } from "../support/failures.js";
import { open } from "../support/servers.js";
import { slow } from "./support.js";
import { openWidget, react, widgetSite } from "./widget-pages.js";

const LANDS = ["France", "Germany", "Ghana"];
const options = LANDS.map((land) => `<option value=${land.slice(0, 2).toLowerCase()}>${land}`).join("");
const select = (more = "") =>
  `<label for=c>Country</label><select id=c name=c style="width:300px" ${more}>${more ? "" : "<option value=''>Choose"}${options}</select>`;
const json = (value) => (request, response) => slow(200, JSON.stringify(value))(request, response);
const JQUERY = "jquery/dist/jquery.js";
const TOM = ["tom-select/dist/css/tom-select.css", "tom-select/dist/js/tom-select.complete.js"];
const SELECT2 = ["select2/dist/css/select2.css", JQUERY, "select2/dist/js/select2.js"];
const CHOICES = ["choices.js/public/assets/styles/choices.css", "choices.js/public/assets/scripts/choices.js"];
const GOVUK = ["css", "js"].map((ending) => `accessible-autocomplete/dist/accessible-autocomplete.min.${ending}`);
const SHOELACE = ["@shoelace-style/shoelace/dist/themes/light.css"];
const shoelace = (...names) =>
  names.map((name) => `import "@shoelace-style/shoelace/dist/components/${name}/${name}.js";`).join("");
const MUI =
  'import { Autocomplete, Checkbox, Dialog, FormControl, FormControlLabel, InputLabel, MenuItem, Select, Switch, TextField } from "@mui/material"';
const ITEMS = `const lands = ${JSON.stringify(LANDS)}, code = (land) => land.slice(0, 2).toLowerCase();`;
const muiSelect = (props) =>
  react(
    MUI,
    `${ITEMS} return <FormControl fullWidth><InputLabel id="l">Country</InputLabel>
    <Select labelId="l" name="c" ${props}>{lands.map((land) => <MenuItem key={land} value={code(land)}>{land}</MenuItem>)}</Select></FormControl>;`,
  );
const muiAutocomplete = (props) =>
  react(
    MUI,
    `${ITEMS} const [chosen, choose] = useState([]); return <>
    <Autocomplete ${props} options={lands} onChange={(_, value) => choose([value ?? []].flat())} renderInput={(all) => <TextField {...all} label="Country" />} />
    {chosen.map((land) => <input key={land} type="hidden" name="c" value={code(land)} />)}</>;`,
  );
const reactSelect = (props) =>
  react(
    'import Select from "react-select"',
    `${ITEMS} return <><label htmlFor="c">Country</label>
    <Select ${props} inputId="c" name="c" options={lands.map((label) => ({ label, value: code(label) }))} /></>;`,
  );
const slSelect = (more) => ({
  files: SHOELACE,
  html: `<sl-select label=Country name=c ${more}>${options.replace(/<option ([^<]*)/g, "<sl-option $1</sl-option>")}</sl-select>`,
  script: shoelace("select", "option"),
});

const SINGLE = {
  "Tom Select": { files: TOM, html: select(), script: "new TomSelect('#c')" },
  Select2: { files: SELECT2, html: select(), script: "$('#c').select2()" },
  Choices: { files: CHOICES, html: select(), script: "new Choices('#c')" },
  "GOV.UK's autocomplete": {
    files: GOVUK,
    html: select(),
    script: "accessibleAutocomplete.enhanceSelectElement({ selectElement: c, defaultValue: '' })",
  },
  "MUI's Select": muiSelect('defaultValue=""'),
  "MUI's Autocomplete": muiAutocomplete(""),
  "React Select": reactSelect(""),
  Shoelace: slSelect(""),
};
for (const [name, page] of Object.entries(SINGLE)) {
  test(`${name}: choosing, checking, and a table row`, async (t) => {
    const { session, sent } = await openWidget(t, page);
    session.assertField("Country");
    session.not.assertSelected("Germany", "Country");
    session.assertOffers("Country", "Ghana");
    session.not.assertOffers("Country", "Spain");
    session.select("France", "Country");
    session.select("Germany", "Country");
    session.assertSelected("Germany", "Country");
    session.assertValue("Country", "Germany");
    session.not.assertValue("Country", "France");
    assert.equal(await sent(), "c=ge");

    await session.visit("/");
    session.fill("Country", "France");
    assert.equal(await sent(), "c=fr");
    await session.visit("/");
    session.fill({ Country: "Ghana" });
    assert.equal(await sent(), "c=gh");
    await session.visit("/");
    await fails(
      () => session.form().fill({ Country: "Atlantis" }).submit(),
      "missing",
      /No option "Atlantis"[^]*Tried:[^]*By hand:/,
    );
    assert.equal(session.path, "/");
  });
}

const MULTIPLE = {
  "Tom Select": { files: TOM, html: select("multiple"), script: "new TomSelect('#c')" },
  Select2: { files: SELECT2, html: select("multiple"), script: "$('#c').select2()" },
  Choices: { files: CHOICES, html: select("multiple"), script: "new Choices('#c', { removeItemButton: true })" },
  "MUI's Select": muiSelect("multiple defaultValue={[]}"),
  "MUI's Autocomplete": muiAutocomplete("multiple"),
  "React Select": reactSelect("isMulti"),
  Shoelace: slSelect("multiple"),
};
for (const [name, page] of Object.entries(MULTIPLE)) {
  test(`${name}: several choices are added, taken out and replaced`, async (t) => {
    const { session, sent } = await openWidget(t, page);
    session.fill({ Country: ["France", "Germany"] });
    session.select("Ghana", "Country", { add: true });
    session.unselect("France", "Country");
    session.assertSelected("Ghana", "Country");
    session.not.assertSelected("France", "Country");
    assert.equal((await sent()).replace(",", "&c="), "c=ge&c=gh");
    await session.visit("/");
    session.select("France", "Country");
    session.select("Ghana", "Country");
    assert.equal(await sent(), "c=gh");
  });
}

test("options that a server gives are searched for, with roles or without", async (t) => {
  const people = [
    { id: 1, text: "Kim Yee Jr" },
    { id: 2, text: "Kim Yee" },
  ];
  const { session, sent } = await openWidget(t, {
    files: [...SELECT2, "jquery-ui/dist/jquery-ui.js", "jquery-ui/dist/themes/base/jquery-ui.css"],
    html: "<label for=o>Owner</label><select id=o name=o style=width:200px></select><p><label>Helper <input id=h></label><input type=hidden name=h>",
    script: `$("#o").select2({ minimumInputLength: 2, ajax: { url: "/people", dataType: "json", delay: 250 } });
      $("#h").autocomplete({ source: "/helpers", select: (_, { item }) => void $("[name=h]").val(item.id) });`,
    routes: {
      "/people": json({ results: people }),
      "/helpers": json(people.map(({ id, text }) => ({ id, label: text }))),
    },
  });
  session.assertOffers("Owner", "Kim Yee");
  session.select("Kim Yee", "Owner");
  session.select("Kim Yee Jr", "Helper");
  await fails(() => session.select("Kim", "Owner"), "missing", /No option "Kim"/);
  await session.pressKey("Escape");
  assert.equal(await sent(), "o=2&h=1");
});

test("a typed text leaves its suggestions for the next step", async (t) => {
  const { session, sent } = await openWidget(t, SINGLE["GOV.UK's autocomplete"]);
  session.fill("Country", "G");
  session.assertOffers("Country", ["Germany", "Ghana"]);
  session.fill("Country", "Germany");
  session.assertText("Germany");
  await session.click("Germany");
  assert.equal(await sent(), "c=ge");
});

test("a locked or disabled widget fails, and its hidden control is left alone", async (t) => {
  const locked = await openWidget(t, { files: TOM, html: select(), script: "new TomSelect('#c').lock()" });
  await fails(
    () => locked.session.select("Germany", "Country"),
    "missing",
    /may be locked[^]*clicked it[^]*I click "Germany"/,
  );
  await fails(() => locked.session.select("de", "c"), "missing");
  assert.equal(await locked.sent(), "c=");
  const { session } = await openWidget(t, muiSelect('disabled defaultValue=""'));
  session.assertDisabled("Country");
  await fails(() => session.select("Germany", "Country"), "disabled");
});

test("a choice made without the browser is made again in the widget", async (t) => {
  const { session, last } = await open(t, widgetSite(SINGLE.Choices));
  session.select("Germany", "Country");
  await session.turnJavaScriptOn();
  session.within(".choices__inner").assertText("Germany");
  await session.press("Go");
  assert.match(last().body, /^c=ge/);
});

test("switches, checkboxes and radio groups, by roles and in web components", async (t) => {
  const { session, sent } = await openWidget(t, {
    files: SHOELACE,
    html: `<sl-switch name=a>Alerts</sl-switch> <sl-checkbox name=b checked>News</sl-checkbox>
      <sl-radio-group label=Size name=s value=s><sl-radio value=s>Small</sl-radio><sl-radio value=l>Large</sl-radio><sl-radio value=x disabled>Huge</sl-radio></sl-radio-group>
      <p><span role=checkbox tabindex=0 aria-checked=mixed onclick="this.ariaChecked = this.ariaChecked !== 'true'">All</span>
      <p><span role=switch tabindex=0 aria-checked=false>Stuck</span> <label for=x>Gift</label><x-box id=x>?</x-box>`,
    script: `${shoelace("switch", "checkbox", "radio-group", "radio")}
      customElements.define("x-box", class extends HTMLElement {
        own = Object.assign(this.attachInternals(), { role: "checkbox", ariaChecked: "false" });
        connectedCallback() { this.onclick = () => (this.own.ariaChecked = this.own.ariaChecked !== "true"); }
      });`,
  });
  session.form().fill({ Alerts: true, News: false, Size: "Large", All: false, Gift: true });
  session.assertChecked("Gift");
  session.not.assertChecked("All");
  session.assertValue("Size", "Large");
  session.assertOffers("Size", ["Small", "Large"]);
  session.choose("Small");
  session.assertSelected("Small", "Size");
  await fails(() => session.choose("Huge"), "disabled");
  await fails(() => session.check("Stuck"), "mismatch", /left it unchecked/);
  assert.equal(await sent(), "a=on&s=s");
});

test("a widget in a dialog is worked, and the dialog stays open", async (t) => {
  const { session } = await openWidget(
    t,
    react(
      MUI,
      `${ITEMS} const [open, setOpen] = useState(true); return <Dialog open={open} onClose={() => setOpen(false)} fullWidth>
    <Autocomplete multiple options={lands} renderInput={(all) => <TextField {...all} label="Visited" />} />
    <TextField select label="Home" defaultValue="" error helperText="Choose a home">{lands.map((land) => <MenuItem key={land} value={land}>{land}</MenuItem>)}</TextField>
    <FormControlLabel label="Alerts" control={<Switch />} /></Dialog>;`,
    ),
  );
  session.fill({ Visited: ["France", "Ghana"], Home: "Germany", Alerts: true });
  session.assertValue("Visited", "France, Ghana");
  session.assertValue("Home", "Germany");
  session.assertChecked("Alerts");
  session.assertFieldError("Home", "Choose a home");
  session.not.assertFieldError("Visited");
});

test("widgets are in the printed forms and in a failure's list, once each", async (t) => {
  const { session } = await openWidget(t, {
    files: [...CHOICES, ...TOM],
    html: `${select()}<label for=t>Tags</label><select id=t name=t multiple><option selected>red<option>blue</select>
      <p><span role=switch tabindex=0 aria-checked=true>Alerts</span></p><label>Note</label><div contenteditable>Hi</div>`,
    script: "new Choices('#c'); new TomSelect('#t')",
  });
  assert.match(
    session.slot.read(pageAsGherkin),
    /the form:\n +\| Country +\| Choose +\|\n +\| Tags +\| red +\|\n +\| Alerts +\| yes +\|\n +\| Note +\| Hi +\|\n +#/,
  );
  await fails(
    () => session.fill("Alert", "no"),
    "missing",
    /Did you mean "Alerts"\?\n +Fields: "Alerts", "Country", "Tags", "Note"\n/,
  );
});

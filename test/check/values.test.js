import assert from "node:assert/strict";
import { test } from "node:test";
import { valuesOf } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { form, open } from "../support/servers.js";

const select = (name, labels, first) =>
  `<select name=${name}>${labels.map((label, index) => `<option value=${first + index}>${label}`).join("")}</select>`;
const parts = (labels) =>
  form(
    `<fieldset><legend>Start</legend>${labels.map((label, n) => `<label>${label} <input name=p${n}></label>`).join("")}</fieldset>`,
  );
const sent = async (session) => (await valuesOf(session, session.form())).map(([, value]) => value).join();

test("a selection is compared whole", async (t) => {
  const { session } = await open(
    t,
    form(`<select name=s><option selected>Not shipped</select><select name=m multiple><option selected>Red<option selected>Blue</select>
      <input type=checkbox name=c checked><input type=date name=d value=2001-03-09>`),
  );
  session.assertSelected("not shipped", "s");
  await fails(() => session.assertSelected("Shipped", "s"), "missing", /"Not shipped"/);
  await fails(() => session.not.assertValue("m", "Red"), "mismatch");
  await fails(() => session.not.assertValue("c", "ticked"), "bad-value", /yes or no/);
  session.assertValue("d", "9 March 2001");
});

test("under strictSteps a select goes by label before value", async (t) => {
  const page = form("<select name=g><option value=1>2<option value=2 selected>4<option value=x>6</select>");
  (await open(t, page)).session.assertValue("g", "2");
  const { session } = await open(t, page, { strictSteps: true });
  session.assertValue("g", "4");
  session.not.assertValue("g", "2");
  session.select("6", "g");
  session.assertValue("g", "x");
});

test("months go by their names in the page's language, and by value only where the count's start is known", async (t) => {
  async function monthSent(lang, labels, first, date = "2001-03-09") {
    const { session } = await open(
      t,
      `<html lang=${lang}>${form(`${select("d[month]", labels, first)}<input name=d[year]>`)}`,
    );
    session.fill("d", date);
    return (await sent(session)).split(",")[0];
  }
  const unknown = [..."abcdefghijkl"];
  assert.deepEqual(
    [
      await monthSent("fr", ["janvier", "février", "mars"], 0),
      await monthSent("fr", ["janv.", "févr.", "mars"], 0, "9 février 2001"),
      await monthSent("ru", ["января", "февраля", "марта"], 0),
      await monthSent("ja", ["1月", "2月", "3月"], 0),
      await monthSent("x_y", ["Jan", "Feb", "Mar"], 0),
      await monthSent("en", unknown, 0),
      await monthSent("en", unknown, 1),
    ],
    ["2", "1", "2", "2", "2", "2", "3"],
  );
  await fails(() => monthSent("en", unknown.slice(0, 6), 0), "missing", /lang attribute/);
  await fails(() => monthSent("en", ["Jul", "Aug", "Sep"], 1), "missing", /No option for the month 3/);
});

test("a date's parts are known by their labels, and are read back as one", async (t) => {
  const { session } = await open(t, parts(["Day", "Month", "Year"]));
  session.assertValue("Start", "");
  session.fill("Start", "9 March 2001");
  for (const date of ["9 March 2001", "2001-03-09"]) session.assertValue("Start", date);
  for (const date of ["10 March 2001", "March 2001", ""]) session.not.assertValue("Start", date);
  session.not.assertInvalid("Start");
  assert.deepEqual(
    [await sent(session), session.value("Start"), session.value("Day")],
    ["9,3,2001", "2001-03-09", "9"],
  );
  await fails(() => session.not.assertValue("Start", "03/09/2001"), "bad-value", /ambiguous/);

  const { session: german } = await open(t, `<html lang=de>${parts(["Tag", "Monat", "Jahr *"])}`);
  german.fill("Start", "9. März 2001");
  assert.equal(await sent(german), "9,3,2001");
});

test("text boxes take an impossible date, and selects do not", async (t) => {
  const { session } = await open(t, parts(["Day", "Month", "Year"]));
  session.fill("Start", "30 February 2001");
  session.assertValue("Start", "2001-02-30");
  assert.equal(await sent(session), "30,2,2001");
  const { session: picked } = await open(t, form(select("d[day]", [30], 30) + select("d[month]", [2], 2)));
  await fails(() => picked.fill("d", "30 February 2001"), "bad-value");
});

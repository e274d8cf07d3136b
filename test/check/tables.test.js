import { test } from "node:test";
import { fails } from "../support/failures.js";
import { open } from "../support/servers.js";

const rows = (...lines) => lines.map((line) => line.split("|"));

test("a table with headings down the side is written as it stands, or turned", async (t) => {
  const { session } = await open(
    t,
    "<table id=t><tr><th>State<td>Not sent<tr><th>Weight<td>3.25<tr><th>Note<td></table>",
  );
  session.assertTable("#t", rows("State|Not sent", "Weight|3.25", "Note|"));
  session.assertRows("#t", rows("Weight|3.25"));
  session.assertRows("#t", rows("Weight|3.25", "State|Not sent"));
  session.assertTable("#t", rows("Weight|State", "3.25|Not sent"));
  session.not.assertRows("#t", rows("Discount|5"));
  await fails(
    () => session.assertTable("#t", rows("State|sent", "Weight|3.25", "Note|")),
    "mismatch",
    /- \| State +\| sent/,
  );
  await fails(() => session.not.assertRows("#t", rows("Weight|3.25")), "mismatch");
  await fails(() => session.not.assertRows("#t", rows("Wieght|3.25")), "missing", /Did you mean "Weight"/);
});

test("a first row that is not marked as headings is compared whole", async (t) => {
  const { session } = await open(t, "<table id=t><tr><td>State<td>Not sent<tr><td>Weight<td>3.25</table>");
  session.assertTable("#t", rows("State|Not sent", "Weight|3.25"));
  await fails(() => session.assertTable("#t", rows("State|sent", "Weight|3.25")), "missing");
});

test("columns that fit one name are ambiguous, unless each is given", async (t) => {
  const page = "<table id=t><tr><th>Old rate<th>New rate<th colspan=2>Hours<tr><td>4<td>5<td>9<td>17</table>";
  const { session } = await open(t, page);
  await fails(() => session.not.assertRows("#t", rows("Rate", "5")), "ambiguous", /"Old rate"\n +"New rate"/);
  await fails(() => session.not.assertRows("#t", rows("Hours", "17")), "ambiguous");
  session.assertRows("#t", rows("Hours|Hours|New", "9|17|5"));
  (await open(t, page, { ambiguous: "first" })).session.assertRows("#t", rows("Rate", "4"));
});

test("a title row is no heading and names its table, and headings may stand over headings", async (t) => {
  const { session } = await open(
    t,
    `<table><tr><td colspan=2>Crew<tr><th>Name<th>Job<tr><td>Kim<td>Cook</table>
    <table id=h><thead><tr><th colspan=3>Rota</thead><tr><th rowspan=2>Day<th colspan=2>Hours<tr><th>From<th>To<tr><td>Mon<td>9<td>12</table>`,
  );
  session.assertTable("Crew", rows("Name|Job", "Kim|Cook"));
  session.assertTable("#h", rows("Day|To", "Mon|12"));
});

test("a cell with only an icon says what the icon does", async (t) => {
  const cells = [
    "<img alt=Yes>",
    "<svg><title>No</title></svg>",
    "<i title=Asked></i>",
    "<i role=img aria-label=Later></i>",
    "<img alt=Star> 5",
  ];
  const { session } = await open(
    t,
    `<table id=t><tr><th>Staff${cells.map((cell) => `<tr><td>${cell}`).join("")}</table>`,
  );
  session.assertTable("#t", rows("Staff", "Yes", "No", "Asked", "Later", "5"));
});

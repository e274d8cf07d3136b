import assert from "node:assert/strict";
import { test } from "node:test";
import { ADDED_GROUPS } from "../../build/steps/catalogue.js";
import { patternsOf } from "../../build/steps/patterns.js";
import { REGISTER, runCucumber } from "../support/cucumber.js";
import { fails } from "../support/failures.js";
import { open, redirect, serve } from "../support/servers.js";
import { inChromium, openInChromium } from "./support.js";
import { openWidget } from "./widget-pages.js";

const fruit = (handle = "") =>
  `<ul id=list>${["Figs", "Plums", "Pears", "Limes"].map((name) => `<li style=padding:9px>${handle}<span>${name}</span>`).join("")}</ul>`;
const sortable = (options, handle) => ({
  files: ["sortablejs/Sortable.js"],
  html: fruit(handle),
  script: `Sortable.create(list, { animation: 150, ${options} })`,
});
const LISTS = {
  "SortableJS, by HTML's drag events": sortable(""),
  "SortableJS, by the pointer and a handle": sortable("forceFallback: true, handle: '.grip'", "<i class=grip>::</i> "),
  "jQuery UI": {
    files: ["jquery/dist/jquery.js", "jquery-ui/dist/jquery-ui.js"],
    html: fruit(),
    script: "$(list).sortable()",
  },
};
for (const [name, page] of Object.entries(LISTS)) {
  test(`an item that is dragged takes the other's place in ${name}`, async (t) => {
    const { session } = await openWidget(t, page);
    const order = () => session.text("#list").replaceAll(":: ", "");
    await session.drag("Pears", "Figs");
    assert.equal(order(), "Pears Figs Plums Limes");
    await session.drag("Figs", "Limes");
    assert.equal(order(), "Pears Plums Limes Figs");
  });
}

test("every step of the group is shown passing and failing", async (t) => {
  const page = `<title>Shop</title><style>@media (min-width: 600px) { nav { display: none } }</style><nav>Menu</nav><p id=out>Log</p>
    <p ondblclick="out.append(' two')" oncontextmenu="out.append(' menu'); return false">Lamp</p><a href=/old target=_blank>Bill</a>
    <p draggable=true>Card</p><p ondragover="return false" ondrop="out.append(' dropped')">Done</p><input aria-label=Town autofocus><input aria-label=Street>
    <div id=feed style="height:50px;overflow:auto"><p style="height:900px"></p><p class=late id=older>.</div>
    <h2 class=late id=reviews style="margin:3000px 0">Reviews</h2><p class=late id=end>.</p>
    <script>for (const late of document.querySelectorAll(".late")) new IntersectionObserver(([seen]) => seen.isIntersecting && out.append(" " + late.id)).observe(late)</script>`;
  const { url } = await serve(t, {
    "/": page,
    "/old": redirect("/bill"),
    "/bill": { status: 402, body: "<title>Your bill</title>" },
  });
  const passing = [
    ['I double-click "Lamp"', 'I right-click "Lamp"', 'I drag "Card" to "Done"', 'I should see "Log two menu dropped"'],
    [
      'I scroll to the bottom within "#feed"',
      'I scroll to "Reviews"',
      'I should not see "end"',
      "I scroll to the bottom",
      'I should see "Log older reviews end"',
    ],
    ['I should not see "Menu"', "I resize the window to 390 by 844", 'I should see "Menu"'],
    [
      'I follow "Bill"',
      'I switch to the "/" window',
      "the response status should be 200",
      'I should not be redirected to "/bill"',
      'I switch to the "Your bill" window',
      "the response status should be 402",
      'I should be redirected to "/bill"',
      "I close the window",
      'the page title should be "Shop"',
    ],
    ['I should see a "body:focus-within input:focus" element', 'I should not see a "a:focus" element'],
    ['the "Town" field should have the focus', 'I press the "Tab" key', 'the "Town" field should not have the focus'],
  ];
  const failing = [
    ['I drag "Lamp" to "Done"', /"Lamp" cannot be dragged/],
    ['I drag "Card" to "Dnoe"', /Did you mean "Done"/],
    ['I double-click "Lmap"', /Did you mean "Lamp"/],
    ['I scroll to "Menu"', /is hidden/],
    ["I resize the window to 0 by 844", /cannot be 0 by 844/],
    ['I switch to the "Shpo" window', /Did you mean "Shop"/],
    ["I close the window", /only window/],
    ['the "Street" field should have the focus', /"Town" has it/],
  ];
  const lists = [...passing, ...failing.map(([step]) => [step])].map((steps) => ['I visit "/"', ...steps]);
  const support = `${REGISTER}import { addSteps } from "cucumber-htmldriver"; addSteps(["browser", "gestures"]);`;
  const { scenarios } = await runCucumber(t, {
    scenarios: { ...lists },
    settings: { baseUrl: url, ...inChromium({ wait: 300 }) },
    files: { "features/support/steps.js": support },
  });
  for (const index of passing.keys()) assert.equal(scenarios[index].status, "PASSED", scenarios[index].error);
  for (const [index, [, message]] of failing.entries()) assert.match(scenarios[passing.length + index].error, message);
  const passed = Object.values(scenarios).flatMap(({ steps }) => steps.filter(({ status }) => status === "PASSED"));
  for (const step of ADDED_GROUPS.gestures)
    assert.ok(
      passed.some(({ phrase }) => phrase === patternsOf(step)[0]),
      step.phrase,
    );
});

test("a window's size goes along into the browser, and to its new tabs", async (t) => {
  const page =
    "<a href=/ target=_blank>Again</a><p id=size></p><script>(onresize = () => (size.textContent = innerWidth))()</script>";
  const { session } = await open(t, page);
  await session.resizeWindow(400, 700);
  await session.turnJavaScriptOn();
  assert.equal(session.text("#size"), "400");
  await session.follow("Again");
  session.within("#size").assertText("400");
  await session.settle();
});

test("two windows of one title are ambiguous", async (t) => {
  const { session } = await openInChromium(t, "<title>Shop</title><a href=/?2 target=_blank>Again</a>", { wait: 200 });
  await session.follow("Again");
  await fails(() => session.switchToWindow("Shop"), "ambiguous", /"Shop" at \/\?2/);
});

// What a page shows for a while, and what its scripts get wrong.
import { test } from "node:test";
import { fails } from "../support/failures.js";
import { file, openInChromium, slow } from "./support.js";

const button = (script) => `<button onclick="${script}">Go</button><p id=out></p>`;
const notice = (text, ms) => `out.append('${text}'); setTimeout(() => out.replaceChildren(), ${ms})`;
const PATIENT = { wait: 5000 };

test("Bootstrap's error toast is not absent because it fades, even beside a poll", async (t) => {
  const page = `<link rel=stylesheet href=/b.css><script src=/b.js></script><div id=toast class="toast position-fixed bottom-0" data-bs-delay=1500>Order: Failure</div>
    ${button("new bootstrap.Toast(toast).show()")}<script>setInterval(() => fetch("/poll"), 90)</script>`;
  const routes = {
    "/": page,
    "/b.css": file("bootstrap/dist/css/bootstrap.min.css"),
    "/b.js": file("bootstrap/dist/js/bootstrap.min.js"),
  };
  const { session } = await openInChromium(t, routes, PATIENT);
  await session.press("Go");
  session.assertText("Order");
  await fails(() => session.not.assertText("Failure"), "mismatch", /but it was\.[^]*only because time passed/);
});

test("a notice that was checked may go, and so may one that the server takes away", async (t) => {
  const poll = "out.append('Working'); setTimeout(() => fetch('/done').then(() => out.replaceChildren()), 1500)";
  const { session } = await openInChromium(t, { "/": button(notice("Saved it", 1500)), "/job": button(poll) }, PATIENT);
  await session.press("Go");
  session.assertText("Saved it");
  session.not.assertText("Saved");
  await session.visit("/job");
  await session.press("Go");
  session.not.assertText("Working");
  await session.settle();
});

test("a notice that came and went can be seen, until the next action", async (t) => {
  const page = `${button(`${notice("Copied", 600)}; fetch('/slow')`)}<a href=#top>Top</a>`;
  const { session } = await openInChromium(t, { "/": page, "/slow": slow(900, "") });
  await session.press("Go");
  session.within("#out").assertText("Copied");
  await session.follow("Top");
  await fails(() => session.assertText("Copied"), "missing");
});

test("what the server's answer took back is not seen, nor what a debounced search replaced", async (t) => {
  const page = `${button("out.append('Saved'); fetch('/slow').then(() => out.replaceChildren())")}<ul id=hits><li>Dune</ul>
    <input aria-label=Find oninput="clearTimeout(this.t); this.t = setTimeout(() => hits.replaceChildren('None'), 1000)">`;
  const { session } = await openInChromium(t, { "/": page, "/slow": slow(500, "", 422) });
  await session.press("Go");
  await fails(() => session.assertText("Saved"), "missing");
  session.fill("Find", "x");
  await fails(() => session.assertText("Dune"), "missing");
});

const FAILING = {
  "/": `${button("fetch('/save')")}<a href=#top>Top</a><a href=# onclick="null.boom">Boom</a>`,
  "/save": { status: 503 },
};

test("a 5xx answer to a script is named in a failure, and under strictSteps fails a should not", async (t) => {
  const lenient = (await openInChromium(t, FAILING, { wait: 200 })).session;
  await lenient.press("Go");
  lenient.not.assertText("Error");
  await fails(() => lenient.assertText("Saved"), "missing", /Failed requests: +503 GET \S+\/save/);
  const { session } = await openInChromium(t, FAILING, {}, { strictSteps: true });
  await session.press("Go");
  await fails(() => session.not.assertText("Error"), "mismatch", /503 GET.*pass by accident/);
  await session.follow("Top");
  session.not.assertText("Error");
});

test("failOnScriptErrors fails the step that caused an error, but for those that it ignores", async (t) => {
  const { session } = await openInChromium(t, FAILING, {}, { failOnScriptErrors: true });
  await fails(() => session.press("Go"), "app", /503 GET/);
  await fails(() => session.follow("Boom"), "app", /TypeError.*boom/);
  session.assertText("Top");
  const other = (await openInChromium(t, FAILING, {}, { failOnScriptErrors: { ignore: ["/save"] } })).session;
  await other.press("Go");
  await fails(() => other.follow("Boom"), "app");
});

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { serverFor } from "../../build/cli/server-command.js";
import { CUCUMBER, execute, project, ROOT, runCucumber } from "../support/cucumber.js";
import { freePort, serve } from "../support/servers.js";
import { shop } from "../support/shop.js";

const command = (args, cwd) => execute(process.execPath, [path.join(ROOT, "dist/cli/main.js"), ...args], { cwd });

test("init overwrites nothing, and adds no second config file", async (t) => {
  const mine = { "cucumber.yml": "mine", "features/home.feature": "mine", ".vscode/settings.json": "mine" };
  const folder = project(t, mine);
  const { code, stdout } = await command(["init"], folder);
  for (const name of Object.keys(mine)) assert.equal(fs.readFileSync(path.join(folder, name), "utf8"), "mine");
  assert.deepEqual([code, fs.existsSync(path.join(folder, "cucumber.json"))], [0, false]);
  assert.match(stdout, /Kept {2}cucumber.yml.*"baseUrl".*Wrote features\/support\/steps.mjs.*"cucumber.glue"/s);
});

test("init sets hypermedia for what the project's files or its home page show", async (t) => {
  const site = await serve(t, "<p>We like htmx</p><turbo-frame id=a></turbo-frame>");
  const projects = [
    [{ "package.json": '{ "dependencies": { "htmx.org": "^4.0.1" } }' }, [], "htmx4"],
    [{ "requirements.txt": "django-htmx" }, [site.url], ["htmx2", "turbo"]],
    [{}, [site.url], "turbo"],
    [{}, [`http://127.0.0.1:${await freePort()}`], undefined],
  ];
  for (const [files, args, expected] of projects) {
    const folder = project(t, files);
    const { stdout } = await command(["init", ...args], folder);
    const config = JSON.parse(fs.readFileSync(path.join(folder, "cucumber.json"), "utf8"));
    assert.deepEqual(config.default.worldParameters.hypermedia, expected);
    assert.equal(stdout.includes('"hypermedia" is set'), expected !== undefined);
  }
});

test("init takes a command, and writes a config beside one that Cucumber does not find", async (t) => {
  const folder = project(t, { "cucumber.ts": "" });
  const server = { command: 'npm start -- --name "a b"', url: "http://localhost:4000/up" };
  const { stdout } = await command(["init", server.url, "--server", server.command], folder);
  assert.deepEqual(
    JSON.parse(fs.readFileSync(path.join(folder, "cucumber.json"))).default.worldParameters.server,
    server,
  );
  assert.match(stdout, /only with --config cucumber.ts/);
});

test("init gives each worker a port where it knows the command, and says how to add fresh data", async (t) => {
  const { stdout } = await command(["init", "--server", "bin/rails server -p 3000"], project(t, {}));
  assert.match(stdout, /"freshData": \{ "DATABASE_URL"/);
  for (const [given, written] of Object.entries({
    "bin/rails s -e test -p 3001": "bin/rails s -e test -p {port} --pid tmp/pids/{port}.pid",
    "python3 manage.py migrate && python3 manage.py runserver":
      "python3 manage.py migrate && python3 manage.py runserver {port}",
    "./manage.py runserver 0.0.0.0:8000 --noreload": "./manage.py runserver 0.0.0.0:{port} --noreload",
    "php artisan serve --port 8001": "php artisan serve --port={port}",
    "PORT=4002 mix phx.server": "mix phx.server",
    "npx next start": "npx next start --port {port}",
  }))
    assert.deepEqual(serverFor(given, "http://localhost:3000/up"), {
      command: written,
      url: "http://localhost:{port}/up",
    });
  for (const given of ["bin/rails server | tee log", "npx next start; echo done"])
    assert.deepEqual(serverFor(given, "http://localhost"), { command: given, url: "http://localhost" });
});

test("init beside a tsconfig.json runs an app and steps in TypeScript at once", async (t) => {
  const folder = project(t, {
    "tsconfig.json": "{}",
    "app.ts": 'export const app = (request: unknown, response: { end(text: string): void }) => response.end("Hello");',
    "features/own.feature": "Feature: A\nScenario: B\n* I am greeted",
    "features/own.ts": `import { Then } from "@cucumber/cucumber"; import type { HtmlWorld } from "cucumber-htmldriver";
      Then("I am greeted", async function (this: HtmlWorld) { await this.session.visit("/"); this.session.assertText("Hello"); });`,
  });
  await command(["init", "--app", "app.ts"], folder);
  assert.match((await execute(process.execPath, [CUCUMBER], { cwd: folder })).output, /2 scenarios \(2 passed\)/);
});

test("inspect asks GOV.UK Frontend's questions as a person would answer them", async (t) => {
  const markup = (component, name) =>
    JSON.parse(
      fs.readFileSync(path.join(ROOT, `node_modules/govuk-frontend/dist/govuk/components/${component}/fixtures.json`)),
    ).fixtures.find((fixture) => fixture.name === name).html;
  const footer = Array.from({ length: 30 }, (_, n) => `<a href=/f${n}>Policy ${n}</a>`).join("");
  const site = await serve(t, {
    "/": `<header><a href=/>Home</a></header><main><a href=/help>Help</a>
      <form method=post action=/answer>${markup("radios", "default")}${markup("date-input", "with error message and hint")}<button>Continue</button></form>
      <form method=post action=/check><button>Send</button></form></main><footer>${footer}</footer>`,
  });
  const { stdout } = await command(["inspect", site.url]);
  assert.match(
    stdout,
    /the form:\n +\| Have you changed your name\? +\| Yes +\|\n +\| What is your date of birth\? +\| 2000-01-31 \|\n +#/,
  );
  assert.match(stdout, /When I press "Send".*link "Help".*link "Home".*# In the footer: "Policy 0".* and 25 more/s);
  const run = await runCucumber(t, { feature: `Feature: Pasted\n${stdout}`, settings: { baseUrl: site.url } });
  assert.equal(run.code, 0, run.output);
  assert.match(site.requests.find(({ url }) => url === "/answer").body, /=yes&.*day=31&.*month=1&.*year=2000$/);
});

test("steps lists phrases with examples, and narrows by a word", async () => {
  const [all, some] = await Promise.all([command(["steps"]), command(["steps", "COOKIE"])]);
  assert.match(all.stdout, /I visit \{string\}\n.*\n +Given I visit "\/login"/);
  assert.match(some.stdout, /I set the cookie "theme" to "dark"/);
  assert.doesNotMatch(some.stdout, /I visit/);
});

test("what inspect prints runs as it is, and sends what the untouched forms would", async (t) => {
  const awkward = `<form id=odd action=/echo method=post><label>A "b" | c\\d: <input name=a value="x|y"></label><input name=t[]><input name=t[] value=2>
    <select name=s><option disabled selected>Pick<option>1</select><input type=checkbox name=k value=1><input type=checkbox name=k value=2 checked>
    <textarea name=b>one\ntwo</textarea><input type=submit value='Say "hi"'></form>`;
  const site = await serve(t, { ...shop, "/": { body: shop["/"].body + awkward } });
  const { stdout } = await command(["inspect", site.url]);
  assert.match(stdout, /I fill in the "#signup" form:\n +\| Email +\| old@example.com +\|/);
  assert.match(
    stdout,
    /\| Shipping +\| Standard +\|.*# Colour takes: "Blue", "Red".*I should see a link "About us" to "\/about"/s,
  );
  const run = await runCucumber(t, { feature: `Feature: Pasted\n${stdout}`, settings: { baseUrl: site.url } });
  assert.equal(run.code, 0, run.output);
  assert.deepEqual(
    site.requests.filter(({ method }) => method === "POST").map(({ body }) => decodeURIComponent(body)),
    [
      "token=t&user[email]=old@example.com&user[address][city]=&bio=&age=&colour=Blue&colours=Blue&news=on&ship=slow&photo=",
      "a=x|y&t[]=&t[]=2&k=2&b=one\r\ntwo",
    ],
  );
});

test("bad input gets its cause and exit code 1, without a stack", async (t) => {
  const folder = project(t, {});
  const wrong = [
    [["inti"], /Did you mean "init"/],
    [["init", "localhost:3000"], /must be a full URL/],
    [["init", "http://localhost", "x"], /one argument too many/],
    [["init", "--port", "1"], /Unknown option '--port'/],
    [["init", "--app"], /argument missing/],
    [["init", "--app", "none.js"], /no file "none.js"/],
    [["init", "--app", "a", "--server", "b"], /Keep one/],
    [["steps", "zzz"], /No step has "zzz"/],
    [["inspect"], /needs a full URL/],
    [["inspect", `http://127.0.0.1:${await freePort()}`], /Nothing is listening/],
  ];
  for (const [args, message] of wrong) {
    const { code, output } = await command(args, folder);
    assert.equal(code, 1);
    assert.match(output, message);
    assert.doesNotMatch(output, /^ +at /m);
  }
  assert.deepEqual(fs.readdirSync(folder), []);
});

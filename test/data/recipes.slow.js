// The recipes in the docs, on real apps from Debian. Each scenario makes the same unique record.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { blocksIn, read, recipe } from "../docs/examples.js";
import { CUCUMBER, execute, project, ROOT } from "../support/cucumber.js";
import { driverSettings } from "../support/driver.js";
import { fails } from "../support/failures.js";
import { sessionFor } from "../support/servers.js";
import { ENGINES } from "./engines.js";
import { PARALLEL, STEPS } from "./notes.js";

// Debian's Python is the one that has Django.
const PATH = `${path.dirname(process.execPath)}:/usr/bin:${process.env.PATH}`;
const shell = (cwd, script, env) =>
  execFileSync("bash", ["-euc", script], { cwd, env: { ...process.env, PATH, ...env }, stdio: "pipe" });
const install = (...packages) => execFileSync(path.join(ROOT, "test/support/install-packages"), packages);
const readOwn = (name) => fs.readFileSync(path.join(import.meta.dirname, "recipes", name));

function folderFor(t, name) {
  return project(t, {
    "features/support/steps.mjs": `${STEPS}addSteps(["content"]); (await import("@cucumber/cucumber")).setDefaultTimeout(60_000);`,
    "features/test.feature": readOwn(`${name}.feature`),
    "features/fixtures/photo.png": fs.readFileSync(path.join(ROOT, "features/fixtures/photo.png")),
  });
}

/** Only the original's URL differs from the recipe. */
async function assertPasses(cwd, { code }, engine, original) {
  const config = JSON.parse(code.replace(/(sqlite|postgres|mysql):\/\/[^"]*/, original));
  Object.assign(config.default.worldParameters, driverSettings);
  fs.writeFileSync(path.join(cwd, "cucumber.json"), JSON.stringify(config));
  const dump = () => engine.dump(original.replace("sqlite:///", `${cwd}/`));
  const before = await dump();
  const { output } = await execute(process.execPath, [CUCUMBER, ...PARALLEL], { cwd, env: { PATH } });
  assert.match(output, /([67]) scenarios \(\1 passed\)/);
  assert.deepEqual(await dump(), before);
}

for (const name of ["sqlite", "postgres"]) {
  test(`the Django admin on ${name}`, async (t) => {
    install("python3-django", "python3-psycopg2", "python3-dj-database-url");
    const [config, settings] = recipe("Django");
    const cwd = folderFor(t, "django");
    const DATABASE_URL = name === "sqlite" ? "sqlite:///db.sqlite3" : await ENGINES[name].create(t, { isPlain: true });
    shell(cwd, "python3 -m django startproject shop .");
    fs.appendFileSync(path.join(cwd, "shop/settings.py"), settings.code);
    shell(
      cwd,
      "python3 manage.py migrate && python3 manage.py createsuperuser --noinput --username admin --email a@example.test",
      {
        DATABASE_URL,
        DJANGO_SUPERUSER_PASSWORD: "correct-horse-9",
      },
    );
    const [example] = blocksIn(read("docs/guides/fresh-data.md")).filter(({ language }) => language === "gherkin");
    fs.appendFileSync(path.join(cwd, "features/test.feature"), example.code);
    await assertPasses(cwd, config, ENGINES[name], DATABASE_URL);
  });
}

test("Django's 500 is told by its exception, on the page and in the server's output", async (t) => {
  const cwd = project(t, {});
  shell(cwd, "python3 -m django startproject shop .");
  const { command, url } = JSON.parse(recipe("Django")[0].code).default.worldParameters.server;
  const session = sessionFor(t, { server: { command: `cd "${cwd}" && /usr/bin/${command}`, url } });
  await session.visit("/admin/");
  // Its tables have not been made.
  await session.form().fill({ Username: "a", Password: "b" }).submit();
  const { message } = await fails(
    () => session.assertStatus(200),
    "mismatch",
    /It says: .*\n +"no such table: auth_user"/,
  );
  assert.match(message, /Server printed: .*OperationalError: no such table/);
  assert.doesNotMatch(message, /Traceback/);
  await session.close();
});

test("Redmine, a Rails app, on PostgreSQL", async (t) => {
  install("redmine-sqlite", "redmine", "ruby-pg", "ruby-mocha", "puma");
  const [config, environment] = recipe("Rails");
  const cwd = folderFor(t, "redmine");
  const DATABASE_URL = await ENGINES.postgres.create(t, { isPlain: true });
  shell(cwd, readOwn("redmine.sh"), { DATABASE_URL, RECIPE: environment.code });
  await assertPasses(cwd, config, ENGINES.postgres, DATABASE_URL);
});

test("WordPress on MariaDB, with its uploads", async (t) => {
  install("php-cli", "php-cgi", "php-mysql", "php-gd", "wordpress", "wordpress-theme-twentytwentythree");
  const [config, settings] = recipe("WordPress");
  const cwd = folderFor(t, "wordpress");
  const original = await ENGINES.mariadb.create(t, { isPlain: true });
  const { host, username, password, pathname } = new URL(original);
  const env = { HOST: host, USER: username, PASSWORD: decodeURIComponent(password), DB_NAME: pathname.slice(1) };
  shell(cwd, readOwn("wordpress.sh"), { ...env, RECIPE: settings.code });
  await assertPasses(cwd, config, ENGINES.mariadb, original);

  await t.test("its counts and its rows' links do not let a should not pass", async (t) => {
    const { server, freshData } = JSON.parse(fs.readFileSync(path.join(cwd, "cucumber.json"))).default.worldParameters;
    const session = sessionFor(t, {
      server,
      freshData: { ...freshData, SITE: `${cwd}/public` },
      strictSteps: 2,
      styleSheets: true,
    });
    await session.visit("/wp-admin/users.php");
    await session.form().fill({ log: "admin", pwd: "correct-horse-9" }).submit();
    const users = (login) => [
      ["Username", "Role"],
      [login, "Administrator"],
    ];
    await session.insertRows("wp_comments", [
      ["comment_post_ID", "comment_approved", "comment_author", "comment_content", "comment_date", "comment_date_gmt"],
      [1, 0, "Kim", "Hello", "2026-01-31", "2026-01-31"],
    ]);
    await session.reload();
    await fails(() => session.not.assertLink("Comments"), "mismatch", /there is "Comments 1/);
    await fails(() => session.not.assertRows(".users", users("admin")), "mismatch", /there is "admin Edit/);
    session.assertRows(".users", users("admin..."));
    session.row("admin").assertText("admin@example.test");
    await session.close();
  });
  assert.deepEqual(fs.readdirSync(path.join(cwd, "public/wp-content/uploads")), []);
});

// The recipe in the docs, on a project as Django makes it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { serverOf } from "../docs/examples.js";
import { project } from "../support/cucumber.js";
import { freePort, sessionFor } from "../support/servers.js";

test("Django's recipe starts a new project", async (t) => {
  // Debian's Python is the one that has Django.
  process.env.PATH = `/usr/bin:${process.env.PATH}`;
  process.chdir(project(t, {}));
  execFileSync("python3", ["-m", "django", "startproject", "shop", "."]);
  const session = sessionFor(t, { server: serverOf("Django", await freePort()) });
  await session.visit("/admin/");
  assert.equal(session.path, "/admin/login/");
  // Its tables have not been made.
  await session.form().fill({ Username: "a", Password: "b" }).submit();
  assert.throws(() => session.assertStatus(200), /Server printed: .*no such table/s);
});

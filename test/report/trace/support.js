import fs from "node:fs";
import { REGISTER, runCucumber } from "../../support/cucumber.js";
import { form, redirect, serve } from "../../support/servers.js";

export const ROUTES = {
  "/": `<title>Join</title><link rel=stylesheet href=/a.css><script src=/app.js></script><img src=/logo onerror=alert(1)>
    ${form("<label>Name <input name=n></label><label>Password <input type=password name=p></label>")}<details><summary>More</summary>Small print</details>`,
  "/a.css": {
    headers: { "content-type": "text/css" },
    body: 'label{color:rgb(1,2,3);background:url(/loaded)}b::after{content:"</style><script>"}',
  },
  "/app.js": { headers: { "content-type": "text/javascript" }, body: "" },
  "/to": redirect("/done"),
  "/done": "<link rel=stylesheet href=/a.css><h1>Welcome</h1><p>Your password is hunter<wbr>22 &lt;/script&gt;",
};

const SUPPORT = `${REGISTER}import { Given } from "@cucumber/cucumber"; import { addSteps } from "cucumber-htmldriver";
  addSteps(["email"]);
  Given("I join", async function () {
    await this.session.visit("/");
    await this.session.form().fill({ Name: "Kim", Password: "hunter22" }).submit();
    this.session.not.assertText("Sorry");
  });
  Given("I join and miss {string}", async function (text) {
    await this.session.visit("/");
    this.session.assertText(text);
    this.session.fill("Name", "Never");
  });`;

/** `traces` has each file's text, by its path. */
export async function runTraced(t, { routes = ROUTES, settings, ...options }) {
  const site = await serve(t, routes);
  const run = await runCucumber(t, {
    settings: { baseUrl: site.url, stepTrace: "failed", ...settings },
    files: { "features/support/steps.js": SUPPORT },
    ...options,
  });
  const folder = `${run.folder}/reports/traces`;
  const files = fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => `${folder}/${name}`) : [];
  return { ...run, site, traces: Object.fromEntries(files.map((file) => [file, fs.readFileSync(file, "utf8")])) };
}

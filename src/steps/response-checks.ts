import { json, Then } from "./step.js";

export const responseChecks = [
  Then(
    "(I )should be on {string}",
    { sample: ["/dashboard"], note: "Compares the path; also the query, fragment or origin where given." },
    ({ session }, address) => session.assertPath(address),
  ),
  Then("(I )should not be on {string}", { sample: ["/dashboard"] }, ({ session }, address) =>
    session.not.assertPath(address),
  ),
  Then(
    "I should be redirected to {string}",
    { sample: ["/login"], note: "Whether or not the redirect was followed. Any hop counts." },
    ({ session }, address) => session.assertRedirect(address),
  ),
  Then("I should not be redirected to {string}", { sample: ["/login"] }, ({ session }, address) =>
    session.not.assertRedirect(address),
  ),
  Then("the response status should be {int}", { sample: [200] }, ({ session }, status) => session.assertStatus(status)),
  Then("the response status should not be {int}", { sample: [200] }, ({ session }, status) =>
    session.not.assertStatus(status),
  ),
  Then(
    "the response header {string} should contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.assertHeader(name, text),
  ),
  Then(
    "the response header {string} should not contain {string}",
    { sample: ["Content-Type", "html"] },
    ({ session }, name, text) => session.not.assertHeader(name, text),
  ),
  Then("the response should contain {string}", { sample: ["<b>"], note: "The raw body." }, ({ session }, text) =>
    session.assertBody(text),
  ),
  Then("the response should not contain {string}", { sample: ["<b>"] }, ({ session }, text) =>
    session.not.assertBody(text),
  ),
  Then(
    "the response should be JSON:",
    { sample: [json('{ "ok": true }')], note: "Deep equality." },
    ({ session }, text) => session.assertJson(text),
  ),
  Then("the response should not be JSON:", { sample: [json('{ "ok": true }')] }, ({ session }, text) =>
    session.not.assertJson(text),
  ),
  Then("I should download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.assertDownload(filename),
  ),
  Then("I should not download a file named {string}", { sample: ["report.csv"] }, ({ session }, filename) =>
    session.not.assertDownload(filename),
  ),
  Then("the cookie {string} should be {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.assertCookie(name, value),
  ),
  Then("the cookie {string} should not be {string}", { sample: ["theme", "dark"] }, ({ session }, name, value) =>
    session.not.assertCookie(name, value),
  ),
  Then("the cookie {string} should be set", { sample: ["sid"] }, ({ session }, name) => session.assertCookie(name)),
  Then("the cookie {string} should not be set", { sample: ["sid"] }, ({ session }, name) =>
    session.not.assertCookie(name),
  ),
];

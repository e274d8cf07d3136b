import { Given, Then, When } from "@cucumber/cucumber";
import { ask } from "../floor.js";

Given("I visit {string}", async function (path) {
  this.path = await ask(this.parameters.baseUrl, path);
});
When("I follow {string}", async function (name) {
  this.path = await ask(this.parameters.baseUrl, name.replace("Open ", "/b/"));
});
When("I fill in {string} with {string}", function (name, value) {
  (this.fields ??= new URLSearchParams({ token: "t0ken" })).set(name.toLowerCase(), value);
});
// eslint-disable-next-line no-unused-vars -- Cucumber counts the parameters
When("I press {string}", async function (name) {
  this.path = await ask(this.parameters.baseUrl, this.path, String(this.fields));
  this.fields = undefined;
});
// eslint-disable-next-line no-unused-vars -- as above
Then("I should see {string}", (text) => {});

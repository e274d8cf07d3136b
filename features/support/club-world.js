import "cucumber-htmldriver/register";
import { Given, setDefaultTimeout, setWorldConstructor, Then, When } from "@cucumber/cucumber";
import { addSteps, HtmlWorld, steps } from "cucumber-htmldriver";

addSteps(["browser", "content", "pages", "email", "gestures", "authoring", "data", "fr"]);

class ClubWorld extends HtmlWorld {
  /** Each member has a session of their own. */
  async join(name) {
    const session = this.switchSession(name);
    const email = `${name.toLowerCase()}@example.com`;
    await session.visit("the sign-up page");
    await session
      .form("#signup")
      .fill({ member: { name, email, password: "turn-the-page" }, rules: true })
      .submit();
    session.assertText(`Welcome, ${name}!`);
  }

  async openReadingList(name) {
    await this.switchSession(name).visit("my reading list");
    return this.session;
  }
}

setWorldConstructor(ClubWorld);
// The first step also loads the app, which can outlast Cucumber's five seconds on a busy machine.
setDefaultTimeout(30_000);

Given("{word} has joined the club", function (name) {
  return this.join(name);
});

Given(
  "I sign in as {word}",
  steps(`
    I follow "Sign in"
    I fill in "Email" with "<1>@example.com"
    I fill in "Password" with "turn-the-page"
    I press "Sign in"
  `),
);

When("{word} adds {string} to her/his list", async function (name, title) {
  const list = await this.openReadingList(name);
  await list.form().fill({ Title: title }).submit();
});

When("{word} removes {string} from her/his list", async function (name, title) {
  const list = await this.openReadingList(name);
  await list.row(title).follow("Remove");
});

Then("{word} has only these books:", async function (name, titles) {
  const list = await this.openReadingList(name);
  list.assertTable("Books", [["Title"], ...titles.raw()]);
});

// One journey, several ways: sign in, redirect, list, edit, save, redirect. The app refuses any request that is wrong.
import { Session } from "cucumber-htmldriver";

export async function withPackage(baseUrl) {
  const session = new Session({ baseUrl });
  await travel(session);
  await session.close();
}

export async function withStyleSheets(baseUrl) {
  const session = new Session({ baseUrl, styleSheets: true });
  await travel(session);
  await session.close();
}

export async function inTheBrowser(baseUrl) {
  const session = new Session({ baseUrl, realBrowser: { scenarios: "all" } });
  await travel(session);
  await session.close();
}

/** Signs in without the browser, and does the rest in it. */
export async function handingOver(baseUrl) {
  const session = new Session({ baseUrl });
  await signIn(session);
  await session.turnJavaScriptOn();
  await editABook(session);
  await session.close();
}

export async function travel(session) {
  await signIn(session);
  await editABook(session);
}

async function signIn(session) {
  await session.visit("/login");
  await session.form().fill({ Email: "ann@example.com", Password: "secret" }).submit();
  session.assertText("Welcome back");
}

async function editABook(session) {
  await session.follow("Open 7");
  await session.form().fill({ Name: "Lamp", Notes: "Brass" }).submit({ button: "Save" });
  session.assertText("The book was saved");
}

export async function withPlaywright(baseUrl, browser) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.goto(`${baseUrl}/login`);
  await page.getByLabel("Email").fill("ann@example.com");
  await page.getByLabel("Password").fill("secret");
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByText("Welcome back").waitFor();
  await page.getByRole("link", { name: "Open 7", exact: true }).click();
  await page.getByLabel("Name").fill("Lamp");
  await page.getByLabel("Notes").fill("Brass");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByText("The book was saved").waitFor();
  await context.close();
}

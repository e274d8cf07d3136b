// One htmx journey, several ways: add a row, edit it, save it, remove it.
import { Session } from "cucumber-htmldriver";

export const htmxWithPackage = (baseUrl) => travel(new Session({ baseUrl, hypermedia: "htmx2" }));
export const htmxInTheBrowser = (baseUrl) => travel(new Session({ baseUrl, realBrowser: { scenarios: "all" } }));

async function travel(session) {
  await session.visit("/");
  session.fill("Title", "Moss");
  await session.press("Add");
  await session.row("Moss").press("Edit");
  session.fill("New name", "Reed");
  await session.press("Save");
  await session.row("Reed").press("Remove");
  session.not.assertText("Reed");
  await session.close();
}

export async function htmxWithPlaywright(baseUrl, browser) {
  const context = await browser.newContext();
  const page = await context.newPage();
  const press = (name, within = page) => within.getByRole("button", { name }).click();
  await page.goto(baseUrl);
  await page.getByLabel("Title").fill("Moss");
  await press("Add");
  await press("Edit", page.locator("tr", { hasText: "Moss" }));
  await page.getByLabel("New name").fill("Reed");
  await press("Save");
  await press("Remove", page.locator("tr", { hasText: "Reed" }));
  await page.getByText("Reed").waitFor({ state: "detached" });
  await context.close();
}

// One journey, several ways: sign in, redirect, list, edit, save, redirect. The app refuses any request that is wrong.
import assert from "node:assert/strict";
import http from "node:http";
import { Session } from "cucumber-htmldriver";
import { parse } from "parse5";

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
  await editAnItem(session);
  await session.close();
}

export async function travel(session) {
  await signIn(session);
  await editAnItem(session);
}

async function signIn(session) {
  await session.visit("/login");
  await session.form().fill({ Email: "ann@example.com", Password: "secret" }).submit();
  session.assertText("Welcome back");
}

async function editAnItem(session) {
  await session.follow("Item 7");
  await session.form().fill({ Name: "Lamp", Notes: "Brass" }).submit({ button: "Save" });
  session.assertText("The item was saved");
}

export async function withPlaywright(baseUrl, browser) {
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.goto(`${baseUrl}/login`);
  await page.getByLabel("Email").fill("ann@example.com");
  await page.getByLabel("Password").fill("secret");
  await page.getByRole("button", { name: "Sign in" }).click();
  await page.getByText("Welcome back").waitFor();
  await page.getByRole("link", { name: "Item 7", exact: true }).click();
  await page.getByLabel("Name").fill("Lamp");
  await page.getByLabel("Notes").fill("Brass");
  await page.getByRole("button", { name: "Save" }).click();
  await page.getByText("The item was saved").waitFor();
  await context.close();
}

const agent = new http.Agent({ keepAlive: true });

/** The least that any tool must do: the six requests, and one parse for each page. */
export async function atTheFloor(baseUrl) {
  const ask = (path, body) =>
    new Promise((resolve, reject) => {
      const onResponse = (response) => {
        const chunks = [];
        response.on("data", (chunk) => chunks.push(chunk)).on("end", () => resolve(Buffer.concat(chunks).toString()));
      };
      http
        .request(baseUrl + path, { agent, method: body ? "POST" : "GET", headers: { cookie: "sid=1234" } }, onResponse)
        .on("error", reject)
        .end(body);
    });
  const read = async (path) => assert.ok(parse(await ask(path)).childNodes.length);
  await read("/login");
  await ask("/login", "token=t0ken&email=ann%40example.com&password=secret");
  await read("/items");
  await read("/items/7");
  await ask("/items/7", "token=t0ken&name=Lamp&notes=Brass");
  await read("/items?saved");
}

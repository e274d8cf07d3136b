// An app with one unique note in each place where it keeps data: its memory, the folder NOTES and the database DATABASE_URL.
// As a program, it listens on the port that it is given.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { connect } from "./engines.js";

const { NOTES, DATABASE_URL, LOG, MAIL_PORT } = process.env;
const memory = new Set();
const database = DATABASE_URL && (await connect(DATABASE_URL));
if (LOG)
  fs.appendFileSync(LOG, `${JSON.stringify({ pid: process.pid, args: process.argv.slice(2), ...process.env })}\n`);

const ROUTES = {
  "/": () => "Hello",
  "/memory": (name) => (memory.has(name) ? "Taken" : memory.add(name) && "Added"),
  "/file": (name) => {
    fs.writeFileSync(path.resolve(NOTES, name), "new", { flag: "wx" });
    return `Added as number ${fs.readdirSync(NOTES).length}`;
  },
  "/row": async (name) => {
    await database.run(`INSERT INTO notes (name) VALUES ('${name}')`);
    return `Added as number ${await database.query(`SELECT id FROM notes WHERE name = '${name}'`)}`;
  },
  "/sql": (sql) => database.run(sql).then(() => "Done"),
  "/elsewhere": async (sql) => {
    const other = await connect(process.env.ELSEWHERE);
    return other.run(sql).then(() => "Done");
  },
  "/mail": async (subject) => {
    const { createTransport } = await import("nodemailer");
    const mail = { from: "app@example.com", to: "ann@example.com", subject, text: "Hello" };
    return createTransport({ host: "127.0.0.1", port: Number(MAIL_PORT) })
      .sendMail(mail)
      .then(() => "Sent");
  },
  "/broken": (name) => Promise.reject(new Error(`${name} is broken at ${DATABASE_URL}`)),
  "/hang": (file) => new Promise(() => fs.writeFileSync(file, "")),
};

export default async function answer(request, response) {
  const [route, query = ""] = request.url.split(/\?(.*)/);
  try {
    response.end(await ROUTES[route](decodeURIComponent(query)));
  } catch (error) {
    console.error(error.message);
    response.writeHead(500).end("Failed");
  }
}

if (process.argv[1] === import.meta.filename) http.createServer(answer).listen(process.argv[2], "127.0.0.1");

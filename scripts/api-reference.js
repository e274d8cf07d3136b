// Fills in the tables of the API and the settings from the source's comments.
import fs from "node:fs";
import { EXPORTS } from "./public-api.js";

const BROWSER_ONLY = " Needs a real browser.";
const MARKED_TABLE = /(<!-- generated: (\w+) -->\n)[^]*?(<!-- end -->)/g;

const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
const code = (text) => (text === undefined ? "" : `\`${text}\``);

function membersTable(members) {
  const rows = members.map(({ signature, summary, isAwaited }) => [
    [code(signature), isAwaited && "⏳", summary.includes(BROWSER_ONLY) && "🌐"].filter(Boolean).join(" "),
    summary.replace(BROWSER_ONLY, ""),
  ]);
  return table(["Name", "Meaning"], rows);
}

function tableFor(name) {
  if (name === "functions") return membersTable(Object.values(EXPORTS).filter((each) => each.signature !== each.name));
  const { members } = EXPORTS[name];
  if (!/Settings$|Viewport/.test(name)) return membersTable(members);
  return table(
    ["Key", "Default", "Meaning"],
    members.map(({ name, tags, summary }) => [code(name), code(tags.default), summary]),
  );
}

/** By file. What stands outside the marks is written by hand. */
export const API_REFERENCES = Object.fromEntries(
  ["docs/reference/api.md", "docs/reference/settings.md"].map((file) => [
    file,
    fs
      .readFileSync(new URL(`../${file}`, import.meta.url), "utf8")
      .replace(MARKED_TABLE, (_, start, name, end) => `${start}\n${tableFor(name).join("\n")}\n\n${end}`),
  ]),
);

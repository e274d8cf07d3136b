import { createHash } from "node:crypto";
import { escapeXml as escape, MARK } from "../page-copy.js";
import { POLICY } from "../snapshot.js";
import type { Entry, Trace } from "./entries.js";
import { VIEWER_STYLE } from "./viewer-style.js";
import { runViewer } from "./viewer.js";

const SCRIPT = `(${String(runViewer)})(${JSON.stringify(MARK)})`;
const SIGNS = { passed: "✓", failed: "✕", skipped: "–" };
const CUT_OFF = "This scenario is very long, so the trace is cut off: its earliest pages and details are left out.";

/** One HTML file that needs nothing else. Its policy lets only its own script run, and nothing load. */
export function traceDocument({ name, origin, hasFailed, entries, pictures, isCutOff }: Trace): string {
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  const data = JSON.stringify({ markups: [...pictures.markups.keys()], sheets: [...pictures.sheets.keys()] });
  const first = Math.max(
    0,
    entries.findIndex(({ status, isInner }) => status === "failed" && !isInner),
  );
  const status = hasFailed ? "failed" : "passed";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}; script-src 'sha256-${hash}'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(name)}</title>
<style>${VIEWER_STYLE}</style>
<header>
  <h1><span class="badge ${status}">${hasFailed ? "Failed" : "Passed"}</span> ${escape(name)}</h1>
  <p>${escape(origin)}</p>
  ${isCutOff ? `<p class="note">${CUT_OFF}</p>` : ""}
</header>
<nav aria-label="Steps">
  <ol>${entries.map((entry, at) => listItem(entry, at === first)).join("\n")}</ol>
  <p class="keys">Press <kbd>↑</kbd> and <kbd>↓</kbd> to move between steps.</p>
</nav>
<main>${entries.map((entry, at) => panel(entry, at === first)).join("\n")}</main>
<script type="application/json" id="pages">${data.replaceAll("<", "\\u003c")}</script>
<script>${SCRIPT}</script>
`;
}

function wordsOf({ keyword, text }: Entry): string {
  return `${keyword ? `<b>${escape(keyword.trim())}</b> ` : ""}${escape(text)}`;
}

function timeOf({ ms }: Entry): string {
  if (ms === undefined) return "";
  return ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`;
}

function listItem(entry: Entry, isCurrent: boolean): string {
  const { status, isInner } = entry;
  const sign = `<span class="sign" role="img" aria-label="${status}">${SIGNS[status]}</span>`;
  const button = `<button aria-current="${isCurrent}">${sign}<span>${wordsOf(entry)}</span><small>${timeOf(entry)}</small></button>`;
  return `<li class="${status}${isInner ? " inner" : ""}">${button}</li>`;
}

function panel(entry: Entry, isCurrent: boolean): string {
  const { status, block, session, message, requests, pictures } = entry;
  const facts = [
    status === "skipped" ? "Not run" : `Took ${timeOf(entry) || "no time"}`,
    session && `Session: ${session}`,
  ];
  const parts = [
    `<h2>${wordsOf(entry)}</h2>`,
    `<p class="facts">${escape(facts.filter(Boolean).join(" · "))}</p>`,
    block && `<pre>${escape(block)}</pre>`,
    message && failure(message),
    ...pictures.map(figure),
    requests && `<h3>Requests</h3><pre>${escape(requests)}</pre>`,
  ];
  return `<section${isCurrent ? "" : " hidden"}>${parts.filter(Boolean).join("")}</section>`;
}

function failure(message: string): string {
  const [summary = "", ...details] = message.split("\n");
  const rest = details.length ? `<pre>${escape(details.join("\n"))}</pre>` : "";
  return `<div class="message"><p>${escape(summary)}</p>${rest}</div>`;
}

function figure({ caption, address, isBrief, width, markup, sheets }: Entry["pictures"][number]): string {
  const data = `data-width="${width}" data-markup="${markup}" data-sheets="${sheets.join()}"`;
  const title = `<figcaption><b>${caption}</b> <span>${escape(address)}</span></figcaption>`;
  return `<figure>${title}<div class="window${isBrief ? " brief" : ""}" ${data}></div></figure>`;
}

// Whether a project uses htmx or Turbo, for `init`.
import { existsSync, readFileSync } from "node:fs";
import { HtmlDriverError } from "../common/errors.js";
import { INIT_VISIT_MS } from "../common/timings.js";
import type { LibraryName, Settings } from "../settings/settings.js";

const PROJECT_FILES = [
  "package.json",
  "Gemfile",
  "config/importmap.rb",
  "composer.json",
  "requirements.txt",
  "pyproject.toml",
];

const HTMX = /htmx|\s(data-)?hx-(get|post|put|patch|delete|boost)\b/i;
const HTMX4 = /htmx(\.org)?(@|": *"\D?)4\b|\shx-[\w-]+:inherited/;
const TURBO = /@hotwired\/turbo|turbo-(rails|laravel)|ux-turbo|<turbo-frame|\sdata-turbo\b/;

/** `where` is absent if the app cannot be asked for its home page. */
export async function findLibraries(where: Settings | undefined): Promise<LibraryName[]> {
  const files = PROJECT_FILES.filter((file) => existsSync(file)).map((file) => readFileSync(file, "utf8"));
  const text = [...files, where ? await markupOfHomePage(where) : ""].join("\n");
  const found: (LibraryName | false)[] = [
    HTMX.test(text) && (HTMX4.test(text) ? "htmx4" : "htmx2"),
    TURBO.test(text) && "turbo",
  ];
  return found.filter((name) => name !== false);
}

/** Its tags without its words, which may be about anything. Nothing if the app is not running. */
async function markupOfHomePage(where: Settings): Promise<string> {
  const session = new (await import("../api/session.js")).Session({ ...where, timeout: INIT_VISIT_MS });
  try {
    await session.visit("/");
    return session.html.match(/<(?!a\s+href="http)[a-z][^>]*>/gi)?.join("\n") ?? "";
  } catch (error) {
    if (error instanceof HtmlDriverError) return "";
    throw error;
  } finally {
    await session.close();
  }
}

import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { HtmlDriverError, messageOf } from "../../common/errors.js";
import { mime } from "../../common/lazy-imports.js";
import { quote } from "../../common/message.js";
import { didYouMean } from "../../common/suggest.js";
import { fold } from "../../common/text.js";
import type { ChosenFile } from "../../form/state.js";
import { checkHeader } from "../../http/headers.js";
import { misspeltSetting, type Config } from "../../settings/settings.js";
import type { Upload } from "./values.js";

/** Where Chromium's own table differs from the library's. */
const CHROMIUM_TYPES: Record<string, string> = { ".xml": "text/xml", ".m4a": "audio/x-m4a", ".flac": "audio/flac" };

export function chooseFile(file: string | Upload, config: Config): ChosenFile {
  const {
    filename,
    content,
    contentType = typeOf(filename),
  } = typeof file === "string" ? readUpload(file, config) : file;
  checkHeader("Content-Type", contentType);
  return { filename, contentType, content: typeof content === "string" ? Buffer.from(content) : content };
}

function typeOf(filename: string): string {
  const extension = path.extname(filename).toLowerCase();
  return CHROMIUM_TYPES[extension] ?? mime().getType(extension) ?? "application/octet-stream";
}

function readUpload(name: string, config: Config): Upload {
  const given = path.resolve(config.filesPath, name);
  const [folder, sought] = [path.dirname(given), path.basename(given)];
  let names: string[];
  try {
    if (existsSync(given)) return { filename: sought, content: readFileSync(given) };
    // Editors and file systems disagree on how an accent is stored.
    names = existsSync(folder) ? readdirSync(folder) : [];
    const filename = names.find((each) => fold(each) === fold(sought));
    if (filename) return { filename, content: readFileSync(path.join(folder, filename)) };
  } catch (error) {
    throw new HtmlDriverError("bad-value", `${quote(name)} cannot be read as a file.`, { Cause: messageOf(error) });
  }
  const hint = didYouMean(sought, names) + misspeltSetting(config, "filesPath");
  const summary = `No file ${quote(sought)} in the folder ${quote(path.relative(".", folder) || ".")}.${hint}`;
  throw new HtmlDriverError("missing", summary, { Files: names.map(quote) });
}

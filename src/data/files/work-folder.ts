// The temporary folder of one copy. It has a name and a mark of ours, and no other folder is ever removed.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { signal } from "../../common/processes.js";

const PREFIX = "htmldriver-data-";
const MARK = "made-by-cucumber-htmldriver";

export function makeWorkFolder(): string {
  for (const name of fs.readdirSync(os.tmpdir()).filter((each) => each.startsWith(PREFIX)))
    removeIfAbandoned(path.join(os.tmpdir(), name));
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), PREFIX)));
  fs.writeFileSync(path.join(folder, MARK), JSON.stringify({ host: os.hostname(), pid: process.pid, folder }));
  return folder;
}

export function removeWorkFolder(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** After a run whose every process was killed. */
function removeIfAbandoned(folder: string): void {
  try {
    const mark = JSON.parse(fs.readFileSync(path.join(folder, MARK), "utf8")) as Record<string, unknown>;
    const isOurs = mark.folder === fs.realpathSync(folder) && mark.host === os.hostname();
    if (isOurs && !signal(mark.pid as number, 0)) removeWorkFolder(folder);
  } catch {
    // It is someone else's, or another worker is removing it.
  }
}

import fs from "node:fs";

/** A process that has ended may linger as a zombie where nothing reaps it. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !/\) Z/.test(fs.existsSync(`/proc/${pid}`) ? fs.readFileSync(`/proc/${pid}/stat`, "utf8") : "");
  } catch {
    return false;
  }
}

import { quote } from "../common/message.js";
import { describeRequests } from "../report/requests.js";
import { snapshot } from "../report/snapshot.js";
import type { View } from "../driver/view.js";
import type { HtmlWorld } from "../world.js";

const withEvidence = new WeakSet<HtmlWorld>();

/** To the report, and to standard error, since most formatters show the logs of failed scenarios only. */
export function print(world: HtmlWorld, describe: (view: View) => string): void {
  const text = world.session.slot.read(describe);
  world.log(text);
  console.error(`\n${text}`);
}

export function attachPage(world: HtmlWorld): void {
  const page = snapshot(world.session.slot.driver);
  if (!page) return;
  world.attach(Buffer.from(page.svg), { mediaType: "image/svg+xml", fileName: "The page as it stood" });
  world.attach(page.html, { mediaType: "text/html", fileName: "page.html" });
}

/** The page and the requests of a failed scenario, once. */
export function attachEvidence(world: HtmlWorld): void {
  if (withEvidence.has(world) || !world.openSessions.size) return;
  withEvidence.add(world);
  attachPage(world);
  for (const [name, { slot }] of world.openSessions) {
    const title = `The requests made${world.openSessions.size > 1 ? ` in the ${quote(name)} session` : ""}`;
    if (slot.profile.log.length)
      world.attach(`${title}:\n${describeRequests(slot.driver, slot.profile.log)}`, {
        mediaType: "text/plain",
        fileName: title,
      });
  }
}

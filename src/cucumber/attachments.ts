import { HtmlDriverError } from "../common/errors.js";
import { printable, quote } from "../common/message.js";
import { describeRequests } from "../report/requests.js";
import { snapshot } from "../report/snapshot.js";
import { secretHider, type View } from "../visit/view.js";
import { CucumberRun } from "./run.js";
import type { HtmlWorld } from "./world.js";

const PICTURE_TITLE = "The page as it stood";

/** To the report, and to standard error, since most formatters show the logs of failed scenarios only. */
export function print(world: HtmlWorld, describe: (view: View) => string): void {
  const text = world.session.slot.read(describe);
  world.log(text);
  console.error(`\n${text}`);
}

export async function attachScreenshot(world: HtmlWorld): Promise<void> {
  world.attach(await world.session.screenshot(), { mediaType: "image/png", fileName: PICTURE_TITLE });
}

export function attachOpenedEmail(world: HtmlWorld): void {
  const { driver } = world.session.slot;
  const picture = snapshot(driver)?.svg;
  const fileName = printable(secretHider(driver)(`The email ${quote(driver.mail.opened!.email.subject)}`));
  if (picture) world.attach(Buffer.from(picture), { mediaType: "image/svg+xml", fileName });
}

/** A real browser's own picture, where it can still take one. Otherwise a drawing of the page. */
export async function attachPage(world: HtmlWorld): Promise<void> {
  const { slot } = world.session;
  const page = snapshot(slot.driver);
  const isPictured =
    slot.driver.lastPage?.capabilities.isFromBrowser &&
    (await attachScreenshot(world).then(
      () => true,
      () => false,
    ));
  if (!page) return;
  if (!isPictured) world.attach(Buffer.from(page.svg), { mediaType: "image/svg+xml", fileName: PICTURE_TITLE });
  // The report offers this type as a download, where it would print the source of text/html.
  world.attach(Buffer.from(page.html), { mediaType: "application/xhtml+xml", fileName: "page.html" });
}

/** The page and the requests of a failed scenario, once. */
export async function attachEvidence(world: HtmlWorld): Promise<void> {
  const scenario = CucumberRun.current?.scenario;
  if (!scenario || scenario.hasEvidence || !world.openSessions.size) return;
  scenario.hasEvidence = true;
  // Cucumber's time limit may have ended the step while the browser was still waiting for what it sought.
  const failure = await world.session.slot.finishCall();
  if (failure instanceof HtmlDriverError)
    world.log(`After the step had ended, the browser reported:\n${failure.message}`);
  await attachPage(world);
  for (const [name, { slot }] of world.openSessions) {
    const title = `The requests made${world.openSessions.size > 1 ? ` in the ${quote(name)} session` : ""}`;
    const requests = Buffer.from(`${title}:\n${describeRequests(slot.state.log, secretHider(slot.driver))}`);
    // As bytes and with a charset, the report shows it and the terminal only names it.
    if (slot.state.log.length) world.attach(requests, { mediaType: "text/plain; charset=utf-8", fileName: title });
  }
}

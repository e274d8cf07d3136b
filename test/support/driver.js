// DRIVER runs the same tests in a real browser: "scripts" with JavaScript on, and "no-scripts" with it off.
const { DRIVER } = process.env;

export const inBrowser = Boolean(DRIVER);
export const withScripts = DRIVER === "scripts";

/** The wait is short, as each failure that a test expects sits it out. */
export const driverSettings = inBrowser
  ? { realBrowser: { scenarios: "all", javaScript: withScripts, wait: 250 } }
  : {};

/** Options for a test of what only the driver without a browser does. */
export const browserless = (why) => ({ skip: inBrowser && why });

export const withoutScripts = (why) => ({ skip: withScripts && why });

export async function valuesOf(session, form) {
  await session.settle();
  return form.values();
}

/** Those that are open. */
export const sessions = new Set();

/** In a real browser, a synchronous call fails only here. */
export async function runQueues() {
  for (const { slot } of sessions) await slot.state.queue.run();
}

// Pages with real widget libraries, from npm.
import { buildSync } from "esbuild";
import { form } from "../support/servers.js";
import { file, openInChromium } from "./support.js";

const bundles = new Map();

/** A module, which may have JSX, with all that it imports. */
function bundle(contents) {
  if (!bundles.has(contents)) {
    const options = {
      bundle: true,
      write: false,
      jsx: "automatic",
      format: "esm",
      logLevel: "error",
      define: { "process.env.NODE_ENV": '"production"' },
    };
    bundles.set(
      contents,
      buildSync({ stdin: { contents, loader: "jsx", resolveDir: "." }, ...options }).outputFiles[0].text,
    );
  }
  return { headers: { "content-type": "text/javascript; charset=utf-8" }, body: bundles.get(contents) };
}

/** The routes of a page that loads `files`, has `html` in a form with a Go button, and then runs `script`. */
export function widgetSite({ files = [], html = "", script = "", routes }) {
  const tags = files.map((path) =>
    path.endsWith("css") ? `<link rel=stylesheet href=/${path}>` : `<script src=/${path}></script>`,
  );
  const page = `<html lang=en>${tags.join("")}<body>${form(`${html}<p id=out></p><p style="height:320px"></p>`)}<script type=module src=/page.js></script>`;
  // Libraries load further files of their own.
  const served = Object.fromEntries(files.map((path) => [`/${path}`, file(path)]));
  return { "/": page, "/page.js": bundle(script), ...served, ...routes };
}

/** `sent()` presses Go, and gives what the form sent. */
export async function openWidget(t, page, settings) {
  const opened = await openInChromium(t, widgetSite(page), { wait: 2000 }, settings);
  async function sent() {
    await opened.session.press("Go");
    const { method, body } = opened.requests.findLast(({ url }) => url === "/to") ?? {};
    return method && [...new URLSearchParams(body)].map((pair) => pair.join("=")).join("&");
  }
  return { ...opened, sent };
}

/** For a React component, drawn in the form. */
export const react = (imports, jsx) => ({
  html: "<div id=root></div>",
  script: `import { createRoot } from "react-dom/client"; import { useState } from "react"; ${imports};
    function App() { ${jsx} } createRoot(root).render(<App />);`,
});

// Libraries that many runs never need. Each is loaded on first use, which keeps start-up short.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

/** The full entry would also load undici. */
export const cheerio = lazy(() => require("cheerio/slim") as typeof import("cheerio/slim"));

/** This build lacks only axios's own adapter for Node, which is most of its weight. */
export const axios = lazy(() => require("axios/dist/browser/axios.cjs") as import("axios").AxiosStatic);

export const mime = lazy(() => (require("mime") as typeof import("mime")).default);

export const colord = lazy(() => {
  const library = require("colord") as typeof import("colord");
  library.extend([require("colord/plugins/names") as import("colord").Plugin]);
  return library.colord;
});

/** The second knows the multi-byte encodings only once the first is loaded. */
export const encodings = lazy(() => ({
  ...(require("@exodus/bytes/encoding.js") as typeof import("@exodus/bytes/encoding.js")),
  ...(require("@exodus/bytes/whatwg.js") as typeof import("@exodus/bytes/whatwg.js")),
}));

export const sniffing = lazy(() => require("encoding-sniffer/sniffer") as typeof import("encoding-sniffer/sniffer"));

/** The grammar of every property, which only an `@supports` rule needs. */
export const cssLexer = lazy(() => (require("css-tree") as typeof import("css-tree")).lexer);

export const cucumberExpressions = lazy(
  () => require("@cucumber/cucumber-expressions") as typeof import("@cucumber/cucumber-expressions"),
);

export const csvParser = lazy(() => (require("csv-parse/sync") as typeof import("csv-parse/sync")).parse);

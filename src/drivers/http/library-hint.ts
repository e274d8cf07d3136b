import { libraryIn } from "../../page/script-markup.js";
import { misspeltSetting } from "../../settings/settings.js";
import type { View } from "../../visit/view.js";

const HINTS = {
  htmx: 'The page uses htmx. To have it work without a browser, set "hypermedia": "htmx2" or "htmx4".',
  turbo: 'The page uses Turbo. To have it work without a browser, set "hypermedia": "turbo".',
};

/** For a failure on a page whose library might have made the difference. */
export function libraryHint({ lastPage: page, config }: View): string | undefined {
  const library = !config.hypermedia && page?.content.kind === "html" && page.isReadable && libraryIn(page.dom);
  return library ? HINTS[library] + misspeltSetting(config, "hypermedia") : undefined;
}

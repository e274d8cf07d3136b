const TOKEN = /\/\*[^]*?(?:\*\/|$)|"(?:\\[^]|[^"\\])*"?|'(?:\\[^]|[^'\\])*'?|\\[^]|[^]/g;
const GLOBAL_VALUES = "inherit|initial|unset|revert|revert-layer";
const DISPLAY = "(inline-)?(block|flex|grid|table)|inline|flow(-root)?|list-item|table-[a-z-]+|ruby(-text)?|math";

/** The properties that bear on what can be seen and used, with their valid values. A browser ignores any other value. */
const PROPERTIES = {
  display: `none|contents|-webkit-(inline-)?(box|flex)|(${DISPLAY})( (${DISPLAY})){0,2}`,
  visibility: "visible|hidden|collapse",
  "content-visibility": "visible|hidden|auto",
  float: "none|left|right|inline-start|inline-end",
  position: "static|relative|absolute|fixed|sticky",
  "pointer-events": "auto|none|all",
};
const VALID_DECLARATIONS = Object.entries(PROPERTIES).map(
  ([name, values]) =>
    new RegExp(`^(?<name>${name}) ?: ?(?<value>${values}|${GLOBAL_VALUES})(?<important> ?! ?important)?$`),
);

export type Style = Partial<Record<keyof typeof PROPERTIES, string>>;

export function parseInlineStyle(text: string): Style {
  const normal: Record<string, string> = {};
  const important: Record<string, string> = {};
  for (const declaration of splitDeclarations(text)) {
    const tidy = declaration.replace(/\s+/g, " ").trim().toLowerCase();
    const found = VALID_DECLARATIONS.map((pattern) => pattern.exec(tidy)?.groups).find(Boolean);
    if (found) (found.important ? important : normal)[found.name!] = found.value!;
  }
  return { ...normal, ...important };
}

/** A semicolon in a string, a comment or brackets, as in `url(data:…;base64,…)`, ends nothing. */
function splitDeclarations(text: string): string[] {
  const declarations = [""];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token) && depth) depth--;
    if (token === ";" && !depth) declarations.push("");
    else declarations[declarations.length - 1] += token.startsWith("/*") ? " " : token;
  }
  return declarations;
}

// Generates pages with style sheets, from few names so that rules often match and often compete.
import fc from "fast-check";

const oneOf = (text) => fc.constantFrom(...text.split("|"));
const listOf = (arbitrary, minLength, maxLength, glue = "") =>
  fc.array(arbitrary, { minLength, maxLength }).map((items) => items.join(glue));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((each) => each.join(""));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const rarely = (arbitrary, odds = 5) => weighted([odds, fc.constant("")], [1, arbitrary]);

const GLOBAL = "inherit|initial|unset|revert|revert-layer";
const variable = oneOf("var(--x)|var(--y)|var(--x, none)|var(--y,block)|var(--z, var(--x))|var(--x,)|var(--y, hidden)");
const declaration = joined(
  weighted(
    [
      8,
      joined(
        "display:",
        oneOf("none|none|none|block|block|inline|inline-block|flex|grid|contents|list-item|inline flex|NONE"),
      ),
    ],
    [2, joined("display:", fc.oneof(oneOf(GLOBAL), variable))],
    [3, joined("visibility:", fc.oneof(oneOf("hidden|visible|collapse"), oneOf(`hidden|${GLOBAL}`), variable))],
    [2, joined(oneOf("--x:|--y:|--X:"), fc.oneof(oneOf("none|block|hidden|inline| |initial|inherit|{a:b}"), variable))],
    [
      1,
      oneOf(
        "float:left|float:none|float:inherit|position:absolute|position:static|position:fixed|all:unset|all:revert|all:initial",
      ),
    ],
    [
      1,
      oneOf(
        "display:none;content-visibility:hidden|display:block;content-visibility:hidden|content-visibility:visible",
      ),
    ],
    [
      1,
      oneOf(
        "display:nope|display:none none|display none|:none|display:|*display:none|color:red|display:/**/none|d\\69splay:none|x:'a;b}'|x:url(a;b)|display:none !ie|display:block block",
      ),
    ],
  ),
  rarely(oneOf("!important| ! IMPORTANT")),
);

const simple = weighted(
  [8, oneOf(".a|.b|.c|.A|#i|#j|.m\\:d")],
  [2, oneOf("[hidden]|[data-k]|[data-k=x]|[data-k^=X i]|[data-k~='y']|[class*=b]|[open]|[type=CHECKBOX]")],
  [
    3,
    oneOf(
      ":first-child|:last-child|:only-child|:nth-child(2n+1)|:nth-last-child(2)|:nth-child(-n + 2 of .a)|:first-of-type|:nth-of-type(even)|:empty|:root|:lang(de)",
    ),
  ],
  [
    2,
    oneOf(
      ":checked|:invalid|:valid|:required|:optional|:disabled|:enabled|:placeholder-shown|:read-write|:default|:open|:hover|:focus-within|:any-link|:defined",
    ),
  ],
  [1, oneOf("::before|:after|:nope|::-moz-x|::-webkit-x|#1|.|:nth-child(x)")],
);
function selector(depth) {
  const inner = () => listOf(selector(depth - 1), 1, 2, ",");
  const functional = () =>
    fc.oneof(joined(oneOf(":is(|:where(|:not("), inner(), ")"), joined(":has(", oneOf("|>|+|~"), inner(), ")"));
  const part = depth ? weighted([4, simple], [1, functional()]) : simple;
  const compound = weighted(
    [4, listOf(part, 1, 2)],
    [2, joined(oneOf("div|span|p|li|input|*|DIV|details|x-y"), rarely(part, 1))],
  );
  return weighted([3, compound], [2, joined(compound, oneOf(" | |>| + |~"), compound)]);
}

const MEDIA = `screen|print|not print|only screen and (min-width:48em)|(max-width:1279.98px)|(width >= 80rem)|(400px < width < 1280px)|
(min-height:721px),(hover)|not all and (min-width:1300px)|(orientation:portrait)|(scripting:none)|(prefers-color-scheme:dark)|(nope)|
not (nope)|(nope) or (color)|screen and|(min-resolution:2dppx)|(min-aspect-ratio:16/9)|(min-width:calc(1000px + 20em))|tv,`;
const SUPPORTS = `(display:grid)|not (display:grid)|(display:nope)|(gap:1rem) and (color:red)|(nope:1) or (--a:b)|selector(:has(a))|
selector(:nope)|(-moz-appearance:none)|(position:sticky)|display:grid|not (nope)|(color:3px)`;
const wrapper = fc.oneof(
  joined("@media ", oneOf(MEDIA)),
  joined("@supports ", oneOf(SUPPORTS)),
  joined("@layer ", oneOf("one|two|one.two||two.one")),
  joined("@layer ", oneOf("one|two")),
  oneOf("@nope|@media all"),
);
const declarations = listOf(declaration, 1, 2, ";");
const nestedSelector = fc.oneof(joined(oneOf("|& |> |+ |&"), selector(0)), joined(selector(0), oneOf(" &|:not(&)")));
const nested = fc.oneof(joined(nestedSelector, "{", declarations, "}"), joined(wrapper, "{", declarations, "}"));
const styleRule = joined(
  listOf(selector(1), 1, 2, ","),
  "{",
  declarations,
  rarely(joined(";", nested, rarely(declaration, 2)), 3),
  "}",
);
const rule = weighted(
  [12, styleRule],
  [5, joined(wrapper, "{", listOf(fc.oneof(styleRule, joined(wrapper, "{", styleRule, "}")), 1, 2), "}")],
  [1, oneOf("@layer two, one;|@layer one;|@property --y{syntax:'*';inherits:false;initial-value:none}")],
  [1, oneOf("}|;|@nope x;|/* } */|<!--|.a{|(|'\n|@media{|a{b:(}")],
);

const attributes = joined(
  rarely(joined(' class="', listOf(oneOf("a|b|c|m:d"), 1, 2, " "), '"'), 0),
  rarely(oneOf(" id=i| id=j| data-k=x| data-k='xx y'| hidden| lang=de-AT"), 2),
  rarely(joined(' style="', declaration, '"'), 8),
);
const leaf = weighted(
  [5, fc.constant("WORD")],
  [
    1,
    joined(
      "<input",
      attributes,
      oneOf(" type=checkbox| type=checkbox checked| required| required value=x| disabled| placeholder=p"),
      ">",
    ),
  ],
);
function nodes(depth) {
  const element = () =>
    fc
      .tuple(oneOf("div|div|span|span|b|li|x-y|section|form"), attributes, nodes(depth - 1))
      .map(([tag, own, inner]) => `<${tag}${own}>${inner}</${tag}>`);
  const paragraph = joined("<p", attributes, ">WORD</p>");
  const details = () =>
    joined("<details", attributes, rarely(fc.constant(" open"), 1), "><summary>WORD</summary>", nodes(0), "</details>");
  return listOf(depth ? weighted([3, leaf], [6, element()], [1, paragraph], [1, details()]) : leaf, 1, 3);
}

/** `toggles` are positions among the checkboxes, which the visitor ticks or clears one after another. */
export const styledPages = fc
  .tuple(
    listOf(rule, 3, 10, "\n"),
    listOf(rule, 0, 3),
    rarely(joined(' media="', oneOf(MEDIA), '"'), 2),
    nodes(3),
    fc.nat(7),
    fc.array(fc.nat(5), { maxLength: 2 }),
  )
  .map(([first, second, media, body, mode, toggles]) => {
    let words = 0;
    const doctype = mode ? "<!doctype html>" : "";
    const html = `${doctype}<style>${first}</style><style${media}>${second}</style><body>${body.replace(/WORD/g, () => `w${++words}`)}`;
    return { html, toggles };
  });

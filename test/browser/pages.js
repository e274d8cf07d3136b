// Generators of pages, and of actions on them. A control's id is "@" until the page is put together.
import fc from "fast-check";

const oneOf = (...values) => fc.constantFrom(...values);
const words = (text) => oneOf(...text.split(" "));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const some = (item, maxLength) => fc.array(item, { maxLength, size: "max" }).map((all) => all.join(""));
const rarely = (oneIn, text) =>
  weighted([oneIn - 1, fc.constant("")], [1, typeof text === "string" ? fc.constant(text) : text]);
const escape = (text) => text.replace(/[&<"\r\n]/g, (char) => `&#${char.charCodeAt(0)};`);
const attribute = (oneIn, name, values) =>
  rarely(
    oneIn,
    values.map((value) => ` ${name}="${escape(value)}"`),
  );
const flag = (oneIn, name) => rarely(oneIn, ` ${name}`);

const freeText = some(oneOf(..."abZ09 &=+%\"'<;/\\~*,.@\t\n\u00a0éß€日本яש¥😀", "\r\n", "e\u0301"), 6);
const numbers = oneOf(..."0 1 2 5 7 -3 0.1 0.3 0.35 2.5 10 50 100 150 .5 5. +1 007 1,5 x".split(" "), "", " 1");
const VALUES = {
  // An international domain is only typed, since resetting one is a departure.
  email: oneOf("a@b.c", " a@b ", "a@b,c@d", "a@b , c@d", "a@", "é@b", "a@b-c.de", "a b@c", "a@-b", ""),
  url: oneOf("http://a/b", " http://a ", "a:b", "//a", "http://", "x", "http://a:x", "http://é/ b", ""),
  // Exponents are left out of sliders, which is a departure.
  number: fc.oneof(numbers, numbers, words("1e2 1E-1 1.e1 1e")),
  range: numbers,
  date: words("2024-02-29 2023-02-29 2024-03-01 2024-03-08 0001-01-01 0000-01-01 12345-01-01 2024-1-1"),
  month: words("2024-02 2024-05 1969-12 2024-13 2024-2"),
  week: words("2020-W53 2021-W53 2024-W01 2024-W10 2024-W00 2024-w01 1960-W20"),
  time: words("00:00 09:30 09:31 23:00 24:00 09:30:15 09:30:00 09:30:15.5 9:30"),
  "datetime-local": oneOf(
    "2024-02-29T09:30",
    "2024-02-29 09:31:00",
    "2024-03-01T00:00:10.500",
    "2024-02-29",
    "02024-02-29T09:30:00.0",
  ),
  color: oneOf(
    "#AbCdEf",
    "#abc",
    "#11223344",
    "red",
    " Teal ",
    "rgb(1, 2, 3)",
    "hsl(120 50% 50%)",
    "abcdef",
    "#12",
    "",
  ),
};
const TEXT_TYPES = ["text", "TEXT", "search", "tel", "password", "hidden", "bogus"];

const name = weighted([6, words("a b c a[] x[y] _charset_")], [2, freeText]);
const style = oneOf(
  ..."display:none display:block display:inline display:inline-block display:flex display:contents display:bogus".split(
    " ",
  ),
  ..."visibility:hidden visibility:visible visibility:collapse float:left position:absolute".split(" "),
  "DISPLAY : NONE !important; display:block",
  "display:none; display:inline",
  "/* display:none */",
  "content:';display:none'",
);
const looks = joined(
  flag(25, "hidden"),
  attribute(10, "style", style),
  attribute(20, "dir", words("rtl ltr auto RTL x")),
);
const common = joined(
  ' id="@"',
  weighted([9, name.map((text) => ` name="${escape(text)}"`)], [1, fc.constant("")]),
  flag(14, "disabled"),
  flag(10, "required"),
  attribute(10, "form", oneOf("f", "g", "none", "")),
  rarely(2, looks),
);
const typed = joined(
  flag(14, "readonly"),
  attribute(8, "maxlength", words("0 2 4 -1 x")),
  attribute(10, "minlength", words("2 4")),
  attribute(8, "dirname", words("d e")),
);

const textInput = joined(
  "<input type=",
  oneOf(...TEXT_TYPES),
  common,
  typed,
  attribute(2, "value", freeText),
  attribute(10, "pattern", oneOf("[a-z]+", "\\d*", "a|b.*", "(", "[a-z-]", "\\p{L}+", "a)(b", "")),
  ">",
);
const valueInput = oneOf(...Object.keys(VALUES)).chain((type) =>
  joined(
    `<input type=${type}`,
    common,
    typed,
    flag(4, "multiple"),
    ...["value", "value", "min", "max"].map((each) => attribute(each === "value" ? 2 : 4, each, VALUES[type])),
    attribute(3, "step", words("1 2 7 0.1 0.25 1.5 any ANY 0 -1 x")),
    ">",
  ),
);
const checkable = joined(
  "<input type=",
  words("checkbox radio radio"),
  common,
  flag(2, "checked"),
  flag(14, "readonly"),
  attribute(2, "value", freeText),
  ">",
);
const radios = some(
  joined(
    '<input type=radio id="@" name=r',
    attribute(10, "form", words("f g")),
    flag(3, "checked"),
    flag(8, "required"),
    flag(8, "disabled"),
    attribute(1, "value", words("1 2 3 4")),
    ">",
  ),
  3,
);
const fileInput = joined("<input type=file", common, flag(3, "multiple"), ">");
const textarea = joined("<textarea", common, typed, ">", rarely(3, "\n"), freeText.map(escape), "</textarea>");
const option = joined(
  "<option",
  flag(4, "selected"),
  flag(6, "disabled"),
  attribute(2, "value", freeText),
  attribute(10, "label", words("L M")),
  ">",
  weighted([6, freeText.map(escape)], [1, oneOf("<b>x</b> y", "p<script>q</script>", "<div>d</div>", "<img alt=i>t")]),
  rarely(2, "</option>"),
);
const optionGroup = joined(
  oneOf("<optgroup>", "<optgroup disabled>", "<div>", "<hr>"),
  some(option, 2),
  rarely(2, oneOf("</optgroup>", "</div>")),
);
const select = joined(
  "<select",
  common,
  flag(4, "multiple"),
  attribute(5, "size", words("0 1 3")),
  ">",
  some(weighted([4, option], [1, optionGroup]), 4),
  weighted([15, fc.constant("</select>")], [1, fc.constant("")]),
);

const action = oneOf("/to", "/to?q=1#x", " /to?é=日 ", "to/../to/é^|", "?only=query", "");
const method = words("post post POST get put");
const enctype = words("multipart/form-data MULTIPART/form-data text/plain application/x-www-form-urlencoded bogus");
const overrides = joined(
  attribute(6, "formaction", action),
  weighted(
    [5, joined(attribute(6, "formmethod", words("post POST")), attribute(6, "formenctype", enctype))],
    // Never with text/plain, which is a departure.
    [
      1,
      joined(
        attribute(1, "formmethod", words("get put")),
        attribute(1, "formenctype", words("multipart/form-data bogus")),
      ),
    ],
  ),
  flag(4, "formnovalidate"),
);
const button = fc.oneof(
  joined(
    "<button",
    attribute(3, "type", words("submit reset button SUBMIT x")),
    common,
    overrides,
    attribute(2, "value", freeText),
    ">Go</button>",
  ),
  joined(
    "<input type=",
    words("submit submit image reset button"),
    common,
    overrides,
    attribute(2, "value", freeText),
    attribute(10, "dirname", words("d")),
    ">",
  ),
);
const control = weighted(
  [4, textInput],
  [5, valueInput],
  [2, checkable],
  [1, radios],
  [1, fileInput],
  [1, textarea],
  [3, select],
  [2, button],
);

const formTag = joined(
  "<form",
  attribute(2, "id", words("f g")),
  attribute(1, "action", action),
  attribute(1, "method", method),
  attribute(2, "enctype", enctype),
  attribute(
    6,
    "accept-charset",
    oneOf("utf-8", "latin1", "bogus shift_jis", "koi8-r,utf-8", "utf-16", "bogus", "gbk", "iso-2022-jp"),
  ),
  weighted([3, fc.constant(" novalidate")], [1, fc.constant("")]),
  ">",
);
const prose = oneOf(
  "one",
  " two ",
  "Three\n",
  "caf&eacute;",
  "日本",
  "&nbsp;",
  "a&amp;b",
  "<br>",
  "<hr>",
  "<!--c-->",
  "<script>s</script>",
  "<img alt=i>",
);
const WRAPPERS =
  "div p span b a label li h1 pre section noscript template datalist dialog details summary legend fieldset object";
const strayTag = oneOf(
  ..."<table> <tr> <td> </td> </tr> </table> <b> </b> <p> </p> <div> </div> </form> </fieldset> <i> </i> <svg> </svg> <caption>".split(
    " ",
  ),
);

const { content } = fc.letrec((tie) => ({
  content: some(tie("node"), 4),
  node: fc.oneof(
    { maxDepth: 3, depthIdentifier: "page" },
    { weight: 8, arbitrary: control },
    { weight: 4, arbitrary: prose },
    { weight: 2, arbitrary: weighted([4, strayTag], [1, formTag]) },
    { weight: 5, arbitrary: tie("wrapped") },
  ),
  wrapped: fc.oneof(
    fc
      .tuple(words(WRAPPERS), looks, flag(2, "open"), tie("content"))
      .map(([tag, look, open, inner]) => `<${tag}${look}${open}>${inner}</${tag}>`),
    joined(
      "<fieldset",
      flag(2, "disabled"),
      ">",
      rarely(2, joined("<legend>", control, "</legend>")),
      tie("content"),
      rarely(4, joined("<legend>", control, "</legend>")),
      "</fieldset>",
    ),
    joined(
      "<details",
      flag(2, "open"),
      attribute(3, "name", words("n")),
      "><summary>More</summary>",
      tie("content"),
      "</details>",
    ),
    joined("<table>", rarely(4, formTag), "<tr><td>", tie("content"), "<td>", prose, "</table>"),
  ),
}));

const form = joined(
  rarely(8, words("<table> <div> <b><p>")),
  formTag,
  some(control, 3),
  content,
  button,
  rarely(10, words("</div> </b> </table>")),
  content,
  "</form>",
);
const body = joined(rarely(3, content), form, rarely(3, form), rarely(3, content)).map((html) => {
  let count = 0;
  // A checked radio button never names a form that is yet to come, which is a departure.
  const uncheckIfEarly = (tag, id, at) =>
    html.slice(0, at).includes(`<form id="${id}"`) ? tag : tag.replace(" checked", "");
  return html
    .replace(/<input type=radio[^>]* form="(f|g)"[^>]*>/g, uncheckIfEarly)
    .replaceAll('id="@"', () => `id="c${count++}"`);
});

/** What an action needs, whatever control it turns out to fall on. */
const step = fc.record({ pick: fc.nat(999), variant: fc.nat(999), text: freeText });

export const pageCases = fc.record({
  html: body,
  encoding: weighted(
    [3, fc.constant("utf-8")],
    [2, words("windows-1252 iso-8859-2 shift_jis euc-kr gb18030 big5 koi8-r euc-jp utf-16le")],
  ),
  declaredBy: words("header meta"),
  edits: fc.array(step, { maxLength: 5, size: "max" }),
  finish: fc.record({ pick: fc.nat(999), how: words("click click enter") }),
});

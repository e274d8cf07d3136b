// One small page for each kind of difference from Chromium that has been found and mended, with what Chromium does.
// `npm test` holds the package to these, and `npm run test:browser` holds Chromium to them.
const go = "<button id=go>Go</button>";
const press = [["press", "go"]];
const sends = (name, controls, sent, actions = press) => ({
  name,
  html: `<form action=/to>${controls}${go}</form>`,
  actions,
  sent: sent === undefined ? [] : [`/to?${sent}`],
});
const shows = (name, html, text) => ({ name, html, actions: [], sent: [], text });
const enter = [["pressEnter", "i"]];

export const KEPT = [
  sends(
    "colours are read as CSS",
    '<input type=color name=a value=red><input type=color name=b value=" #ABC "><input type=color name=c value=" red ">',
    "a=%23ff0000&b=%23aabbcc&c=%23000000",
  ),
  sends(
    "an international domain is sent as Punycode",
    "<input type=email name=a id=i><input type=email name=b value=b@é.fr>",
    "a=a%40xn--bcher-kva.de&b=b%40xn--9ca.fr",
    [["fill", "i", "a@bücher.de"], ...press],
  ),
  sends("typed line breaks become spaces", "<input name=a id=i>", "a=x+y", [["fill", "i", "x\r\ny\n"], ...press]),
  sends("maxlength does not split a character", "<input name=a id=i maxlength=2>", "a=x", [
    ["fill", "i", "x😀"],
    ...press,
  ]),
  sends("a slider is put on its steps", "<input type=range name=a min=0 max=1 step=0.1 value=0.35>", "a=0.4"),
  sends("dirname is spelt as the attribute is", "<p dir=RTL><input name=a dirname=d>", "a=&d=RTL"),
  sends(
    "a phone number's direction is not inherited, unless it has a dir",
    "<p dir=rtl><input type=tel name=a dirname=d><input type=tel name=b dirname=e dir=x>",
    "a=&d=ltr&b=&e=rtl",
  ),
  sends("a submit input's dirname is sent though it is not pressed", "<input type=submit name=s dirname=d>", "d=ltr"),
  sends("a control in a datalist is sent", "<datalist><input name=a></datalist>", "a="),
  sends(
    "a select may hold other markup",
    "<select name=a><div><option>1<b>2</b></div><textarea name=t></textarea></select>",
    "a=12&t=",
  ),
  sends("Enter in a drop-down does not submit", "<select id=i><option>1</select>", undefined, enter),
  sends(
    "Enter in a checkbox passes over a disabled button",
    "<input type=checkbox id=i><button disabled name=b></button>",
    "",
    enter,
  ),
  sends("Enter in a text field does not", "<input id=i><button disabled name=b></button>", undefined, enter),
  sends(
    "Enter in a multiple select of one row does not submit",
    "<select id=i multiple size=1><option>1</select>",
    undefined,
    enter,
  ),
  sends(
    "only a select's first button is its own",
    "<input id=i><select><button name=a></button><button name=b></button></select>",
    "b=",
    enter,
  ),
  {
    name: "a form's end tag also ends a form left open around it",
    html: `<form action=/to>${go}<table></form></table><form></form><input name=a>`,
    actions: press,
    sent: ["/to?"],
  },
  sends("an empty option after a rule is a real choice", "<select name=a required><hr><option></select>", "a="),
  sends("Enter in a read-only date submits", "<input type=date id=i readonly>", "", enter),
  sends("display: contents hides a field", "<input name=a id=i style=display:contents>", "a=", [
    ["fill", "i", "x"],
    ...press,
  ]),
  sends("a field inside a drop-down is hidden", "<select><textarea name=t id=i></textarea></select>", "t=", [
    ["fill", "i", "x"],
    ...press,
  ]),
  sends("a field inside a list box is hidden", "<select multiple><textarea name=t id=i></textarea></select>", "t=", [
    ["fill", "i", "x"],
    ...press,
  ]),
  sends(
    "a field in a div inside a list box is not",
    "<select multiple><div><textarea name=t id=i></textarea></select>",
    "t=x",
    [["fill", "i", "x"], ...press],
  ),
  sends("a field inside a stray option is hidden", "<option><input name=a id=i></option>", "a=", [
    ["fill", "i", "x"],
    ...press,
  ]),
  {
    name: "a control that misnested tags move loses its form",
    html: `<b><table><form action=/to></table><div><input name=a></b><input name=b>${go}`,
    actions: press,
    sent: ["/to?b="],
  },
  {
    name: "text/plain is URL-encoded where only the button makes it a POST",
    html: '<form action=/to enctype=text/plain><button id=go formmethod=post name="a b">',
    actions: press,
    sent: ["/to a+b="],
  },
  {
    name: "text/plain encodes each name and value by itself",
    html: `<form action=/to method=post enctype=text/plain accept-charset=iso-2022-jp><input name=¥ value=¥>${go}`,
    actions: press,
    sent: ["/to \x1b(J\\\x1b(B=\x1b(J\\\x1b(B"],
  },
  { name: "a path's ^ and | are escaped", html: `<form action="/a^b|c">${go}`, actions: press, sent: ["/a%5Eb%7Cc?"] },
  {
    name: "an action's query is in the page's encoding",
    html: `<form method=post action="/é?é" accept-charset=utf-8>${go}`,
    encoding: "windows-1252",
    actions: press,
    sent: ["/%C3%A9?%E9"],
  },
  shows("bare text in SVG is not shown", "<svg>a<text>b</text></svg>", "b"),
  shows("a stray option shows its text", "<option label=L>a<script>b</script><textarea>c</textarea>", "ac"),
  shows(
    "an inline style can show what is not rendered",
    "<datalist style=display:inline>a</datalist><p hidden style=display:block>b",
    "a b",
  ),
  shows("HTML's tags mean nothing in SVG", "a<svg><select></select><option>x</svg>b", "ab"),
  shows("an end tag for a closed form ends nothing", "<form><select></form><form><select><p>a</form>b", "ab"),
  shows("an invisible block parts no words", "a<p style=visibility:hidden></p>b", "ab"),
  shows("a dialog is a block however it is displayed", "<dialog style=display:inline>a</dialog>b", "a b"),
  shows("a legend is a block however it is displayed", "a<legend style=display:inline>b</legend>c", "a b c"),
  shows("a select parts words", "a<select style=display:inline></select>b", "a b"),
];

/** A side's report in the form of the cases above. */
export function summary({ sent, text }, kept) {
  return { sent: sent.map(({ url, body }) => `${url} ${body}`.trim()), text: kept.text && text };
}

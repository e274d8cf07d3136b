import { htmlTag, tokens } from "../common/dom.js";
import { isSign, nameOf, trim, withoutSpace, type Component } from "./components.js";
import type { Matcher } from "./relations.js";

/** HTML compares these attributes' values in any letter case. */
const CASELESS = new Set(
  tokens(`accept accept-charset align alink axis bgcolor charset checked clear codetype color compact declare defer dir
    direction disabled enctype face frame hreflang http-equiv lang language link media method multiple nohref noresize
    noshade nowrap readonly rel rev rules scope scrolling selected shape target text type valign valuetype vlink`),
);
const OPERATORS = new Map<string, (actual: string, sought: string) => boolean>([
  ["=", (actual, sought) => actual === sought],
  ["~=", (actual, sought) => tokens(actual).includes(sought)],
  ["|=", (actual, sought) => actual === sought || actual.startsWith(`${sought}-`)],
  ["^=", (actual, sought) => sought !== "" && actual.startsWith(sought)],
  ["$=", (actual, sought) => sought !== "" && actual.endsWith(sought)],
  ["*=", (actual, sought) => sought !== "" && actual.includes(sought)],
]);

/** From what stands between the square brackets. Nothing if it is not valid. */
export function attributeMatcher(components: Component[]): Matcher | undefined {
  const inside = trim(components);
  const [name, ...rest] = isSign(inside[0], "*") && isSign(inside[1], "|") ? inside.slice(2) : inside;
  if (name?.kind !== "word") return undefined;
  const key = name.value.toLowerCase();
  const afterName = trim(rest);
  if (!afterName.length) {
    // A click opens these without changing their markup.
    if (key !== "open") return ({ attribs }) => Object.hasOwn(attribs, key) || Object.hasOwn(attribs, name.value);
    return (element, context) =>
      /^(details|dialog)$/.test(element.name) ? context.isInState("open", element) : element.attribs.open !== undefined;
  }

  const length = isSign(afterName[0], "=") ? 1 : 2;
  const test = OPERATORS.get(
    afterName
      .slice(0, length)
      .map(({ text }) => text)
      .join(""),
  );
  const [value, flag, extra] = withoutSpace(afterName.slice(length));
  if (!test || !/^(word|string)$/.test(value?.kind ?? "") || (flag && nameOf(flag) !== "i") || extra) return undefined;
  return (element) => {
    const own = htmlTag(element) ? key : name.value;
    if (!Object.hasOwn(element.attribs, own)) return false;
    const actual = element.attribs[own]!;
    const isCaseless = flag !== undefined || (CASELESS.has(key) && htmlTag(element) !== "");
    return isCaseless ? test(actual.toLowerCase(), value!.value.toLowerCase()) : test(actual, value!.value);
  };
}

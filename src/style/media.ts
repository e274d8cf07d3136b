import type { Viewport } from "../settings/settings.js";
import { isSign, nameOf, splitAtCommas, withoutSpace, type Component } from "./components.js";
import { evaluateCondition, negate, type Verdict } from "./conditions.js";

/** A desktop screen with a mouse, and scripts off. The first of each is the one that holds. */
const KEYWORD_FEATURES = new Map(
  Object.entries({
    hover: "hover none",
    "any-hover": "hover none",
    pointer: "fine coarse none",
    "any-pointer": "fine coarse none",
    scripting: "none initial-only enabled",
    update: "fast slow none",
    "color-gamut": "srgb p3 rec2020",
    "display-mode": "browser fullscreen standalone minimal-ui picture-in-picture window-controls-overlay",
    "dynamic-range": "standard high",
    "forced-colors": "none active",
    "overflow-block": "scroll paged none",
    "overflow-inline": "scroll none",
    "prefers-color-scheme": "light dark",
    "prefers-contrast": "no-preference more less custom",
    "prefers-reduced-motion": "no-preference reduce",
    "prefers-reduced-transparency": "no-preference reduce",
  }).map(([name, values]) => [name, values.split(" ")]),
);
const PIXELS = { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 96 / 72, pc: 16 };
/** Of the default font. Each also has a form with "r" before it. */
const FONT_PIXELS = { em: 16, ex: 8, ch: 8, cap: 11, ic: 16, lh: 18 };
const DOTS = { dppx: 1, x: 1, dpi: 1 / 96, dpcm: 2.54 / 96 };
const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
};

type Units = Record<string, number>;

export function matchesMedia(list: Component[], viewport: Viewport): boolean {
  if (!withoutSpace(list).length) return true;
  return splitAtCommas(list).some((query) => evaluateQuery(withoutSpace(query), viewport) === true);
}

function evaluateQuery(parts: Component[], viewport: Viewport): Verdict {
  const test = (term: Component): Verdict => (term.kind === "(" ? testFeature(term.children, viewport) : "unknown");
  const modifier = /^(not|only)$/.test(nameOf(parts[0])) && nameOf(parts[1]) ? nameOf(parts[0]) : "";
  const [type, and, ...condition] = parts.slice(modifier ? 1 : 0);
  if (!nameOf(type) || (nameOf(type) === "not" && !modifier)) return evaluateCondition(parts, test);
  if (/^(not|only|and|or|layer)$/.test(nameOf(type)) || condition.some((part) => nameOf(part) === "or"))
    return "invalid";
  const rest = !and ? true : nameOf(and) === "and" ? evaluateCondition(condition, test) : "invalid";
  const verdict = rest === "invalid" || /^(all|screen)$/.test(nameOf(type)) ? rest : false;
  return modifier === "not" ? negate(verdict) : verdict;
}

function testFeature(components: Component[], viewport: Viewport): Verdict {
  const parts = withoutSpace(components);
  if (parts.length > 1 && !isSign(parts[1], ":")) return testRange(components, viewport);
  const value = parts.length > 1 ? parts.slice(2) : undefined;
  const [, vendor = "", bound, stem = ""] = /^(-webkit-)?(?:(min|max)-)?(.*)$/s.exec(nameOf(parts[0]))!;
  const orientation = viewport.width > viewport.height ? ["landscape", "portrait"] : ["portrait", "landscape"];
  const keywords = bound || vendor ? undefined : stem === "orientation" ? orientation : KEYWORD_FEATURES.get(stem);
  if (keywords) {
    if (!value) return !/^(none|no-preference)$/.test(keywords[0]!);
    return value.length === 1 && keywords.includes(nameOf(value[0])) ? nameOf(value[0]) === keywords[0] : "unknown";
  }
  const feature = numericFeature(vendor + stem, viewport);
  if (!feature || (bound && !value)) return "unknown";
  if (!value) return feature.actual !== 0;
  return compare(feature.actual, bound === "min" ? ">=" : bound === "max" ? "<=" : "=", amountOf(value, feature.units));
}

/** `width >= 40rem`, or `20rem < width < 40rem`. */
function testRange(components: Component[], viewport: Viewport): Verdict {
  const sides: Component[][] = [[]];
  const operators: string[] = [];
  for (const [at, component] of components.entries()) {
    const follows = (sign: string): boolean => isSign(components[at - 1], sign);
    if (isSign(component, "=") && (follows("<") || follows(">"))) operators.push(`${operators.pop()}=`);
    else if ([..."<>="].some((sign) => isSign(component, sign))) {
      operators.push(component.text);
      sides.push([]);
    } else if (component.kind !== "space") sides.at(-1)!.push(component);
  }
  const position = sides.findIndex((side) => side.length === 1 && nameOf(side[0]));
  const feature = numericFeature(nameOf(sides[position]?.[0]), viewport);
  const isBetween = sides.length === 3 && position === 1 && /^(<<|>>)$/.test(operators.map((each) => each[0]).join(""));
  if (!feature || !(sides.length === 2 || isBetween)) return "unknown";
  const amounts = sides.map((side, at) => (at === position ? feature.actual : amountOf(side, feature.units)));
  const verdicts = operators.map((operator, at) => compare(amounts[at]!, operator, amounts[at + 1]!));
  return verdicts.includes("unknown") ? "unknown" : verdicts.every(Boolean);
}

function compare(a: number, operator: string, b: number): Verdict {
  return Number.isNaN(a + b) ? "unknown" : COMPARISONS[operator]!(a, b);
}

function numericFeature(name: string, { width, height }: Viewport): { actual: number; units: Units } | undefined {
  const lengths = lengthUnits(width, height);
  const plain = { "": 1 };
  const features: Record<string, [number, Units]> = {
    width: [width, lengths],
    height: [height, lengths],
    "aspect-ratio": [width / height, plain],
    resolution: [1, DOTS],
    "-webkit-device-pixel-ratio": [1, plain],
    "-webkit-transform-3d": [1, plain],
    color: [8, plain],
    "color-index": [0, plain],
    monochrome: [0, plain],
    grid: [0, plain],
  };
  const key = name.replace(/^device-(?=width|height|aspect)/, "");
  return Object.hasOwn(features, key) ? { actual: features[key]![0], units: features[key]![1] } : undefined;
}

/** A desktop window has one size, so its small, large and dynamic units are equal, and so are those of a container. */
function lengthUnits(w: number, h: number): Units {
  const units: Units = { ...PIXELS };
  for (const [name, pixels] of Object.entries(FONT_PIXELS)) units[name] = units[`r${name}`] = pixels;
  for (const [side, pixels] of Object.entries({ w, i: w, h, b: h, min: Math.min(w, h), max: Math.max(w, h) }))
    for (const kind of ["v", "sv", "lv", "dv", "cq"]) units[kind + side] = pixels / 100;
  return units;
}

/** A number with one of the units, a ratio, or a calculation. NaN for anything else. */
function amountOf(value: Component[], units: Units): number {
  const [first, slash, second] = value;
  if (value.length === 3 && isSign(slash, "/") && "" in units)
    return quantity(first!, units) / quantity(second!, units);
  return value.length === 1 ? quantity(first!, units) : NaN;
}

function quantity(component: Component, units: Units): number {
  const name = nameOf(component, "function");
  if (/^(calc|min|max|clamp)$/.test(name) || component.kind === "(") {
    const sums = splitAtCommas(component.children).map((part) => sumOf(withoutSpace(part), { ...units, "": 1 }));
    if (name === "clamp") return sums.length === 3 ? Math.max(sums[0]!, Math.min(sums[1]!, sums[2]!)) : NaN;
    return name === "max" ? Math.max(...sums) : Math.min(...sums);
  }
  const [, digits, unit = ""] =
    (component.kind === "number" && /^([-+.\d]+(?:e[-+]?\d+)?)(.*)$/s.exec(component.value.toLowerCase())) || [];
  if (Number(digits) === 0 && !unit) return 0;
  return Object.hasOwn(units, unit) ? Number(digits) * units[unit]! : NaN;
}

function sumOf(parts: Component[], units: Units): number {
  if (parts.length % 2 === 0) return NaN;
  const terms = [quantity(parts[0]!, units)];
  for (let at = 1; at < parts.length; at += 2) {
    const [operator, operand] = [parts[at]!.text, quantity(parts[at + 1]!, units)];
    if (operator === "*" || operator === "/") terms.push(terms.pop()! * (operator === "*" ? operand : 1 / operand));
    else terms.push(operator === "+" ? operand : operator === "-" ? -operand : NaN);
  }
  return terms.reduce((sum, term) => sum + term);
}

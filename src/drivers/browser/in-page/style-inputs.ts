import type { Features } from "./features.js";
import type { Keys } from "./keys.js";

/**
 * A text that stays the same for as long as the styles that a snapshot copies do, if the DOM is left alone. Nothing where
 * that cannot be told.
 */
export type StyleInputs = () => string | undefined;

export function makeStyleInputs(keys: Keys, features: Features): StyleInputs {
  const COPIED =
    /^(display|visibility|content-visibility|float|position|pointer-events|overflow-y|text-transform|all|--.*)$/;
  /** Any pseudo-class but those that go by the tree alone. */
  const GOES_BY_STATE = /(?<![:\\]):(?!:|(root|empty|not|is|where|has|lang|before|after)\b|(first|last|only|nth)-)/;
  /** The browser's own sheet has rules for these. */
  const ALWAYS_WATCHED = ":popover-open, :open, :fullscreen";

  // A script that has hold of a sheet's rules can change them without a trace.
  let [isEdited, isOwnReading] = [false, false];
  for (const name of ["cssRules", "rules", "deleteRule", "removeRule"]) {
    const descriptor = Object.getOwnPropertyDescriptor(CSSStyleSheet.prototype, name)!;
    const kind = "get" in descriptor ? "get" : "value";
    const watched = new Proxy(Reflect.get(descriptor, kind) as () => unknown, {
      apply: (target, self, args): unknown => {
        isEdited ||= !isOwnReading;
        return Reflect.apply(target, self, args);
      },
    });
    Object.defineProperty(CSSStyleSheet.prototype, name, { ...descriptor, [kind]: watched });
  }

  /** Adds to `selectors` those of the rules that go by a state. False if some rule cannot be followed so. */
  function collect(rules: CSSRuleList, selectors: Set<string>, isNested: boolean): boolean {
    for (const rule of rules) {
      if (rule instanceof CSSImportRule && !collect(rule.styleSheet!.cssRules, selectors, false)) return false;
      const { style, selectorText = "", cssRules } = rule as Partial<CSSStyleRule>;
      const isStyleRule = rule instanceof CSSStyleRule;
      const mayGoByState = isNested || GOES_BY_STATE.test(selectorText);
      if (style && mayGoByState && [...style].some((name) => COPIED.test(name))) {
        if (isNested || selectorText.includes("details-content")) return false;
        selectors.add(selectorText);
      }
      const isConditional = /^CSS(Container|Scope)Rule$/.test(rule.constructor.name);
      const isWalked = cssRules?.length && !(rule instanceof CSSKeyframesRule);
      if (isWalked && !collect(cssRules, selectors, isNested || isStyleRule || isConditional)) return false;
    }
    return true;
  }

  const known = new WeakMap<CSSStyleSheet, { rules: number; id: number; selectors: Set<string> | undefined }>();
  let sheetsRead = 0;

  function inputsOf(sheet: CSSStyleSheet): unknown {
    const rules = sheet.cssRules.length;
    if (known.get(sheet)?.rules !== rules) {
      const selectors = new Set<string>();
      known.set(sheet, {
        rules,
        id: sheetsRead++,
        selectors: collect(sheet.cssRules, selectors, false) ? selectors : undefined,
      });
    }
    const { id, selectors } = known.get(sheet)!;
    return selectors && [id, sheet.disabled, [...selectors].map(matchesOf)];
  }

  function matchesOf(selector: string): number[] {
    return [...document.querySelectorAll(selector)].map((element) => keys.keyOf(element));
  }

  return () => {
    // A script may rewrite an adopted sheet in place.
    if (isEdited || features.animationsIn(document).length || document.adoptedStyleSheets.length) return undefined;
    isOwnReading = true;
    try {
      const sheets = [...document.styleSheets].map(inputsOf);
      return sheets.includes(undefined)
        ? undefined
        : JSON.stringify([innerWidth, innerHeight, matchesOf(ALWAYS_WATCHED), sheets]);
    } catch {
      // Another origin's sheet cannot be read, and an older browser lacks `:open`.
      return undefined;
    } finally {
      isOwnReading = false;
    }
  };
}

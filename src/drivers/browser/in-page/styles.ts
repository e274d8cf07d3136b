import type { Style } from "../../../style/properties.js";

export type Computed = Record<
  | "display"
  | "visibility"
  | "contentVisibility"
  | "float"
  | "position"
  | "pointerEvents"
  | "overflowY"
  | "textTransform",
  string
>;

export interface StyleReader {
  computedStyleOf(element: Element, isHtml: boolean, attributes: string[]): Computed;
  /** As the driver's pages have it. With scripts on, a canvas does not show what it holds. */
  styleOf(element: Element, computed: Computed, inheritedVisibility: string, runsScripts: boolean): Style;
  /** Equal for two HTML elements of this tag only if their styles are. Nothing where only `styleOf` can tell. */
  keyFor(tag: string, computed: Computed): string | undefined;
}

/** Reads the styles that bear on what can be seen and used. */
export function makeStyleReader(): StyleReader {
  /** The styles of these depend on more than what is computed for them. */
  const IS_SPECIAL = /^(dialog|area|canvas|details)$/;

  /** A box that floats or is positioned becomes a block, so these do neither. */
  const IS_IN_FLOW = /^(inline|table-|contents)/;
  /** These have no box that could scroll or skip its content. */
  const HAS_NO_BOX = /^(inline|contents|table-row|table-row-group)$/;

  /** Reading a property is slow, so each is read once, and only where it can matter. */
  function computedStyleOf(element: Element, isHtml: boolean, attributes: string[]): Computed {
    const style = getComputedStyle(element);
    const { display, visibility, textTransform } = style;
    const mayLeaveFlow = !IS_IN_FLOW.test(display);
    const hasBox = !isHtml || !HAS_NO_BOX.test(display);
    return {
      display,
      visibility,
      textTransform,
      float: mayLeaveFlow ? style.float : "none",
      position: mayLeaveFlow ? style.position : "static",
      overflowY: hasBox ? style.overflowY : "visible",
      contentVisibility: hasBox ? style.contentVisibility : "visible",
      // The keyboard reaches any other element.
      pointerEvents: attributes.includes("tabindex") ? style.pointerEvents : "auto",
    };
  }

  function styleOf(element: Element, computed: Computed, inheritedVisibility: string, runsScripts: boolean): Style {
    const { display, visibility, contentVisibility, float, position, pointerEvents, textTransform } = computed;
    const style: Style = { float, position, "pointer-events": pointerEvents, "text-transform": textTransform };
    // Left to the markup's own rules: the parts of SVG and image maps, and a dialog or popover that a step may yet open.
    const isClosed = display === "none" && element.matches("dialog:not([open]), [popover]:not(:popover-open)");
    const isDrawnElsewhere = element instanceof HTMLAreaElement;
    if (element instanceof HTMLElement ? !isClosed && !isDrawnElsewhere : display === "none") style.display = display;
    if (visibility !== inheritedVisibility) style.visibility = visibility;
    const isCanvas = runsScripts && element instanceof HTMLCanvasElement;
    if (contentVisibility === "hidden" || isCanvas) style["content-visibility"] = "hidden";
    if (element instanceof HTMLDetailsElement && showsContent(element) !== element.open)
      style.detailsContent = { "content-visibility": element.open ? "hidden" : "visible" };
    return style;
  }

  function keyFor(tag: string, computed: Computed): string | undefined {
    const { display, visibility, textTransform, float, position, contentVisibility, pointerEvents } = computed;
    if (display === "none" || IS_SPECIAL.test(tag)) return undefined;
    return `${display},${visibility},${textTransform},${float},${position},${contentVisibility},${pointerEvents}`;
  }

  function showsContent(details: HTMLDetailsElement): boolean {
    const { display, visibility, contentVisibility } = getComputedStyle(details, "::details-content");
    if (!display) return details.open;
    const isHidden = display === "none" || visibility !== getComputedStyle(details).visibility;
    return !isHidden && (contentVisibility !== "hidden" || /^(contents|inline)$/.test(display));
  }

  return { computedStyleOf, styleOf, keyFor };
}

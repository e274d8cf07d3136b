import type { Keys } from "./keys.js";

/** What keeps a person from things that CSS does not hide outright: closed drawers, faded boxes and modal dialogs. */
export interface Reach {
  /** Whether the box has been moved, or shrunk, to where no scrolling shows it. */
  isOffScreen(box: Element): boolean;
  /** Whether it is in a box that cannot be seen through its opacity. */
  isTransparent(element: Element): boolean;
  /** Either of those two, for a box that stays so until something opens it. */
  isClosed(box: Element): boolean;
  /** Whether a control is too small, too faint or too far away for the pointer. */
  isTiny(control: Element): boolean;
  /** Of these dialogs, the one that holds the visitor. */
  modalAmong(dialogs: Element[]): Element | undefined;
  /** Whether the box is drawn on top of the dialog, as its menus are. */
  isAbove(box: Element, dialog: Element): boolean;
  isBehindModal(element: Element): boolean;
}

export function makeReach(keys: Keys): Reach {
  const boxOf = (element: Element): DOMRect => keys.members(element).getBoundingClientRect();
  const isRoot = (element: Element): boolean => element === document.body || element === document.documentElement;
  const hasText = (element: Element): boolean => Boolean(keys.members(element).textContent.trim());

  function isShrunk(box: Element, { overflowY, clip, clipPath }: CSSStyleDeclaration): boolean {
    if (/^rect\((\d)px, \1px/.test(clip) || /^inset\((50|100)%/.test(clipPath)) return true;
    if (overflowY === "visible") return false;
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = keys.members(box);
    return (clientWidth <= 1 && scrollWidth > 1) || (clientHeight <= 1 && scrollHeight > 1);
  }

  function isMovedAway(box: Element, { position, transform, translate }: CSSStyleDeclaration): boolean {
    const { left, right, top, bottom, width, height } = boxOf(box);
    if (!width || !height) return false;
    if (position === "fixed" && !keys.members(box as HTMLElement).offsetParent)
      return right <= 1 || bottom <= 1 || left >= innerWidth - 1 || top >= innerHeight - 1;

    const clipper =
      keys
        .pathOf(box)
        .slice(1)
        .find((each) => getComputedStyle(each).overflowX !== "visible") ?? document.documentElement;
    const { overflowX, direction } = getComputedStyle(isRoot(clipper) ? (document.body ?? clipper) : clipper);
    const edges = isRoot(clipper) ? { left: 0, right: innerWidth } : boxOf(clipper);
    const scrolled = isRoot(clipper) ? scrollX : keys.members(clipper).scrollLeft;
    const [isLeft, isRight] = [right + scrolled <= edges.left + 1, left + scrolled >= edges.right - 1];
    // Nothing scrolls back past the start of a line. Past its end, a script may scroll what was not moved there.
    const [isBeforeStart, isPastEnd] = direction === "rtl" ? [isRight, isLeft] : [isLeft, isRight];
    const wasMoved = position === "absolute" || transform !== "none" || translate !== "none";
    return isBeforeStart || (isPastEnd && wasMoved && /hidden|clip/.test(overflowX));
  }

  // A box without text is there to hide a styled checkbox, which its label works.
  function isOffScreen(box: Element): boolean {
    const style = getComputedStyle(box);
    return !isRoot(box) && (isShrunk(box, style) || isMovedAway(box, style)) && hasText(box);
  }

  function isClosed(box: Element): boolean {
    const { opacity, position, pointerEvents } = getComputedStyle(box);
    const floats =
      position === "fixed" || (position === "absolute" && (pointerEvents === "none" || !boxOf(box).height));
    return (floats && opacity === "0" && hasText(box)) || isOffScreen(box);
  }

  function isOnTop(box: Element): boolean {
    const { left, right, top, bottom } = boxOf(box);
    const middle = (from: number, to: number, most: number): number => (Math.max(from, 0) + Math.min(to, most)) / 2;
    return keys.pathAt({ x: middle(left, right, innerWidth), y: middle(top, bottom, innerHeight) }).includes(box);
  }

  function hasBackdrop(): boolean {
    const fillsWindow = (each: Element): boolean =>
      getComputedStyle(each).position === "fixed" &&
      boxOf(each).width >= innerWidth - 20 &&
      boxOf(each).height >= innerHeight - 20;
    return keys.pathAt({ x: 1, y: 1 }).some(fillsWindow);
  }

  function modalAmong(dialogs: Element[]): Element | undefined {
    const isModal = (dialog: Element): boolean => keys.members(dialog).ariaModal === "true" || hasBackdrop();
    return dialogs.findLast((dialog) => isOnTop(dialog) && isModal(dialog) && !keys.pathOf(dialog).some(isClosed));
  }

  return {
    isOffScreen,
    isClosed,
    modalAmong,
    isTiny(control) {
      const { width, height, right } = boxOf(control);
      const { opacity, pointerEvents, zIndex } = getComputedStyle(control);
      const isFaint =
        opacity === "0" && (pointerEvents === "none" || control.localName === "textarea" || Number(zIndex) < 0);
      const isCut = [control, control.parentElement].some((box) => box && isShrunk(box, getComputedStyle(box)));
      return width <= 4 || height <= 2 || right + scrollX <= 0 || isFaint || isCut;
    },
    isAbove: (box, dialog) => !keys.pathOf(dialog).includes(box) && isOnTop(box),
    isTransparent(element) {
      const { opacity, pointerEvents } = getComputedStyle(element);
      if (opacity === "0" && pointerEvents === "none" && !keys.members(element).matches("input, select")) return true;
      return keys
        .pathOf(element)
        .slice(1)
        .some((box) => getComputedStyle(box).opacity === "0" && hasText(box));
    },
    isBehindModal(element) {
      const modal = modalAmong([...document.querySelectorAll("[aria-modal=true], [role=dialog], [role=alertdialog]")]);
      return modal !== undefined && !keys.pathOf(element).includes(modal);
    },
  };
}

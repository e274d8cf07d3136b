import type { Activity } from "./activity.js";
import type { Features } from "./features.js";
import type { Keys, Point } from "./keys.js";
import type { Reach } from "./reach.js";

export interface Aim {
  /** Where the pointer reaches the element. */
  point?: Point;
  /** Where it is, if the pointer passes through it. Hovering there may change that. */
  place?: Point | undefined;
  /** What lies over it. */
  cover?: string;
  /** Why a person could not use it as it is, even by the keyboard. */
  obstacle?: "off-screen" | "transparent" | "modal" | undefined;
  hasScrolled?: boolean;
  /** Set if no script could tell that the pointer has moved to the point. */
  isUnheard?: boolean;
  /** The key of the element that has the focus. */
  focused?: number | undefined;
}

export interface Aiming {
  /** Keeps to the `earlier` point if that will do, and scrolls if need be. Nothing if the element has left the page. */
  aim(key: number, earlier?: Point): Aim | undefined;
  /** From a point in a frame to the same point in the page around it. */
  aimThrough(frame: Element, point: Point): Aim;
  /** Whether a click on the first element of the path is a click on the target, or on its label. */
  isClickOn(target: Element, path: Element[]): boolean;
  isFrameShown(frame: Element): boolean;
  /** To the middle of the window. Nothing if the element has left the page. */
  scrollTo(key: number): true | undefined;
  /** Scrolls the element, or the largest box in it that scrolls, or else the page to the element's end. */
  scrollToEnd(key: number): true | undefined;
}

export function makeAiming(keys: Keys, features: Features, reach: Reach, activity: Activity): Aiming {
  const INTERACTIVE = "a[href], button, input, select, textarea";
  /** The middle first, then toward each edge, as fractions of the width and height. */
  const SPOTS = [
    [0.5, 0.5],
    [0.1, 0.5],
    [0.9, 0.5],
    [0.5, 0.1],
    [0.5, 0.9],
  ] as const;

  const labelsOf = (element: Element): Element[] => [...((keys.members(element) as HTMLInputElement).labels ?? [])];

  function pointsOn(element: Element): Point[] {
    const boxes = [element, ...keys.members(element).querySelectorAll("*")]
      .slice(0, 20)
      .flatMap((each) => [...keys.members(each).getClientRects()]);
    return boxes.flatMap((box) => {
      const [left, top] = [Math.max(box.left, 0), Math.max(box.top, 0)];
      const [width, height] = [Math.min(box.right, innerWidth) - left, Math.min(box.bottom, innerHeight) - top];
      return width > 1 && height > 1 ? SPOTS.map(([x, y]) => ({ x: left + width * x, y: top + height * y })) : [];
    });
  }

  /** A link inside a label takes the click for itself, and text that is slotted in is hit as its host. */
  function reaches(path: Element[], target: Element): boolean {
    const depth = path.indexOf(target);
    const own = keys.members(target);
    if (depth < 0) return own.querySelector("slot") !== null && path[0]?.shadowRoot?.contains(target) === true;
    return own.localName !== "label" || !path.slice(0, depth).some((each) => each.matches(INTERACTIVE));
  }

  function describe(cover: Element): string {
    const text = (cover as HTMLElement).innerText?.trim().replace(/\s+/g, " ");
    const name = cover.getAttribute("id") ? `#${cover.getAttribute("id")}` : [...cover.classList].join(".");
    return text ? `"${text}"` : `a ${cover.localName}${name && ` "${name}"`}`;
  }

  function aimAt(target: Element): Aim {
    // A script can scroll a closed drawer into view, and a person cannot.
    if (
      keys
        .pathOf(target)
        .slice(1)
        .some((box) => reach.isOffScreen(box))
    ) {
      const point = pointsOn(target).find((each) => reaches(keys.pathAt(each), target));
      return point ? { point } : { obstacle: "off-screen" };
    }
    let cover: Element | undefined;
    // A bar that sticks to one edge of the window may hide it from all but one of these.
    for (const block of ["nearest", "center", "end", "start"] as const) {
      keys.members(target).scrollIntoView({ block, inline: "nearest", behavior: "instant" });
      for (const point of pointsOn(target)) {
        const path = keys.pathAt(point);
        if (reaches(path, target)) return { point };
        if (path[0] && !keys.members(path[0]).contains(target)) cover ??= keys.members(path[0]);
      }
    }
    if (cover && getComputedStyle(target).pointerEvents !== "none") return { cover: describe(cover) };
    return { place: pointsOn(target)[0], obstacle: reach.isBehindModal(target) ? "modal" : undefined };
  }

  function aimAtOrAtLabel(element: Element, earlier: Point | undefined): Aim {
    // A styled control is worked through its label.
    const targets = [element, ...labelsOf(element)];
    const aims: Aim[] = [];
    for (const target of targets) {
      const aim = earlier && reaches(keys.pathAt(earlier), target) ? { point: earlier } : aimAt(target);
      if (reach.isTransparent(target)) aim.obstacle = "transparent";
      if (aim.point && !aim.obstacle) return aim;
      aims.push(aim);
    }
    return aims.slice(1).find((aim) => aim.cover ?? aim.obstacle) ?? aims[0]!;
  }

  return {
    aim(key, earlier) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      const position = (): string =>
        JSON.stringify([element, ...labelsOf(element)].map((each) => keys.members(each).getBoundingClientRect()));
      const before = position();
      const aim = { ...aimAtOrAtLabel(element, earlier), hasScrolled: position() !== before };
      if (aim.hasScrolled) activity.noteScroll();
      const focused = keys.focused();
      const isUnheard = aim.point && !features.hearsPointerMove(keys.pathAt(aim.point)[0]!);
      return { ...aim, isUnheard, focused: focused && keys.keyOf(focused) };
    },
    aimThrough(frame, inner) {
      const box = frame.getBoundingClientRect();
      const { paddingLeft, paddingTop } = getComputedStyle(frame);
      const point = {
        x: box.left + frame.clientLeft + parseFloat(paddingLeft) + inner.x,
        y: box.top + frame.clientTop + parseFloat(paddingTop) + inner.y,
      };
      const [hit] = keys.pathAt(point);
      if (!hit) return { obstacle: "off-screen" };
      return hit === frame ? { point } : { cover: describe(hit) };
    },
    isClickOn: (target, path) => [target, ...labelsOf(target)].some((each) => reaches(path, each)),
    scrollTo(key) {
      const element = keys.elementFor(key);
      if (element) keys.members(element).scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
      return element && true;
    },
    scrollToEnd(key) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      const root =
        element === document.documentElement ? (document.scrollingElement ?? element) : keys.members(element);
      const scrolls = (box: Element): boolean =>
        box.scrollHeight > box.clientHeight + 1 &&
        (box === document.scrollingElement || /auto|scroll/.test(getComputedStyle(box).overflowY));
      const areaOf = ({ clientWidth, clientHeight }: Element): number => clientWidth * clientHeight;
      const box = scrolls(root)
        ? root
        : [...root.querySelectorAll(":not(form, textarea, select)")]
            .filter(scrolls)
            .sort((a, b) => areaOf(b) - areaOf(a))[0];
      if (box !== document.scrollingElement) (box ?? root).scrollIntoView({ block: "end", behavior: "instant" });
      box?.scrollTo({ top: box.scrollHeight, behavior: "instant" });
      return true;
    },
    isFrameShown(frame) {
      const { width, height } = frame.getBoundingClientRect();
      const isShown =
        frame.checkVisibility({ visibilityProperty: true, opacityProperty: true }) && width > 1 && height > 1;
      return isShown && !keys.pathOf(frame).some((box) => reach.isOffScreen(box));
    },
  };
}

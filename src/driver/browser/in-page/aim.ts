import type { Keys } from "./keys.js";

export interface Point {
  x: number;
  y: number;
}

/** Where the pointer can reach an element, or what lies over it, or that it has no place to point at. */
export type Aim = { point: Point } | { cover: string } | { isOutOfReach: true };

export interface Aiming {
  /** Keeps to the `earlier` point if that will do, and scrolls if need be. Nothing if the element has left the page. */
  aim(key: number, earlier?: Point): Aim | undefined;
  /** From a point in a frame to the same point in the page around it. */
  aimThrough(frame: Element, point: Point): Aim;
}

export function makeAiming(keys: Keys): Aiming {
  const INTERACTIVE = "a[href], button, input, select, textarea";
  /** The middle first, then toward each edge, as fractions of the width and height. */
  const SPOTS = [
    [0.5, 0.5],
    [0.1, 0.5],
    [0.9, 0.5],
    [0.5, 0.1],
    [0.5, 0.9],
  ] as const;

  /** The element at a point, then those that it is laid out in. */
  function hitAt({ x, y }: Point): Element[] {
    let hit = document.elementFromPoint(x, y);
    for (let inner; (inner = hit?.shadowRoot?.elementFromPoint(x, y)) && inner !== hit;) hit = inner;
    const path: Element[] = [];
    for (let each = hit; each; each = layoutParentOf(keys.members(each))) path.push(each);
    return path;
  }

  function layoutParentOf({ assignedSlot, parentElement, parentNode }: Element): Element | null {
    return assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null);
  }

  function pointsOn(element: Element): Point[] {
    const boxes = [element, ...element.querySelectorAll("*")]
      .slice(0, 20)
      .flatMap((each) => [...each.getClientRects()]);
    return boxes.flatMap((box) => {
      const [left, top] = [Math.max(box.left, 0), Math.max(box.top, 0)];
      const [width, height] = [Math.min(box.right, innerWidth) - left, Math.min(box.bottom, innerHeight) - top];
      return width > 1 && height > 1 ? SPOTS.map(([x, y]) => ({ x: left + width * x, y: top + height * y })) : [];
    });
  }

  /** A link inside a label takes the click for itself, and text that is slotted in is hit as its host. */
  function reaches(path: Element[], target: Element): boolean {
    const depth = path.indexOf(target);
    if (depth < 0) return target.querySelector("slot") !== null && path[0]?.shadowRoot?.contains(target) === true;
    return target.localName !== "label" || !path.slice(0, depth).some((each) => each.matches(INTERACTIVE));
  }

  function describe(cover: Element): string {
    const text = (cover as HTMLElement).innerText?.trim().replace(/\s+/g, " ");
    const name = cover.getAttribute("id") ? `#${cover.getAttribute("id")}` : [...cover.classList].join(".");
    return text ? `"${text}"` : `a ${cover.localName}${name && ` "${name}"`}`;
  }

  function aimAt(target: Element): Aim {
    let cover: Element | undefined;
    // A bar that sticks to one edge of the window may hide it from all but one of these.
    for (const block of ["nearest", "center", "end", "start"] as const) {
      target.scrollIntoView({ block, inline: "nearest", behavior: "instant" });
      for (const point of pointsOn(target)) {
        const path = hitAt(point);
        if (reaches(path, target)) return { point };
        if (path[0] && !keys.members(path[0]).contains(target)) cover ??= keys.members(path[0]);
      }
    }
    return cover && getComputedStyle(target).pointerEvents !== "none"
      ? { cover: describe(cover) }
      : { isOutOfReach: true };
  }

  return {
    aim(key, earlier) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      if (earlier && reaches(hitAt(earlier), element)) return { point: earlier };
      const own = aimAt(element);
      if ("point" in own) return own;
      // A styled control is worked through its label.
      const aims = [...((element as HTMLInputElement).labels ?? [])].map(aimAt);
      return aims.find((aim) => "point" in aim) ?? aims.find((aim) => "cover" in aim) ?? own;
    },
    aimThrough(frame, inner) {
      const box = frame.getBoundingClientRect();
      const { paddingLeft, paddingTop } = getComputedStyle(frame);
      const point = {
        x: box.left + frame.clientLeft + parseFloat(paddingLeft) + inner.x,
        y: box.top + frame.clientTop + parseFloat(paddingTop) + inner.y,
      };
      const [hit] = hitAt(point);
      if (!hit) return { isOutOfReach: true };
      return hit === frame ? { point } : { cover: describe(hit) };
    },
  };
}

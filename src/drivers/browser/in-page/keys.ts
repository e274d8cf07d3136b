export interface Point {
  x: number;
  y: number;
}

export interface Keys {
  /** The same for an element in every snapshot. */
  keyOf(element: Element): number;
  /** Nothing if it has left the page. */
  elementFor(key: number): HTMLElement | undefined;
  /** For reading an element's own members, which on a form are hidden by fields of the same names. */
  members<N extends Node>(node: N): N;
  /** The element, then those that it is laid out in, through slots and shadow roots. */
  pathOf(element: Element | null): Element[];
  /** The element at a point of the window, then those that it is laid out in. */
  pathAt(point: Point): Element[];
  /** Also inside shadow roots. */
  focused(): HTMLElement | undefined;
}

/** Numbers by which the driver and the page speak of elements, and the ways from one element to another. */
export function makeKeys(): Keys {
  const keys = new WeakMap<Element, number>();
  const elements: Element[] = [];
  // Looking a global up is slow, and this one is needed for each node of a page.
  const { HTMLFormElement } = window;

  function members<N extends Node>(node: N): N {
    if (!(node instanceof HTMLFormElement)) return node;
    return new Proxy(node, {
      get(form, name) {
        const member: unknown = Reflect.get(HTMLFormElement.prototype, name, form);
        return typeof member === "function" ? (member.bind(form) as unknown) : member;
      },
    });
  }

  function pathOf(element: Element | null): Element[] {
    const path: Element[] = [];
    for (let each = element; each;) {
      path.push(each);
      const { assignedSlot, parentElement, parentNode } = members(each);
      each = assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null);
    }
    return path;
  }

  return {
    members,
    pathOf,
    pathAt({ x, y }) {
      let hit = document.elementFromPoint(x, y);
      for (let inner; (inner = hit && members(hit).shadowRoot?.elementFromPoint(x, y)) && inner !== hit;) hit = inner;
      return pathOf(hit);
    },
    focused() {
      let element = document.activeElement;
      while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
      return element && element !== document.body ? (element as HTMLElement) : undefined;
    },
    keyOf(element) {
      let key = keys.get(element);
      if (key === undefined) keys.set(element, (key = elements.push(element) - 1));
      return key;
    },
    elementFor(key) {
      const element = elements[key];
      return element && members(element).isConnected ? (element as HTMLElement) : undefined;
    },
  };
}

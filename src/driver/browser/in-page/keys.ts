export interface Keys {
  /** The same for an element in every snapshot. */
  keyOf(element: Element): number;
  /** Nothing if it has left the page. */
  elementFor(key: number): HTMLElement | undefined;
  /** For reading an element's own members, which on a form are hidden by fields of the same names. */
  members<N extends Node>(node: N): N;
}

/** Numbers by which the driver and the page speak of elements. */
export function makeKeys(): Keys {
  const keys = new WeakMap<Element, number>();
  const elements: WeakRef<Element>[] = [];

  function members<N extends Node>(node: N): N {
    if (!(node instanceof HTMLFormElement)) return node;
    return new Proxy(node, {
      get(form, name) {
        const member: unknown = Reflect.get(HTMLFormElement.prototype, name, form);
        return typeof member === "function" ? (member.bind(form) as unknown) : member;
      },
    });
  }

  return {
    members,
    keyOf(element) {
      if (!keys.has(element)) keys.set(element, elements.push(new WeakRef(element)) - 1);
      return keys.get(element)!;
    },
    elementFor(key) {
      const element = elements[key]?.deref();
      return element && members(element).isConnected ? (element as HTMLElement) : undefined;
    },
  };
}

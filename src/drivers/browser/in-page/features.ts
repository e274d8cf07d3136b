import type { Keys } from "./keys.js";

/** What the page's scripts have made use of. A wait or a key that no script could tell from none is left out. */
export interface Features {
  addShadowRoot(root: ShadowRoot): void;
  /** The document, and those of the added shadow roots that are still in it. */
  roots(): (Document | ShadowRoot)[];
  /** Whether a script has begun work whose end cannot be watched, such as a worker's or a database's. */
  hasUnwatchedWork(): boolean;
  /** Whether a script is told of changes to the layout, which happens only when the page is drawn. */
  watchesLayout(): boolean;
  /** Whether a script listens for each key that is typed into the field. */
  hearsKeys(field: Element): boolean;
  hearsChange(field: Element): boolean;
  /** Whether a script could tell that the focus has moved from one element to another. */
  hearsFocusMove(from: Element | undefined, to: Element | undefined): boolean;
  /** Whether a script could tell that the pointer has moved to the element. */
  hearsPointerMove(to: Element): boolean;
  /** All but the changes of colour that no script follows, as nothing that a step reads depends on those. */
  animationsIn(root: Document | ShadowRoot): Animation[];

  // The rest are the browser's own: not counted as a script's use, nor changed by a test's fake clock.
  /** Runs the callback ahead of any timer. */
  afterTask(this: void, callback: () => void): void;
  setTimeout(this: void, callback: (value: void) => void, ms?: number): void;
  now(this: void): number;
  listen(target: EventTarget, type: string, listener: (event: Event) => void, capture?: boolean): void;
}

/** It must run before the page's scripts do. */
export function watchFeatures(keys: Keys): Features {
  const KEY_EVENTS = ["keydown", "keypress", "keyup", "beforeinput", "input", "textInput", "selectionchange"];
  const FOCUS_EVENTS = ["focus", "blur", "focusin", "focusout", "DOMFocusIn", "DOMFocusOut", "selectionchange"];
  const POINTER_EVENTS = ["over", "enter", "move", "out", "leave"].flatMap((end) => [`mouse${end}`, `pointer${end}`]);
  const SCROLL_EVENTS = ["scroll", "scrollend"];
  const TRANSITION_EVENTS = ["transitionrun", "transitionstart", "transitionend", "webkitTransitionEnd"];
  const UNWATCHED_CLASSES = `Worker SharedWorker MessageChannel BroadcastChannel WebSocket EventSource FileReader Image
    RTCPeerConnection CompressionStream DecompressionStream`;
  /** All the methods of each, unless some are named. */
  const UNWATCHED_METHODS = `IDBFactory SubtleCrypto CacheStorage LockManager Geolocation Permissions Clipboard Blob
    CredentialsContainer Response ReadableStream MediaDevices StorageManager CookieStore FontFaceSet.load HTMLCanvasElement.toBlob
    HTMLImageElement.decode Scheduler.postTask Scheduler.yield Document.startViewTransition History.back
    History.forward History.go HTMLMediaElement.play`;
  const UNWATCHED_FUNCTIONS = "postMessage requestIdleCallback createImageBitmap";

  const globals = window as unknown as Record<string, { prototype: object } | undefined>;
  const listening = new WeakMap<EventTarget, Set<unknown>>();
  const postTask = scheduler.postTask.bind(scheduler);
  const addEventListener = Reflect.get(EventTarget.prototype, "addEventListener");
  const querySelector: (selector: string) => Element | null = Reflect.get(Document.prototype, "querySelector");
  const shadowRoots = new Set<ShadowRoot>();
  const [ofDocument, ofShadowRoot] = [Document, ShadowRoot].map(({ prototype }) =>
    Reflect.get(prototype, "getAnimations"),
  );
  let [unwatched, isWatchingLayout, readsAnimations] = [0, false, false];
  let hovered: Element | undefined;
  addEventListener.call(window, "mouseover", (event) => (hovered = event.composedPath()[0] as Element), true);

  /** `note` may give another result. A proxy keeps the function's name, length and prototype. */
  function onUse(
    owner: object | undefined,
    name: string,
    note: (result: unknown, self: unknown, args: unknown[]) => unknown,
  ): void {
    const original: unknown = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
    if (typeof original !== "function") return;
    const traps: ProxyHandler<typeof original> = {
      apply: (target, self, args) => note(Reflect.apply(target, self, args), self, args),
      construct: (target, args, newTarget) =>
        note(Reflect.construct(target, args, newTarget), undefined, args) as object,
    };
    Reflect.set(owner!, name, new Proxy(original, traps));
  }

  function onSet(owner: object, name: string, note: () => void): void {
    const original = Reflect.getOwnPropertyDescriptor(owner, name)?.set;
    if (!original) return;
    Object.defineProperty(owner, name, {
      set(value: unknown) {
        note();
        original.call(this, value);
      },
    });
  }

  /** Work that gives a promise is over when that settles. Any other counts for the rest of the page's life. */
  function noteUnwatched(result: unknown): unknown {
    unwatched++;
    return result instanceof Promise ? result.finally(() => unwatched--) : result;
  }

  for (const name of `${UNWATCHED_CLASSES} ${UNWATCHED_FUNCTIONS}`.split(/\s+/)) onUse(window, name, noteUnwatched);
  for (const [type, method] of UNWATCHED_METHODS.split(/\s+/).map((each) => each.split("."))) {
    const prototype = globals[type!]?.prototype;
    for (const name of method ? [method] : Object.keys(prototype ?? {})) onUse(prototype, name, noteUnwatched);
  }
  for (const name of Object.keys(WebAssembly)) onUse(WebAssembly, name, noteUnwatched);
  for (const name of ["ResizeObserver", "IntersectionObserver"])
    onUse(window, name, (observer) => {
      isWatchingLayout = true;
      return observer;
    });
  for (const { prototype } of [Element, Document, ShadowRoot])
    onUse(prototype, "getAnimations", (animations) => {
      readsAnimations = true;
      return animations;
    });
  onUse(EventTarget.prototype, "addEventListener", (_, self, [type]) => {
    if (SCROLL_EVENTS.includes(type as string)) isWatchingLayout = true;
    const target = (self as EventTarget | undefined) ?? window;
    listening.set(target, (listening.get(target) ?? new Set()).add(type));
  });
  for (const owner of [window, Document.prototype, HTMLElement.prototype, HTMLBodyElement.prototype])
    for (const type of SCROLL_EVENTS) onSet(owner, `on${type}`, () => (isWatchingLayout = true));

  function hears(types: string[], element: Element | undefined): boolean {
    if (!element) return false;
    const path = keys.pathOf(element);
    const targets = [window, ...path, ...path.map((each) => keys.members(each).getRootNode())];
    return targets.some((target) =>
      types.some((type) => listening.get(target)?.has(type) || Reflect.get(target, `on${type}`)),
    );
  }

  /** The document is not kept, since a frame's first page replaces a blank one in the same window. */
  function roots(): (Document | ShadowRoot)[] {
    for (const root of shadowRoots) if (!root.isConnected) shadowRoots.delete(root);
    return [document, ...shadowRoots];
  }

  function hasScrollAttribute(root: Document | ShadowRoot): boolean {
    const selector = "[onscroll], [onscrollend]";
    return (root === document ? querySelector.call(root, selector) : root.querySelector(selector)) !== null;
  }

  function watchesLayout(): boolean {
    return isWatchingLayout || roots().some(hasScrollAttribute);
  }

  /** A frame's scripts are not watched from here. */
  function hasOtherWindows(): boolean {
    return window.length > 0 || window.parent !== window || window.opener !== null;
  }

  /** Styles that go by the focus or the pointer may change the layout. */
  function hearsAnyMove(): boolean {
    return watchesLayout() || hasOtherWindows();
  }

  function isDecorative(animation: Animation): boolean {
    if (readsAnimations || !(animation instanceof CSSTransition)) return false;
    const { target } = animation.effect as KeyframeEffect;
    return (
      /^(?!--).*(color|shadow)$/.test(animation.transitionProperty) && !hears(TRANSITION_EVENTS, target ?? undefined)
    );
  }

  return {
    addShadowRoot: (root) => void shadowRoots.add(root),
    roots,
    afterTask: (callback) => void postTask(callback, { priority: "user-blocking" }),
    setTimeout: window.setTimeout.bind(window),
    now: performance.now.bind(performance),
    listen: (target, type, listener, capture = true) => addEventListener.call(target, type, listener, capture),
    hasUnwatchedWork: () =>
      unwatched > 0 ||
      hasOtherWindows() ||
      [...document.images].some(({ complete, loading }) => !complete && loading !== "lazy"),
    watchesLayout,
    hearsKeys: (field) => hears(KEY_EVENTS, field),
    hearsChange: (field) => hears(["change"], field),
    hearsFocusMove: (from, to) => hearsAnyMove() || hears([...FOCUS_EVENTS, "change"], from) || hears(FOCUS_EVENTS, to),
    hearsPointerMove: (to) => hearsAnyMove() || hears(POINTER_EVENTS, hovered) || hears(POINTER_EVENTS, to),
    animationsIn: (root) =>
      (root === document ? ofDocument : ofShadowRoot)!.call(root).filter((animation) => !isDecorative(animation)),
  };
}

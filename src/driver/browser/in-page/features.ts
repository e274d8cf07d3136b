import type { Keys } from "./keys.js";

/** What the page's scripts have made use of. A wait or a key that no script could tell from none is left out. */
export interface Features {
  /** Whether a script has begun work whose end cannot be watched, such as a worker's or a database's. */
  hasUnwatchedWork(): boolean;
  /** Whether a script is told of changes to the layout, which happens only when the page is drawn. */
  watchesLayout(): boolean;
  /** Whether a script listens for each key that is typed into the field. */
  hearsKeys(field: Element): boolean;
  /** The browser's own, which is not counted as a script's use. */
  postTask: typeof scheduler.postTask;
}

/** It must run before the page's scripts do. */
export function watchFeatures(keys: Keys): Features {
  const KEY_EVENTS = ["keydown", "keypress", "keyup", "beforeinput", "input", "textInput", "selectionchange"];
  const UNWATCHED_CLASSES = `Worker SharedWorker MessageChannel BroadcastChannel WebSocket EventSource FileReader Image
    RTCPeerConnection CompressionStream DecompressionStream`;
  /** All the methods of each, unless some are named. */
  const UNWATCHED_METHODS = `IDBFactory SubtleCrypto CacheStorage LockManager Geolocation Permissions Clipboard Blob
    CredentialsContainer Response ReadableStream MediaDevices StorageManager CookieStore FontFaceSet.load HTMLCanvasElement.toBlob
    HTMLImageElement.decode Scheduler.postTask Scheduler.yield Document.startViewTransition History.back
    History.forward History.go HTMLMediaElement.play`;
  const UNWATCHED_FUNCTIONS = "postMessage requestIdleCallback createImageBitmap";

  const globals = window as unknown as Record<string, { prototype: object } | undefined>;
  const listening = new WeakSet<EventTarget>();
  const postTask = scheduler.postTask.bind(scheduler);
  let [unwatched, isWatchingLayout] = [0, false];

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
    onUse(window, name, (observer) => ((isWatchingLayout = true), observer));
  onUse(EventTarget.prototype, "addEventListener", (_, target, [type, listener]) => {
    if (type === "scroll" || type === "scrollend") isWatchingLayout = true;
    if (KEY_EVENTS.includes(type as string) && !Object.hasOwn(Object(listener) as object, "isOurs"))
      listening.add((target as EventTarget | undefined) ?? window);
  });

  return {
    postTask,
    // A frame's scripts are not watched from here.
    hasUnwatchedWork: () =>
      unwatched > 0 ||
      [...document.images].some(({ complete, loading }) => !complete && loading !== "lazy") ||
      window.length > 0 ||
      window.parent !== window ||
      window.opener !== null,
    watchesLayout: () => isWatchingLayout,
    hearsKeys(field) {
      const path = keys.pathOf(field);
      const targets = [window, ...path, ...path.map((element) => keys.members(element).getRootNode())];
      return targets.some(
        (target) => listening.has(target) || KEY_EVENTS.some((type) => Boolean(Reflect.get(target, `on${type}`))),
      );
    },
  };
}

// Every wait that no setting changes.

// Without a browser
/** No server times out a connection that has been idle for less than this. */
export const SAFE_IDLE_MS = 100;
/** The body of a redirect is not needed, so it gets only this long. */
export const REDIRECT_BODY_MS = 1000;
/** For all of a page's style sheets. */
export const SHEETS_MS = 10_000;
/** For a style sheet from another site. */
export const FOREIGN_SHEET_MS = 3000;
/** For the style sheets that a trace fetches. */
export const TRACE_SHEETS_MS = 5000;
/** For how long, and how often, a step that finds nothing lets the page poll. */
export const PAGE_POLLING_MS = 5000;
export const PAGE_POLL_PAUSE_MS = 100;
/** Between reloads. Each pause is twice the one before. */
export const FIRST_RELOAD_PAUSE_MS = 50;
export const LONGEST_RELOAD_PAUSE_MS = 1000;
/** For the home page that `init` looks at. */
export const INIT_VISIT_MS = 3000;

// Email
export const EMAIL_WAIT_MS = 5000;
export const NO_EMAIL_PAUSE_MS = 1000;
export const EMAIL_POLL_MS = 10;
/** RFC 5321 asks for five minutes at least, and a mailer may keep one connection for a whole run. */
export const SMTP_IDLE_MS = 24 * 60 * 60 * 1000;

// The run and its helper processes
export const HELPER_START_MS = 15_000;
/** How often a helper looks whether its run has been killed. */
export const RUNNER_POLL_MS = 200;
/** News that the server has ended may come this long after a request has failed. */
export const SERVER_NEWS_MS = 300;
export const SERVER_POLL_MS = 10;
/** Between SIGTERM and SIGKILL. */
export const SERVER_GRACE_MS = 3000;
/** What a command has printed may still be in the pipe for this long. */
export const PIPE_MS = 50;
/** A process that goes on for this long after its run is told why that may be. */
export const LINGERING_MS = 3000;

// Fresh data
/** For a lock that the app holds, unless the setting `timeout` is shorter. */
export const DATA_LOCK_MS = 5000;
export const DATA_POLL_MS = 5;
export const DATABASE_CONNECT_MS = 10_000;
/** The longest step of the clock that stamps files. */
export const FILE_CLOCK_MS = 20;

// The real browser
export const RETRY_MS = 50;
/** A snapshot this young is as good as a new one, which would be as old by the time it was read. */
export const FRESH_SNAPSHOT_MS = 20;
export const IDLE_POLL_MS = 2;
/** A DOM that is still changing this long after its cause is a clock or an animation. */
export const RESTLESS_AFTER_MS = 500;
/** How often a busy page is copied, for a notice that will be gone by the time it is idle. */
export const BUSY_COPY_MS = 100;
/** A request that is still being repeated after this long is a poll. */
export const POLLING_AFTER_MS = 1000;
/** Streams and sockets never end, so they get a moment in which to speak. */
export const STREAM_MS = 300;
export const SOCKET_MS = 1000;
/** How long a page may take to show an answer that it has got. */
export const DRAWING_MS = 100;
export const SCREENSHOT_MS = 10_000;
/** How long the browser may take to tell of a request that the proxy has had already. */
export const REQUEST_NEWS_MS = 1000;
/** Long enough for a list to finish making room. */
export const DRAG_HOLD_MS = 200;
/** Word of a file chooser can come after the page has gone idle. */
export const CHOOSER_MS = 500;
/** The longest that a navigation which a page has asked for can take to begin. One that is refused never does. */
export const NAVIGATION_START_MS = 2000;
export const TAB_ANSWER_MS = 1000;
/** Outside Cucumber nothing tells that the run is over, and an open browser would keep the process alive. */
export const BROWSER_IDLE_MS = 1000;
/** Making the next window at once would take the processor from this session's first page. */
export const SPARE_WINDOW_AFTER_MS = 300;
/**
 * What each kind of claim waits for. A notice that a timer takes away must still be there to be seen, so only absence
 * waits for long timers. It alone also allows a pause, on a page with work that cannot be watched, such as a worker's.
 */
export const WAIT_LIMITS = {
  presence: { horizon: 1000, stillness: 50, pause: 0 },
  absence: { horizon: 3000, stillness: 100, pause: 200 },
};

/** For our code in the page, which can import nothing and is handed these. */
export const IN_PAGE_MS = {
  /** A tab that is not drawn has no frames. */
  longestFrame: 100,
  betweenKeys: 20,
  briefWork: 50,
  longestFade: 700,
  /** A timer that is still being set again after this long is a clock or a poll, and no step of the page's work. */
  recurringAfter: 1000,
  /** A timer that an action sets for up to this long may be a debounce, and is always waited for. */
  longestDebounce: 1100,
  readable: 200,
};

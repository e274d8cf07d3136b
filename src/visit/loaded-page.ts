import type { Element } from "domhandler";
import { ancestor, closest, contains, has } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { isWebUrl } from "../common/url.js";
import { isCheckable } from "../form/controls.js";
import { FormState, type SavedChanges } from "../form/state.js";
import { fromHeaderBytes } from "../http/headers.js";
import { LEGACY_POLICIES, referrerPolicyFrom } from "../http/referrer.js";
import { headerOf, type Initiator, type Request, type Response } from "../http/request.js";
import { Page } from "../page/page.js";
import { parseRefresh, type Refresh } from "../page/refresh.js";
import { treeCheckpoint } from "../page/tree-checkpoint.js";
import type { Style } from "../style/properties.js";
import type { Visibility } from "../style/visibility.js";
import type { PageStyles } from "../style/page-styles.js";
import type { Widgets } from "../page/widgets/widgets.js";
import type { Config } from "../settings/settings.js";

/** What is at work on a page besides its markup. */
interface Capabilities {
  /** Scripts are "real" in a browser, and "interpreted" under `hypermedia`. Either kind decides what a click does. */
  scripts: "none" | "interpreted" | "real";
  /** Set for a page from a real browser, which has applied its style sheets. */
  readonly isFromBrowser: boolean;
}

/** The current page, with what has been done on it. */
export class LoadedPage extends Page {
  /** The form last filled in. */
  lastForm: Element | undefined;
  /** The dialog last opened as a modal one. */
  modal: Element | undefined;
  capabilities: Capabilities = { scripts: "none", isFromBrowser: false };
  /** Set once a name is found to hold a field's value, and so to change with it. */
  hasNamesWithValues = false;
  /** What has the focus, in a real browser. */
  readonly focused: Element | undefined;
  styles: PageStyles | undefined;
  #mayBeRestyled = false;
  #forms?: FormState;
  /** The response that it was read from. */
  readonly #document: Response;

  /** `response` changes where a library shows another page in its place. */
  constructor(
    public response: Response,
    { hiddenSelectors }: Config,
  ) {
    super(response.request.url, {
      body: response.body,
      contentType: response.headers["content-type"],
      hiddenSelectors,
    });
    this.#document = response;
  }

  get forms(): FormState {
    return (this.#forms ??= new FormState(this.dom, () => (this.#mayBeRestyled = true)));
  }

  wasReadFrom(response: Response): boolean {
    return response === this.#document;
  }

  /** Only where a browser runs the scripts that make them. */
  get widgets(): Widgets | undefined {
    return undefined;
  }

  /** For a page that leaves the browser. */
  stopScripts(): void {
    this.capabilities.scripts = "none";
    this.forgetDerived();
  }

  interpret(hiddenSelectors: string[]): void {
    this.capabilities.scripts = "interpreted";
    this.alsoHide(hiddenSelectors);
  }

  override reindex(): void {
    const earlier = this.forms;
    super.reindex();
    this.#forms = undefined;
    this.forms.takeOver(earlier);
    this.styles = undefined;
    if (this.lastForm && !contains(this.dom.document, this.lastForm)) this.lastForm = undefined;
    if (this.modal && !contains(this.dom.document, this.modal)) this.modal = undefined;
  }

  /** For a trace, which draws each step's page only once the scenario has ended. */
  override checkpoint(): () => void {
    const { response, styles, modal } = this;
    const forms = this.#forms;
    const parts = [
      this.capabilities.scripts === "interpreted" ? treeCheckpoint(this.dom) : undefined,
      super.checkpoint(),
      forms?.checkpoint(),
    ];
    return () => {
      Object.assign(this, { response, styles, modal });
      this.#forms = forms;
      this.#mayBeRestyled = true;
      for (const restore of parts) restore?.();
    };
  }

  /** For another driver to read the page as it stands now. */
  saveAsResponse(): void {
    const { request, headers } = this.#document;
    if (this.html === this.content.source) return;
    this.response = {
      request: request.url.href === this.url.href ? request : { method: "GET", url: this.url },
      status: this.response.status,
      headers: { ...headers, "content-type": "text/html; charset=utf-8" },
      body: Buffer.from(this.html),
    };
  }

  useStyles(styles: PageStyles): void {
    this.styles = styles;
    this.forgetDerived();
  }

  moveTo(url: URL): void {
    this.url = url;
    this.#mayBeRestyled = true;
  }

  override setOpen(element: Element, open: boolean): void {
    super.setOpen(element, open);
    this.#mayBeRestyled = true;
  }

  override derive<T>(key: unknown, make: () => T): T {
    this.#restyle();
    return super.derive(key, make);
  }

  protected override computedStyle(element: Element): Style | undefined {
    this.#restyle();
    return this.styles?.styleOf(element);
  }

  /** Whether a person could bring it into view by hovering over or focusing something. */
  canReveal(_element: Element, isShown: (visibility: Visibility) => boolean): boolean {
    this.#restyle();
    return this.styles?.canReveal(isShown) ?? false;
  }

  #restyle(): void {
    if (!this.#mayBeRestyled) return;
    this.#mayBeRestyled = false;
    if (this.styles?.refresh()) this.forgetDerived();
  }

  /** What was typed, if anything can have been. */
  get changes(): SavedChanges | undefined {
    return this.#forms?.saveForHistory();
  }

  get refresh(): Refresh | undefined {
    return parseRefresh(fromHeaderBytes(headerOf(this.response, "refresh"))) ?? this.metaRefreshes[0];
  }

  get refreshRequest(): Request | undefined {
    const { refresh } = this;
    const url = refresh && (refresh.target ? this.resolve(refresh.target) : this.url);
    const initiator = url && this.initiator();
    return initiator && { method: "GET", url, initiator: { ...initiator, isRefresh: true }, isAutomatic: true };
  }

  /** This page as the source of a request. A link may name a referrer policy of its own. */
  initiator(ownPolicy = ""): Initiator | undefined {
    // What an email leads to is opened as from a mail program.
    if (!isWebUrl(this.url)) return undefined;
    const fromMeta = this.metaContents("referrer").map((name) => LEGACY_POLICIES.get(name.toLowerCase()) ?? name);
    const policies = [...headerOf(this.#document, "referrer-policy").split(","), ...fromMeta, ownPolicy];
    return { url: this.url, referrer: this.url, referrerPolicy: referrerPolicyFrom(policies) };
  }

  /** Neither the pointer nor the Tab key gets to it, as with a link that is styled as disabled. */
  isOutOfReach(element: Element): boolean {
    if (!/^\s*-\d/.test(element.attribs.tabindex ?? "")) return false;
    const pointerEvents = (each: Element): string | undefined => this.visibility.styleOf(each)["pointer-events"];
    const deciding = closest(element, (each) => !/^(inherit|unset|revert)/.test(pointerEvents(each) ?? "inherit"));
    return deciding !== undefined && pointerEvents(deciding) === "none";
  }

  /** Whether this is a later look at the same page. */
  continues(earlier: LoadedPage): boolean {
    return earlier === this;
  }

  /** Here, the very element of another look at this document. */
  sameAs(element: Element, other: LoadedPage): Element | undefined {
    return this.continues(other) && contains(this.dom.document, element) ? element : undefined;
  }

  /** Here, the form that was found in an earlier look, if it is still there. */
  counterpartOf(form: Element, earlier: LoadedPage): Element | undefined {
    return this.sameAs(form, earlier);
  }

  /** Shown, but out of reach: marked `inert`, or behind a modal dialog. */
  isInert(element: Element): boolean {
    if (this.modal && this.visibility.isOpen(this.modal) && !contains(this.modal, element)) return true;
    return closest(element, (each) => has(each, "inert")) !== undefined;
  }

  /** Laid out, but not where a person is looking: behind a modal dialog or, in a real browser, in a closed drawer. */
  isObstructed(element: Element): boolean {
    return this.isInert(element);
  }

  override focusedElement(): Element | undefined {
    if (this.capabilities.isFromBrowser) return this.focused;
    throw new HtmlDriverError("needs-javascript", "Only a real browser knows what has the focus.");
  }

  override isChecked(element: Element): boolean {
    const select = element.name === "option" ? ancestor(element, "select") : undefined;
    return select
      ? this.forms.selection(select).includes(element)
      : isCheckable(element) && this.forms.isChecked(element);
  }
}

import type { Element } from "domhandler";
import { closest, parentElement, type Dom } from "../../../common/dom.js";
import { isButton } from "../../../form/controls.js";
import type { Response } from "../../../http/request.js";
import { innerHtml, parseHtml } from "../../../page/parse.js";
import { Visibility } from "../../../style/visibility.js";
import type { WidgetPage } from "../../../page/widgets/roles.js";
import { Widgets } from "../../../page/widgets/widgets.js";
import type { Config } from "../../../settings/settings.js";
import { LoadedPage } from "../../../visit/loaded-page.js";
import { fieldsLike } from "../../redrawn-fields.js";
import type { ControlState, ElementState, Snapshot } from "../in-page/snapshot.js";
import type { Version } from "../in-page/look.js";
import { LiveTree } from "./live-tree.js";

/** The content of a file that only the browser holds. */
export const UNREAD = new Uint8Array();

export function versionOf({ documentId, changes, tree }: Snapshot): Version {
  return { documentId, changes: changes.all, tree: tree.number };
}

/** A snapshot of the browser's page, as the same kind of page that is read without a browser. */
export class LivePage extends LoadedPage implements WidgetPage {
  readonly documentId: number;
  readonly version: Version;
  override readonly focused: Element | undefined;
  /** A hidden element that an action has asked for, which hovering may reveal. */
  sought: Element | undefined;
  readonly #tree: LiveTree;
  readonly #states = new Map<Element, ElementState>();
  readonly #foreground: Set<number | undefined>;
  readonly #visibility: Visibility;
  #widgets: Widgets | undefined;

  constructor(response: Response, config: Config, snapshot: Snapshot) {
    super(response, config);
    this.capabilities = { scripts: "none", isFromBrowser: true };
    const { documentId, url, states, focused, foreground } = snapshot;
    const tree = (this.#tree = LiveTree.of(snapshot.tree));
    this.url = new URL(url);
    this.version = versionOf(snapshot);
    this.#foreground = new Set(foreground);
    this.documentId = documentId;
    this.focused = tree.elementFor(focused);
    for (const state of states) {
      const [element, form] = [tree.elementFor(state.key)!, tree.elementFor(state.control?.form)];
      this.#states.set(element, state);
      if (form) tree.dom.formPointers.set(element, form);
    }
    // The real style sheets have spoken, so `hiddenSelectors` has no say.
    this.#visibility = new Visibility(tree.dom, [], tree.styleOf);
    for (const [element, { isOpenPopover, isModal, control }] of this.#states) {
      if (isOpenPopover) this.#visibility.setOpen(element, true);
      if (isModal) this.modal = element;
      if (control && !isButton(element)) this.#assume(element, control);
    }
  }

  override get dom(): Dom {
    return this.#tree.dom;
  }

  override get visibility(): Visibility {
    return this.#visibility;
  }

  override get widgets(): Widgets | undefined {
    return this.capabilities.scripts === "real" ? (this.#widgets ??= new Widgets(this)) : undefined;
  }

  isTiny(control: Element): boolean {
    return this.#states.get(control)?.isTiny === true;
  }

  editorTextOf(frame: Element): string | undefined {
    return this.#states.get(frame)?.editorText;
  }

  /** As it was served, unless scripts have changed it. */
  override get html(): string {
    const live = innerHtml(this.dom.document);
    const served = parseHtml(this.content.source).document;
    return innerHtml(served).endsWith(live) ? this.content.source : `<!DOCTYPE html>${live}`;
  }

  keyOf(element: Element): number {
    return this.#tree.keyOf(element)!;
  }

  override sameAs(element: Element, other: LoadedPage): Element | undefined {
    return this.continues(other) ? this.#tree.elementFor((other as LivePage).keyOf(element)) : undefined;
  }

  /** Where a script has drawn a field anew, that is the one with its id, else the only one that is like it. */
  fieldFor(control: Element, earlier: LivePage): Element | undefined {
    const same = this.sameAs(control, earlier);
    if (same || !this.continues(earlier)) return same;
    const [then, now] = [fieldsLike(earlier, control), fieldsLike(this, control)];
    return then.length === now.length ? now[then.indexOf(control)] : undefined;
  }

  override isObstructed(element: Element): boolean {
    if (
      super.isObstructed(element) ||
      closest(parentElement(element), (box) => this.#states.get(box)?.isClosed === true)
    )
      return true;
    return this.#foreground.size > 0 && !closest(element, (box) => this.#foreground.has(this.#tree.keyOf(box)));
  }

  /** Only trying it can tell, which the driver does if the action fails. */
  override canReveal(element: Element): boolean {
    this.sought ??= element;
    return false;
  }

  override continues(earlier: LoadedPage): boolean {
    return earlier instanceof LivePage && earlier.documentId === this.documentId;
  }

  /** Where a script has swapped a form for a new one, that is the one with its id, else with its place and action. */
  override counterpartOf(form: Element, earlier: LoadedPage): Element | undefined {
    const same = this.#tree.elementFor((earlier as LivePage).keyOf(form));
    const { id, action } = form.attribs;
    if (same || id) return same ?? this.forms.forms.find((each) => each.attribs.id === id);
    const inItsPlace = this.forms.forms[earlier.forms.forms.indexOf(form)];
    const isAlike = this.forms.forms.length === earlier.forms.forms.length && inItsPlace?.attribs.action === action;
    return isAlike ? inItsPlace : undefined;
  }

  #assume(control: Element, { value, checked, selected, files, customProblem }: ControlState): void {
    const isTyped = checked === undefined && !selected && !files && value !== this.forms.value(control);
    const chosen = files?.map((file) => ({ ...file, content: UNREAD }));
    this.forms.assume(control, { value: isTyped ? value : undefined, checked, selected, files: chosen, customProblem });
  }
}

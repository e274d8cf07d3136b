import { Comment, Document, type ChildNode, type Element, type ParentNode } from "domhandler";
import { cached } from "../../../common/collections.js";
import { closest, HTML_NAMESPACE, parentElement, type Dom } from "../../../common/dom.js";
import { isButton } from "../../../form/controls.js";
import type { Response } from "../../../http/request.js";
import { appendChild, newElement, newText } from "../../../page/nodes.js";
import { domOf, innerHtml, parseHtml, templateContent } from "../../../page/parse.js";
import type { Style } from "../../../style/properties.js";
import { Visibility } from "../../../style/visibility.js";
import type { WidgetPage } from "../../../page/widgets/roles.js";
import { Widgets } from "../../../page/widgets/widgets.js";
import type { Config } from "../../../settings.js";
import { LoadedPage } from "../../loaded-page.js";
import { fieldsLike } from "../../redrawn-fields.js";
import type { ControlCopy, ElementCopy, NodeCopy, Snapshot } from "../in-page/copy.js";
import type { Version } from "../in-page/look.js";

/** The content of a file that only the browser holds. */
export const UNREAD = new Uint8Array();

export function versionOf({ documentId, changes }: Snapshot): Version {
  return { documentId, changes: changes.all };
}

/** A snapshot of the browser's page, as the same kind of page that is read without a browser. */
export class LivePage extends LoadedPage implements WidgetPage {
  override readonly hasBrowserStyles = true;
  readonly documentId: number;
  readonly version: Version;
  override readonly focused: Element | undefined;
  /** A hidden element that an action has asked for, which hovering may reveal. */
  sought: Element | undefined;
  readonly #copies = new Map<Element, ElementCopy>();
  readonly #byKey = new Map<number, Element>();
  readonly #foreground: Set<number>;
  readonly #dom: Dom;
  readonly #visibility: Visibility;
  #widgets: Widgets | undefined;

  constructor(response: Response, config: Config, snapshot: Snapshot) {
    super(response, config);
    const { documentId, url, root, styles, focused, foreground } = snapshot;
    this.url = new URL(url);
    this.version = versionOf(snapshot);
    this.#foreground = new Set(foreground);
    this.documentId = documentId;
    const document = new Document([]);
    if (root) this.#append(document, root);
    this.#dom = domOf(document);
    this.focused = focused === undefined ? undefined : this.#byKey.get(focused);

    const computed = new Map<Element, Style>();
    const idsByHost = new Map<number, Map<string, Element>>();
    for (const [element, { style, host, control }] of this.#copies) {
      if (style !== undefined) computed.set(element, styles[style]!);
      if (host !== undefined)
        this.#addToShadowTree(
          element,
          cached(idsByHost, host, () => new Map<string, Element>()),
        );
      const form = control?.form === undefined ? undefined : this.#byKey.get(control.form);
      if (form) this.#dom.formPointers.set(element, form);
    }
    // The real style sheets have spoken, so `hiddenSelectors` has no say.
    this.#visibility = new Visibility(this.#dom, [], (element) => computed.get(element));
    for (const [element, { isOpenPopover, isModal, control }] of this.#copies) {
      if (isOpenPopover) this.#visibility.setOpen(element, true);
      if (isModal) this.modal = element;
      if (control && !isButton(element)) this.#assume(element, control);
    }
  }

  override get dom(): Dom {
    return this.#dom;
  }

  override get visibility(): Visibility {
    return this.#visibility;
  }

  override get widgets(): Widgets | undefined {
    return this.runsScripts ? (this.#widgets ??= new Widgets(this)) : undefined;
  }

  isTiny(control: Element): boolean {
    return this.#copies.get(control)?.isTiny === true;
  }

  editorTextOf(frame: Element): string | undefined {
    return this.#copies.get(frame)?.editorText;
  }

  /** As it was served, unless scripts have changed it. */
  override get html(): string {
    const live = innerHtml(this.#dom.document);
    const served = parseHtml(this.content.source).document;
    return innerHtml(served).endsWith(live) ? this.content.source : `<!DOCTYPE html>${live}`;
  }

  keyOf(element: Element): number {
    return this.#copies.get(element)!.key;
  }

  override sameAs(element: Element, other: LoadedPage): Element | undefined {
    return this.continues(other) ? this.#byKey.get((other as LivePage).keyOf(element)) : undefined;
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
      closest(parentElement(element), (box) => this.#copies.get(box)?.isClosed === true)
    )
      return true;
    return (
      this.#foreground.size > 0 && !closest(element, (box) => this.#foreground.has(this.#copies.get(box)?.key ?? -1))
    );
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
    const same = this.#byKey.get((earlier as LivePage).keyOf(form));
    const { id, action } = form.attribs;
    if (same || id) return same ?? this.forms.forms.find((each) => each.attribs.id === id);
    const inItsPlace = this.forms.forms[earlier.forms.forms.indexOf(form)];
    const isAlike = this.forms.forms.length === earlier.forms.forms.length && inItsPlace?.attribs.action === action;
    return isAlike ? inItsPlace : undefined;
  }

  #append(parent: ParentNode, copy: NodeCopy): void {
    if (typeof copy === "string") appendChild(parent, newText(copy));
    else appendChild(parent, "comment" in copy ? new Comment(copy.comment) : this.#build(copy));
  }

  #build(copy: ElementCopy): ChildNode {
    const attribs = Object.fromEntries(copy.attributes ?? []);
    const element = newElement(copy.tag, attribs, copy.namespace ?? HTML_NAMESPACE, []);
    this.#copies.set(element, copy);
    this.#byKey.set(copy.key, element);
    const holder = copy.tag === "template" && !copy.namespace ? templateContent(element) : element;
    for (const child of copy.children) this.#append(holder, child);
    return element;
  }

  #addToShadowTree(element: Element, ids: Map<string, Element>): void {
    const { id } = element.attribs;
    if (id && !ids.has(id)) ids.set(id, element);
    (this.#dom.shadowIds ??= new Map()).set(element, ids);
  }

  #assume(control: Element, { value, checked, selected, files, customProblem }: ControlCopy): void {
    const isTyped = checked === undefined && !selected && !files && value !== this.forms.value(control);
    const chosen = files?.map((file) => ({ ...file, content: UNREAD }));
    this.forms.assume(control, { value: isTyped ? value : undefined, checked, selected, files: chosen, customProblem });
  }
}

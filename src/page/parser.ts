import type { Document, Element } from "domhandler";
import { html, InsertionMode, Parser, type ParserOptions, type Token } from "parse5";
import type { Htmlparser2TreeAdapterMap } from "parse5-htmlparser2-tree-adapter";
import { isText } from "../common/dom.js";
import { TABLE_FRAME, FastParser } from "./fast-parser.js";
import { QuickTokenizer } from "./tokenizer.js";

const { TAG_ID } = html;
/** An open select goes by the id of this obsolete element, which has the same effect on scopes. */
const OPEN_SELECT = TAG_ID.APPLET;
const TABLE_MODES = [InsertionMode.IN_TABLE, InsertionMode.IN_TABLE_BODY, InsertionMode.IN_ROW];

/**
 * parse5 with the current rules for `select`, which Chromium follows: it may hold any markup, where parse5 still
 * drops it. It also ends misnested forms as Chromium does. This reaches into parse5's internals, so its version is
 * pinned.
 */
export class HtmlParser extends Parser<Htmlparser2TreeAdapterMap> {
  override tokenizer = new QuickTokenizer(this.options, this);
  #fastParser: FastParser | undefined;

  /** `onWholeElement` is told of each element that is added whole, and so passes the tree adapter's `createElement` by. */
  constructor(
    options: ParserOptions<Htmlparser2TreeAdapterMap>,
    readonly onWholeElement: (element: Element) => void,
  ) {
    super(options);
  }

  read(source: string): Document {
    // Positions in the source must hold to its end.
    this.tokenizer.preprocessor.bufferWaterline = Infinity;
    this.tokenizer.write(source, true);
    return this.document;
  }

  /** Adds what well-formed markup begins at `start`, and returns where that ends. */
  takeWellFormed(source: string, start: number): number {
    if (source.startsWith("</", start) || !this.#isAtRest()) return start;
    const parent = this.openElements.current as Element;
    const fastParser = (this.#fastParser ??= new FastParser(source));
    for (const node of fastParser.read(start, parent.name, this.openElements.hasInButtonScope(TAG_ID.P))) {
      if (isText(node)) this.treeAdapter.insertText(parent, node.data);
      else {
        this.treeAdapter.appendChild(parent, node);
        this.onWholeElement(node as Element);
      }
    }
    return fastParser.position;
  }

  /** Whether nothing is waiting to be mended, so that new nodes go straight into the current element. */
  #isAtRest(): boolean {
    const { insertionMode: mode, openElements: stack } = this;
    if (this.framesetOk || this.skipNextNewLine || this.currentNotInHTML || stack.tmplCount > 0) return false;
    const { newest } = this.activeFormattingElements;
    if (newest && "element" in newest) return false;
    const isInTableFrame = TABLE_FRAME.has((stack.current as Element).name);
    return isInTableFrame
      ? TABLE_MODES.includes(mode)
      : mode === InsertionMode.IN_BODY || mode === InsertionMode.IN_CELL;
  }

  override _insertElement(token: Token.TagToken, namespace: html.NS): void {
    const isSelect = token.tagID === TAG_ID.SELECT && namespace === html.NS.HTML;
    super._insertElement(isSelect ? { ...token, tagID: OPEN_SELECT } : token, namespace);
  }

  override _startTagOutsideForeignContent(token: Token.TagToken): void {
    const { tagID } = token;
    if (tagID === TAG_ID.SELECT && this.#closeSelect()) return;
    if (tagID === TAG_ID.INPUT && !this.#isHiddenInputInTable(token)) this.#closeSelect();
    if ((tagID === TAG_ID.OPTION || tagID === TAG_ID.OPTGROUP || tagID === TAG_ID.HR) && this.#isInSelect()) {
      if (tagID === TAG_ID.HR && this.openElements.hasInButtonScope(TAG_ID.P)) this._closePElement();
      if (tagID === TAG_ID.OPTION) this.openElements.generateImpliedEndTagsWithExclusion(TAG_ID.OPTGROUP);
      else this.openElements.generateImpliedEndTags();
    }
    super._startTagOutsideForeignContent(token);
    // Leaves parse5's "in select" modes, which the standard no longer has.
    if (tagID === TAG_ID.SELECT && this.openElements.currentTagId === OPEN_SELECT) this._resetInsertionMode();
  }

  override _endTagOutsideForeignContent(token: Token.TagToken): void {
    if (token.tagID === TAG_ID.FORM && this.openElements.tmplCount === 0) this.#endForm(token);
    else if (token.tagID !== TAG_ID.SELECT || !this.#closeSelect()) super._endTagOutsideForeignContent(token);
  }

  #endForm(token: Token.TagToken): void {
    const { formElement: form, openElements: stack } = this;
    const wasOpen = form !== null && stack.contains(form);
    // With its own form closed already, parse5 would go on to end elements for the sake of another form.
    if (!wasOpen) this.formElement = null;
    super._endTagOutsideForeignContent(token);
    // Chromium also ends a form that was left open around this one.
    const outer = wasOpen && !stack.contains(form) ? stack.indexOfTopmost(TAG_ID.FORM) : -1;
    if (outer > 0 && !stack.hasSpecialElementAbove(outer)) stack.shortenToLength(outer);
  }

  #isInSelect(): boolean {
    const stack = this.openElements;
    const topmost = stack.items[stack.indexOfTopmost(OPEN_SELECT)] as Element | undefined;
    return topmost?.name === "select" && stack.hasInScope(OPEN_SELECT);
  }

  #closeSelect(): boolean {
    if (!this.#isInSelect()) return false;
    this.openElements.popUntilTagNamePopped(OPEN_SELECT);
    return true;
  }

  #isHiddenInputInTable({ attrs }: Token.TagToken): boolean {
    const isHidden = ({ name, value }: Token.Attribute): boolean => name === "type" && /^hidden$/i.test(value);
    return TABLE_MODES.includes(this.insertionMode) && attrs.some(isHidden);
  }
}

import type { Style } from "../../../style/properties.js";
import type { Changes } from "./activity.js";

/** What is copied out of the page. */
export interface Snapshot {
  /** Tells one document from the next, whatever their addresses. */
  documentId: number;
  /** Where the document came from, and where scripts have said that it is since. */
  loadedFrom: string;
  url: string;
  tree: Tree;
  states: ElementState[];
  changes: Changes;
  /** The key of the element that has the focus. */
  focused: number | undefined;
  /** If a script's modal dialog is open, its key and those of the boxes on top of it. */
  foreground: number[];
}

/** As it crosses to the driver, which has the tree already if that is absent. */
export type SentSnapshot = Omit<Snapshot, "tree"> & { tree?: Tree };

/** The nodes with their styles. It is the larger part by far, and typing seldom changes it. */
export interface Tree {
  /** Goes up with each copy of a document's tree. */
  number: number;
  root: ElementCopy | undefined;
  shapes: Shape[];
}

/** What many elements have in common. Sending it once halves the size of a page. */
export interface Shape {
  tag: string;
  attributeNames: string[];
  /** Absent inside what is not shown, where styles cost much and tell nothing. */
  style: Style | undefined;
  namespace: string;
  /** The key of the element whose shadow tree it is in. */
  host: number | undefined;
}

export type NodeCopy = string | { comment: string } | ElementCopy;

/** `shape` is a place in `shapes`. Then come the attributes' values, and then the children. */
export type ElementCopy = [key: number, shape: number, ...rest: NodeCopy[]];

/** What can change in an element while the tree stays as it is. */
export interface ElementState {
  key: number;
  isOpenPopover?: true;
  isModal?: true;
  /** For a drawer, a menu or a dialog that is laid out, but off the screen or transparent. */
  isClosed?: true;
  /** For a control or an editor that is laid out, but too small, too faint or too far away to be clicked. */
  isTiny?: true;
  /** For a frame whose whole document is an editor. */
  editorText?: string;
  control?: ControlState;
}

export interface ControlState {
  form: number | undefined;
  value: string;
  checked?: boolean;
  selected?: number[];
  files?: { filename: string; contentType: string }[];
  customProblem?: string;
}

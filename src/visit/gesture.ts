import type { Element } from "domhandler";
import type { Request } from "../http/request.js";

export interface Navigation {
  request: Request;
  follow?: boolean | undefined;
  /** The history entry to load into, counted from the current one. A new entry if absent. */
  offset?: number;
  /** A link's `download` attribute. */
  download?: string | undefined;
  /** What a form sent, for the report. */
  fields?: [string, string][];
  /** Set where it holds what only a framework's script would send. */
  standsInForScript?: boolean;
}

/** Something that a person does to an element. */
export interface Gesture {
  kind:
    | "click"
    | "enter"
    | "submit"
    | "hover"
    | "type"
    | "double-click"
    | "right-click"
    | "drag"
    | "scroll"
    | "scroll-to-end";
  element: Element;
  /** For messages: `The button "Save"`. */
  subject: string;
  /** Where it is dragged to. */
  destination?: { element: Element; subject: string };
  /** What is typed. */
  text?: string;
  /** Where it leads by markup alone, if it leaves the page. Absent where scripts run, as they decide. */
  navigation?: Navigation | undefined;
  /** In its place where a library is interpreted: does what the markup says, if the library has not taken the event. */
  defaultAction?: () => Navigation | undefined;
  follow?: boolean | undefined;
}

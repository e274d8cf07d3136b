// What differs between the versions of htmx. htmx2.ts and htmx4.ts each fill it in.
import type { Element } from "domhandler";
import type { Entry } from "../../form/entry-list.js";
import type { Options } from "./options.js";

interface ResponseRule {
  code: string;
  swap?: boolean;
  ignoreTitle?: boolean;
  select?: string;
  target?: string;
  swapOverride?: string;
}

/** The options of both versions that bear on requests and swaps. */
export const DEFAULTS = {
  indicatorClass: "htmx-indicator",
  // htmx 2
  defaultSwapStyle: "innerHTML",
  disableInheritance: false,
  methodsThatUseUrlParams: ["get", "delete"],
  getCacheBusterParam: false,
  ignoreTitle: false,
  allowNestedOobSwaps: true,
  includeIndicatorStyles: true,
  historyEnabled: true,
  historyCacheSize: 10,
  historyRestoreAsHxRequest: true,
  refreshOnHistoryMiss: false,
  responseHandling: [{ code: "204" }, { code: "[23]..", swap: true }] as ResponseRule[],
  // htmx 4
  defaultSwap: "innerHTML",
  implicitInheritance: false,
  noSwap: [204, 304] as (number | string)[],
  allowEmptySwapAfterOOB: false,
  includeIndicatorCSS: true,
  history: true as boolean | "reload",
  extensions: "",
  metaCharacter: ":",
};

export type Config = typeof DEFAULTS;

/** An element that sends requests. */
export interface Source {
  element: Element;
  /** Absent where it is a link's or a form's own. */
  method?: string | undefined;
  path?: string | undefined;
  isBoosted: boolean;
}

/** One request, and what is to be done with its answer. */
export interface Call {
  source: Source;
  submitter?: Element | undefined;
  target: Element;
  swap: string | undefined;
  select: string | undefined;
  selectOOB: string | undefined;
  push: string | undefined;
  replace: string | undefined;
  values?: Options;
  headers?: Options;
}

export interface Gathered {
  entries: Entry[];
  /** The controls that they came from. */
  controls: Set<Element>;
}

/** A value of an attribute, and the element that has it. */
export type Inherited = { owner: Element; value: string };

/** `Markup` is a parameter, since it has a dialect in turn. A switch that is absent is off. */
export interface Dialect<Markup> {
  // Reading the markup.
  /** From the `meta` tag's text. An option that the version lacks has the value that it behaves by. */
  readConfig(text: string): Config;
  /** The values that count, nearest first. */
  inheritance(markup: Markup, element: Element, name: string): Inherited[];
  /** Of `hx-vals` or `hx-headers`. */
  options(markup: Markup, element: Element, name: string): Options;
  /** The attribute that needs a script, with its value. */
  scripted(markup: Markup, element: Element): [string, string] | undefined;
  ignoreAttribute: string;
  includesElementForThis?: true;
  hasInheritSelector?: true;

  // What sends a request, and when.
  methods: string[];
  hasActionAttribute?: true;
  boosts(boost: string, element: Element, isOwnSite: boolean): boolean;
  triggerOptions(modifiers: string): Options;
  changedKnowsFirstValue?: true;
  changedAlwaysHoldsForBoxes?: true;
  statusThatStopsPolling?: number;

  // The request.
  address(markup: Markup, call: Call): { method: string; url: URL | undefined; path: string };
  values(markup: Markup, call: Call, method: string, isInQuery: boolean): Gathered;
  headers(markup: Markup, call: Call, prompted: string | undefined): Record<string, string>;
  isMultipart(markup: Markup, element: Element): boolean;
  encode(pairs: string[][]): string;
  contentType: string;
  /** Values replace those of the same name in the address, and are not added to them. */
  overridesQuery?: true;
  namesTypeOfEmptyBody?: true;
  canTurnValidationOff?: true;

  // The answer.
  /** What the status calls for. It may have `swap`, `target`, `select`, `push` and `replace`. */
  ruleFor(markup: Markup, status: number, element: Element): Options & { isSwapped: boolean };
  /** Headers win over the rule for the status, and `HX-Location` over the other headers that lead away. */
  headersWin?: true;
  locationWithOptions: RegExp;
  eventHeaders: { before: string[]; afterSwap: string[]; after: string[] };
  /** Where an answer's events are raised if their own element has gone. */
  eventFallbacks(markup: Markup, swapped: Element | undefined): (Element | undefined)[];
  /** Its history and its parts out of band are left alone too. */
  dropsUnswappedAnswer?: true;
  goesOnWithoutTarget?: true;

  // Swaps.
  shortStyles?: Record<string, string>;
  /** Besides those that all versions have. */
  ownStyles?: string[];
  swapsTextUnparsed?: true;
  selectsBeforeBlankTest?: true;
  deletesOnBlankAnswer?: true;
  hasStripAndTargetOptions?: true;
  /** Those of the body, or of the history's element. */
  swapsRootAttributes?: true;
  findsTitleAnywhere?: true;
  keepsTitleOnSwapNone?: true;
  selectsOobById?: true;
  /** Otherwise a template that is out of band stands for its content. */
  findsOobInTemplates?: true;
  skipsEmptyOob?: true;
  /** All targets are then found before anything changes. */
  swapsOobLast?: true;

  // History.
  pushHeaders: string[];
  /** The attribute in which "false" counts as absent. */
  ignoresFalseIn: "push" | "replace";
  historyHeaders(config: Config, url: URL): Record<string, string>;
  restoresErrorPages?: true;
}

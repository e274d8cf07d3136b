// Which clicks and submissions Turbo takes, and for which frame.
import type { Element } from "domhandler";
import { ancestor, closest, has } from "../../common/dom.js";
import type { Entry } from "../../form/entry-list.js";
import { entryList } from "../../form/entry-list.js";
import { formAttribute } from "../../form/submission.js";
import { leadsNowhere } from "../../page/script-markup.js";
import { isTurboOff, isVisitable, turboTakesLink } from "../../page/turbo-markup.js";
import type { ChangingPage, PageEvent } from "../library.js";

/** A click or a submission that Turbo has taken. */
export interface Route {
  /** A link with a method, or one that asks for a stream, is sent as a form. */
  isForm: boolean;
  method: string;
  url: URL;
  entries: Entry[];
  isMultipart: boolean;
  acceptsStreams: boolean;
  question: string | undefined;
  action: "advance" | "replace" | undefined;
  /** The frame that it leads to, and the one that it is in. */
  frame: Element | undefined;
  ownFrame: Element | undefined;
}

export function routeFor(page: ChangingPage, { type, target, submitter }: PageEvent): Route | undefined {
  if (type === "submit") return formRoute(page, target, submitter);
  const link = type === "click" ? closest(target, (each) => each.name === "a" && has(each, "href")) : undefined;
  return link && linkRoute(page, link);
}

export function actionOf(...elements: (Element | undefined)[]): Route["action"] {
  const action = firstOf("action", elements);
  return action === "advance" || action === "replace" ? action : undefined;
}

function linkRoute(page: ChangingPage, link: Element): Route | undefined {
  // The scripts of Rails UJS and Phoenix take a link with `data-method` first.
  const isForm = has(link, "data-turbo-method") || has(link, "data-turbo-stream");
  if (!turboTakesLink(page, link) || (!isForm && (leadsNowhere(link) || has(link, "data-method")))) return undefined;
  const url = page.resolve(link.attribs.href!)!;
  const entries = isForm ? [...url.searchParams] : [];
  if (isForm) url.search = "";
  const route = { ...sharedPart(page, link), isForm, url, entries, isMultipart: false };
  return {
    ...route,
    method: methodFrom(link.attribs["data-turbo-method"]),
    question: isForm ? route.question : undefined,
  };
}

function formRoute(page: ChangingPage, form: Element, submitter: Element | undefined): Route | undefined {
  const read = (name: string): string => formAttribute(name, form, submitter) ?? "";
  const url = read("action") ? page.resolve(read("action")) : new URL(page.url);
  const isForFrame =
    read("target") === "_blank" || page.all("iframe").some(({ attribs }) => attribs.name === read("target"));
  if (!url || !isVisitable(page, url) || isForFrame || read("method").toLowerCase() === "dialog") return undefined;
  if (isTurboOff(form) || (submitter && isTurboOff(submitter))) return undefined;
  const entries = entryList(page.forms, form);
  if (submitter?.attribs.name) entries.push([submitter.attribs.name, submitter.attribs.value ?? ""]);
  const isMultipart = /^(multipart\/form-data|text\/plain)$/i.test(read("enctype"));
  return {
    ...sharedPart(page, form, submitter),
    isForm: true,
    method: methodFrom(read("method")),
    url,
    entries,
    isMultipart,
  };
}

function sharedPart(
  page: ChangingPage,
  element: Element,
  submitter?: Element,
): Pick<Route, "acceptsStreams" | "question" | "action" | "frame" | "ownFrame"> {
  const around = ancestor(element, "turbo-frame");
  const ownFrame = around && !has(around, "disabled") ? around : undefined;
  const id = firstOf("frame", [submitter, element]) || ownFrame?.attribs.target;
  const named = id === "_parent" ? around && ancestor(around, "turbo-frame") : page.dom.ids.get(id ?? "");
  const wanted = named?.name === "turbo-frame" ? named : id === "_top" || id === "_parent" ? undefined : ownFrame;
  const frame = wanted && !has(wanted, "disabled") ? wanted : undefined;
  return {
    acceptsStreams: firstOf("stream", [submitter, element]) !== undefined,
    question: firstOf("confirm", [submitter, element]),
    action: actionOf(submitter, element, frame),
    frame,
    ownFrame,
  };
}

function firstOf(name: string, elements: (Element | undefined)[]): string | undefined {
  return elements.map((each) => each?.attribs[`data-turbo-${name}`]).find((value) => value !== undefined);
}

function methodFrom(text = ""): string {
  return /^(post|put|patch|delete)$/i.test(text) ? text.toUpperCase() : "GET";
}

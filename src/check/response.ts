import { isUtf8 } from "node:buffer";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { HIDDEN } from "../common/secrets.js";
import { collapseSpace, comparing, fold, foldCharacters } from "../common/text.js";
import { checkHeader, fromHeaderBytes } from "../http/headers.js";
import { headerOf } from "../http/request.js";
import type { Outcome, View } from "../visit/view.js";
import { assertNoErrorPage, noteStatusChecked } from "./absence.js";
import { amongParts, amongWholes, isAsExpected } from "./finding.js";
import { assertNotEmpty, caseFolder, mismatch } from "./verdict.js";

/** The last response's body. It is read as UTF-8 where it is that, and names no encoding. */
export function responseText({ outcome, page }: View): string {
  const { body } = outcome.response;
  const isPage = page.wasReadFrom(outcome.response);
  return isPage && (page.content.isEncodingDeclared || !isUtf8(body)) ? page.content.source : body.toString();
}

export function checkStatus({ outcome }: View, expected: boolean, status: number): void {
  if (!Number.isInteger(status) || status < 100 || status > 999) {
    throw new HtmlDriverError("usage", "A status must be a whole number of three digits, such as 200.");
  }
  if (expected) noteStatusChecked(outcome.response);
  const actual = outcome.response.status;
  if ((actual === status) !== expected)
    throw mismatch("The response status", expected, `be ${status}`, expected && `it is ${actual}`);
}

/** The last response's, or the opened email's, by their names in lower case. */
export function readableHeaders({ outcome: { response } }: View): Map<string, string> {
  if (response.emailHeaders) return new Map(Object.entries(response.emailHeaders));
  return new Map(Object.keys(response.headers).map((name) => [name, fromHeaderBytes(headerOf(response, name))]));
}

export function checkResponseHeader(view: View, expected: boolean, name: string, text: string): void {
  const headers = readableHeaders(view);
  checkHeader(name, "");
  const comparable = comparing(view.config);
  const isPresent = headers.has(name.toLowerCase());
  const actual = headers.get(name.toLowerCase()) ?? "";
  const isSecret = /cookie|authorization/i.test(name);
  const isFound = isPresent && comparable(actual).includes(comparable(text));
  if (isAsExpected(view, expected, { ...amongParts(text, [actual], isFound), isSecret })) return;
  const claim = isSecret ? "contain the text given" : `contain ${quote(text)}`;
  const but = isPresent
    ? `it is ${quote(isSecret ? actual.replace(/(^|, )([^\s=;,]+=)?[^;]*/g, `$1$2${HIDDEN}`) : actual)}`
    : "there is no such header";
  throw mismatch(
    `The response header ${quote(name)}`,
    expected,
    claim,
    but,
    isPresent ? {} : { Headers: [...headers.keys()] },
  );
}

export function checkBody(view: View, expected: boolean, text: string): void {
  const actual = responseText(view);
  assertNotEmpty(text, "text");
  if (!expected) assertNoErrorPage(view);
  const inCase = caseFolder(view.config);
  const comparable = (each: string): string => inCase(foldCharacters(each).replaceAll("\r\n", "\n"));
  if (isAsExpected(view, expected, amongParts(text, [actual], comparable(actual).includes(comparable(text))))) return;
  throw mismatch("The response", expected, `contain ${quote(text)}`, false, {
    Body: collapseSpace(actual),
  });
}

/** Returns the file, if it is expected. */
export function checkDownload(view: View, expected: boolean, filename: string): Outcome | undefined {
  const { outcome } = view;
  const files = (outcome.downloads ?? [outcome]).filter(({ download }) => download !== undefined);
  const namesOf = ({ download, savedAs }: Outcome): string[] => [download!, savedAs ?? download!];
  const file = files.findLast((each) => namesOf(each).map(fold).includes(fold(filename)));
  if (isAsExpected(view, expected, amongWholes(filename, files.flatMap(namesOf), file !== undefined))) return file;
  const names = files.map((each) => quote(namesOf(each)[1]!)).join(" and ");
  const but = names ? `the download${files.length > 1 ? "s are" : " is"} named ${names}` : "nothing was downloaded";
  throw mismatch(`A file named ${quote(filename)}`, expected, "be downloaded", but);
}

// The requests that a library makes, which are no navigations.
import { HtmlDriverError } from "../../common/errors.js";
import { quote } from "../../common/message.js";
import { localPart } from "../../common/url.js";
import { asText } from "../../form/encode.js";
import { fromHeaderBytes, isToken } from "../../http/headers.js";
import { redirectOf } from "../../http/redirects.js";
import { headerOf, isHtml, type Request, type Response } from "../../http/request.js";
import type { Answer, ScriptRequest } from "../../hypermedia/library.js";
import { decodeContent } from "../../page/decode.js";
import type { LoadedPage } from "../../visit/loaded-page.js";
import type { SessionState } from "../session-state.js";
import type { Hop } from "../../visit/view.js";

/** `elsewhere` is set where a redirect leads to another site, and was not followed. */
export interface Exchange {
  response: Response;
  trail: Hop[];
  elsewhere?: URL;
}

export async function sendForScript(state: SessionState, page: LoadedPage, sent: ScriptRequest): Promise<Exchange> {
  const { method, url, body, headers, entries = [] } = sent;
  const [bad] = Object.entries(headers).find(([name, value]) => !isToken(name) || /[^\t -\xff]/.test(value)) ?? [];
  if (bad !== undefined)
    throw new HtmlDriverError("bad-value", `The page asks for a header that no browser can send: ${quote(bad)}.`);
  const trail: Hop[] = [];
  const request: Request = { method, url, body, scriptHeaders: headers, initiator: page.initiator() };
  const next = (response: Response): Request | undefined => {
    const redirect = redirectOf(response);
    return redirect?.url.origin === url.origin ? redirect : undefined;
  };
  const response = await state.withDeadline((signal) =>
    state.send(request, { trail, signal, next, fields: asText(entries) }),
  );
  return { response, trail, elsewhere: redirectOf(response)?.url };
}

export function answerFrom({ response, trail }: Exchange): Answer {
  const { status, request, body } = response;
  const [{ method, url }] = trail as [Hop];
  const type = headerOf(response, "content-type");
  return {
    status,
    url: request.url,
    isRedirected: trail.length > 1,
    isHtml: isHtml(response),
    text: /charset=(?!"?utf-8)/i.test(type) ? decodeContent(body, type).source : body.toString(),
    subject: `The answer to ${method} ${localPart(url)} (${status})`,
    header: (name) => fromHeaderBytes(headerOf(response, name)) || undefined,
  };
}

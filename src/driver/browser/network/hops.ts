import type { Request } from "playwright-core";
import { HIDDEN, SECRET_NAME } from "../../../common/secrets.js";
import type { Hop } from "../../view.js";

const MULTIPART_FIELD = /; name="(.*?)"(?:; filename="(.*?)"\r\n|\r\n\r\n([^]*?)\r\n--)/g;

/** A request of the browser's as it is reported. */
export function hopOf(request: Request): Hop {
  const fields = fieldsIn(request.postData() ?? "", request.headers()["content-type"] ?? "");
  return {
    method: request.method(),
    url: new URL(request.url()),
    fields: fields.map(([name, value]) => [name, SECRET_NAME.test(name) ? HIDDEN : value]),
  };
}

function fieldsIn(body: string, contentType: string): [string, string][] {
  if (contentType.startsWith("application/x-www-form-urlencoded")) return [...new URLSearchParams(body)];
  if (!contentType.startsWith("multipart/form-data")) return [];
  return [...body.matchAll(MULTIPART_FIELD)].map(([, name = "", filename, value = ""]) => [name, filename ?? value]);
}

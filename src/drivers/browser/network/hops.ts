import type { Request } from "playwright-core";
import { fieldsIn } from "../../sent-fields.js";
import type { Hop } from "../../../visit/view.js";

/** A request of the browser's as it is reported. */
export function hopOf(request: Request): Hop {
  const fields = fieldsIn({
    bytes: request.postDataBuffer() ?? Buffer.alloc(0),
    contentType: request.headers()["content-type"] ?? "",
  });
  return { method: request.method(), url: new URL(request.url()), fields };
}

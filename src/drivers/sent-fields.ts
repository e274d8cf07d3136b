import type { Body } from "../common/body.js";
import { HIDDEN, SECRET_NAME } from "../common/secrets.js";

const MULTIPART_FIELD = /; name="(.*?)"(?:; filename="(.*?)"\r\n|\r\n\r\n([^]*?)\r\n--)/g;
const CREDENTIAL_KEY = /token|secret|api[-_]?key/i;

/** What a request's body holds, for a report: a form's fields, or each value of a JSON text by its path. */
export function fieldsIn({ bytes, contentType }: Body): [string, string][] {
  return readFields(bytes, contentType).map(([name, value]) => [name, SECRET_NAME.test(name) ? HIDDEN : value]);
}

function readFields(bytes: Buffer, contentType: string): [string, string][] {
  if (contentType.startsWith("application/x-www-form-urlencoded")) return [...new URLSearchParams(bytes.toString())];
  if (contentType.startsWith("multipart/form-data"))
    return [...bytes.toString().matchAll(MULTIPART_FIELD)].map(([, name = "", filename, value = ""]) => [
      name,
      filename ?? value,
    ]);
  try {
    return /\bjson\b/.test(contentType) ? valuesIn(JSON.parse(bytes.toString()), "") : [];
  } catch {
    return [];
  }
}

function valuesIn(value: unknown, path: string): [string, string][] {
  if (CREDENTIAL_KEY.test(path)) return [[path, HIDDEN]];
  if (typeof value !== "object" || value === null) return [[path, String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => valuesIn(inner, path ? `${path}.${key}` : key));
}

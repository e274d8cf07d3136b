import { groupBy } from "../../common/collections.js";
import { HtmlDriverError } from "../../common/errors.js";
import type { Locale } from "../../common/locale.js";
import { quote } from "../../common/message.js";
import { fold } from "../../common/text.js";
import { formatDate, isReal, PART_NAMES, type DateParts } from "../../form/dates.js";

/** A file to upload that is not on disk. */
export interface Upload {
  /** The name that the server gets, such as "notes.txt". */
  filename: string;
  /** The media type. Without one, it is guessed from the name. */
  contentType?: string;
  /** The file's bytes, or a text that is sent as UTF-8. */
  content: string | Uint8Array;
}

/** What a field can be given. A list is several values, and an object stands for nested names such as `user[email]`. */
export type FieldValue =
  string | number | boolean | Date | DateParts | Upload | FieldValue[] | { [name: string]: FieldValue };

/** Fields with their values: an object, or pairs in which a name may repeat. */
export type FieldValues = Record<string, FieldValue> | [name: string, value: FieldValue][];

/** @internal */
export type Item = string | Upload | { date: DateParts };

/** @internal */
export interface Row {
  name: string;
  items: Item[];
  isList: boolean;
}

/** Flattens nested values to the names that forms use, and makes a list of each name that repeats. @internal */
export function toRows(values: FieldValues, entity?: string): Row[] {
  return [...groupBy(flattenAll(values, entity), (row) => fold(row.name)).values()].map((rows) => ({
    name: rows[0]!.name,
    items: rows.flatMap((row) => row.items),
    isList: rows.length > 1 || rows[0]!.isList,
  }));
}

/** @internal */
export function flattenAll(values: FieldValues, entity?: string): Row[] {
  if (typeof values !== "object" || values === null) {
    throw new HtmlDriverError(
      "usage",
      'Fields and their values must be given as an object, such as { Email: "a@example.com" }.',
    );
  }
  const pairs = Array.isArray(values) ? values : Object.entries(values);
  return pairs.flatMap(([name, value]) => flatten(qualify(name, entity), value));
}

/** Under the entity "user", `address.city` is `user[address][city]`. @internal */
export function qualify(name: string, entity: string | undefined): string {
  return entity ? name.split(".").reduce(nest, entity) : name;
}

function nest(parent: string, name: string): string {
  return name.replace(/^[^[]+/, (first) => `[${first}]`).replace(/^/, () => parent);
}

function flatten(name: string, value: FieldValue): Row[] {
  const item = toItem(name, value);
  if (item !== undefined) return [{ name, items: [item], isList: false }];
  const items = Array.isArray(value) ? value.map((each) => toItem(name, each)) : undefined;
  if (items?.every((each) => each !== undefined)) return [{ name, items, isList: true }];
  return Object.entries(value).flatMap(([key, inner]) => flatten(nest(name, key), inner as FieldValue));
}

/** Nothing for a list or a nested object. */
function toItem(name: string, value: unknown): Item | undefined {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return String(value);
  const date = value instanceof Date ? localParts(value) : isDateParts(value) ? value : undefined;
  if (date && isReal(date)) return { date };
  if (!date && Array.isArray(value)) return undefined;
  if (!date && typeof value === "object" && value !== null) {
    if (isUpload(value)) return value;
    if ([Object.prototype, null].includes(Object.getPrototypeOf(value) as null)) return undefined;
  }
  const given = date
    ? "a date that is not on the calendar"
    : value && typeof value === "object"
      ? `a ${value.constructor.name}`
      : String(value);
  throw new HtmlDriverError("bad-value", `The value for ${quote(name)} is ${given}, which cannot be filled in.`);
}

function isUpload(value: object): value is Upload {
  const { filename, content } = value as Upload;
  return typeof filename === "string" && (typeof content === "string" || content instanceof Uint8Array);
}

function isDateParts(value: unknown): value is DateParts {
  if (typeof value !== "object" || value === null) return false;
  const isPart = ([key, part]: [string, unknown]): boolean =>
    PART_NAMES.some((name) => name === key) && Number.isInteger(part);
  return (
    (("year" in value && "month" in value) || ("hour" in value && "minute" in value)) &&
    Object.entries(value).every(isPart)
  );
}

function localParts(date: Date): DateParts {
  const [year, month, day] = [date.getFullYear(), date.getMonth() + 1, date.getDate()];
  return { year, month, day, hour: date.getHours(), minute: date.getMinutes(), second: date.getSeconds() };
}

/** An item as it is typed. A date at midnight is just a date, unless the field takes only a time. @internal */
export function textOf(item: Item, name: string, type = "text"): string {
  if (typeof item === "string") return item;
  if ("filename" in item) throw new HtmlDriverError("bad-value", `The field ${quote(name)} does not take a file.`);
  const { year, hour, minute, second } = item.date;
  const isJustDate = year !== undefined && !hour && !minute && !second && type !== "time";
  return formatDate(isJustDate ? { ...item.date, hour: undefined } : item.date);
}

/** What a word says of a checkbox, if anything. @internal */
export function toSwitch(item: Item | undefined, locale: Locale | undefined): boolean | undefined {
  const word = typeof item === "string" ? fold(item).toLowerCase() : "";
  if (["yes", "true", "on", "checked", ...(locale?.yes ?? [])].includes(word)) return true;
  return ["no", "false", "off", "unchecked", ...(locale?.no ?? [])].includes(word) ? false : undefined;
}

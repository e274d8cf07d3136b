import type { Element } from "domhandler";
import type { Locale } from "../common/locale.js";
import { fold } from "../common/text.js";
import { languageOf, monthNumber } from "./months.js";
import { toNumber } from "./numbers.js";

export const PART_NAMES = ["year", "month", "day", "hour", "minute", "second"] as const;
export type PartName = (typeof PART_NAMES)[number];

/** A date, a time of day, or both. January is month 1. */
export type DateParts = Partial<Record<"year" | "month" | "day" | "hour" | "minute" | "second", number>>;

const TIME = /(?:^|t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d))?(?: ?([ap])\.?m\.?)?$/;
/** Such as "à 14 h 30" or "um 14:30 Uhr". */
const LOCAL_TIME = /(?:^|,? (?:(?:à|às|um|a las?) )?)(\d\d?)(?::| ?h ?| uhr$)(\d\d)?(?: uhr| h)?$/;
const YEAR_LAST = /^(\d\d?)[/.-] ?(\d\d?)[/.-] ?(\d{4})$/;
const DATE_FORMATS = [
  /^(?<year>\d{4})-(?<month>\d\d?)(?:-(?<day>\d\d?))?$/,
  /^(?<year>\d{4})[/.](?<month>\d\d?)[/.](?<day>\d\d?)$/,
  /^(?:(?<day>\d\d?)(?:st|nd|rd|th|er|\.)? (?:de )?)?(?<month>[\p{L}\p{M}]+)\.?,? (?:de )?(?<year>\d{4})$/u,
  /^(?<month>[\p{L}\p{M}]+)\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/u,
];

/** Reads a date or time as people write it. Nothing if it is none, or not on the calendar. */
export function parseDate(written: string, language?: string): DateParts | undefined {
  const parts = parseAnyDate(written, language);
  return parts && isReal(parts) ? parts : undefined;
}

/** As `parseDate`, but also one that no calendar has, such as 30 February. */
export function parseAnyDate(written: string, language?: string): DateParts | undefined {
  const text = fold(written).toLowerCase();
  const time = TIME.exec(text);
  const dateText = text.slice(0, time?.index);
  const date = dateText ? readDate(dateText, language) : {};
  const parts = { ...date, ...(time && readTime(time)) };
  return date && Object.keys(parts).length && !Number.isNaN(parts.hour) ? parts : undefined;
}

/** A date that is written in the locale's way, in a form that reads alike everywhere. Any other text stays as it is. */
export function inCommonForm(written: string, locale: Locale | undefined): string {
  if (!locale) return written;
  const text = fold(written)
    .toLowerCase()
    .replace(/^(\d\d?)[/.-] ?(\d\d?)[/.-] ?(\d{4})\b/, "$3-$2-$1")
    .replace(/^(\d)\.?[º°] /, "$1 ")
    .replace(LOCAL_TIME, (_, hour: string, minute: string = "00") => ` ${hour}:${minute}`);
  const parts = parseDate(text, locale.code);
  return parts ? formatDate(parts) : written;
}

/** As `parseAnyDate`, for a step's text about a field: by the feature's locale, and by the language around the field. */
export function parseDateFor(field: Element, written: string, locale: Locale | undefined): DateParts | undefined {
  return parseAnyDate(inCommonForm(written, locale), languageOf(field));
}

/** As `parseDateFor`, for a date that is on the calendar. */
export function parseRealDateFor(field: Element, written: string, locale: Locale | undefined): DateParts | undefined {
  return parseDate(inCommonForm(written, locale), languageOf(field));
}

/** Numbers that are different dates in different countries, such as 03/04/2011. */
export function isAmbiguousDate(written: string): boolean {
  const [, first, second, year = ""] = /^(\d\d?)[/.-] ?(\d\d?)[/.-] ?(\d{2,4})\b/.exec(fold(written)) ?? [];
  return year.length === 2 || (Number(first) <= 12 && Number(second) <= 12 && Number(first) !== Number(second));
}

function readDate(text: string, language?: string): DateParts | undefined {
  const [first, second, lastly] = YEAR_LAST.exec(text)?.slice(1).map(Number) ?? [];
  if (first && second && !isAmbiguousDate(text))
    return { year: lastly, month: Math.min(first, second), day: Math.max(first, second) };
  const found = DATE_FORMATS.map((format) => format.exec(text)?.groups).find(Boolean);
  if (!found) return undefined;
  const { year, month = "", day } = found;
  const number = /^\d/.test(month) ? Number(month) : monthNumber(month, language) || undefined;
  if (number === undefined) return undefined;
  return { year: Number(year), month: number, ...(day && { day: Number(day) }) };
}

function readTime([, hours, minute, second, half]: RegExpExecArray): DateParts {
  let hour = Number(hours);
  if (half) hour = hour < 1 || hour > 12 ? NaN : (hour % 12) + (half === "p" ? 12 : 0);
  return { hour, minute: Number(minute), ...(second && { second: Number(second) }) };
}

export function isReal(parts: DateParts): boolean {
  const isValid = (type: string): boolean => !Number.isNaN(toNumber(type, formatFor(type, { day: 1, ...parts })));
  const given = [parts.year !== undefined && "date", parts.hour !== undefined && "time"].filter(
    (type) => type !== false,
  );
  return given.length > 0 && given.every(isValid);
}

/** The value that a native input of this type holds for these parts. Not valid where a part is lacking. */
export function formatFor(type: string, { year, month, day, hour, minute, second }: DateParts): string {
  const pad = (number: number | undefined, width = 2): string => String(number).padStart(width, "0");
  const yearMonth = `${pad(year, 4)}-${pad(month)}`;
  const date = `${yearMonth}-${pad(day)}`;
  const time = `${pad(hour)}:${pad(minute ?? 0)}${second ? `:${pad(second)}` : ""}`;
  if (type === "month") return yearMonth;
  if (type === "week") return weekOf(date);
  if (type === "time") return time;
  return type === "date" ? date : `${date}T${hour === undefined ? "00:00" : time}`;
}

/** The parts as a text that `parseDate` reads back. */
export function formatDate(parts: DateParts): string {
  const date = parts.year === undefined ? "" : formatFor(parts.day === undefined ? "month" : "date", parts);
  return `${date} ${parts.hour === undefined ? "" : formatFor("time", parts)}`.trim();
}

/** Day 0 was a Thursday, and a week belongs to the year of its Thursday. */
function weekOf(date: string): string {
  const week = Math.floor((toNumber("date", date) + 3) / 7);
  const year = String(new Date(week * 7 * 86_400_000).getUTCFullYear()).padStart(4, "0");
  return `${year}-W${String(week - toNumber("week", `${year}-W01`) + 1).padStart(2, "0")}`;
}

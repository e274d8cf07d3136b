import type { Element } from "domhandler";
import { keyword } from "../common/dom.js";
import { controlType } from "./controls.js";

const DAY = 86_400_000;
const LAST_INSTANT = 8.64e15;
// Chromium also takes a point with no digits after it, if an exponent follows.
const FLOAT = /^-?(\d+(\.\d+|\.(?=e))?|\.\d+)(e[+-]?\d+)?$/i;

/** For each type with a step: how its text is read, its default step, and what one step is in its numbers. */
const NUMERIC_TYPES: Record<string, { read: (text: string) => number; step: number; scale: number }> = {
  number: { read: readFloat, step: 1, scale: 1 },
  range: { read: readFloat, step: 1, scale: 1 },
  date: { read: (text) => readDate(text) / DAY, step: 1, scale: 1 },
  month: { read: readMonth, step: 1, scale: 1 },
  week: { read: readWeek, step: 1, scale: 1 },
  time: { read: readTime, step: 60, scale: 1000 },
  "datetime-local": { read: readDateTime, step: 60, scale: 1000 },
};

/** HTML's "convert a string to a number" for an input type. NaN where the text is not valid for it. */
export function toNumber(type: string, text = ""): number {
  return NUMERIC_TYPES[type]?.read(text) ?? NaN;
}

/** An input's bounds and steps. What it lacks is NaN, with which every comparison is false. */
export function limitsOf(input: Element): { min: number; max: number; step: number; base: number } {
  const type = controlType(input);
  const read = (attribute: string): number => toNumber(type, input.attribs[attribute]);
  const base = [read("min"), read("value")].find(Number.isFinite) ?? 0;
  const limits = { min: read("min"), max: read("max"), step: stepOf(input, type), base };
  if (type !== "range") return limits;
  const min = Number.isNaN(limits.min) ? 0 : limits.min;
  return { ...limits, min, max: Math.max(min, Number.isNaN(limits.max) ? 100 : limits.max) };
}

function stepOf(input: Element, type: string): number {
  const rules = NUMERIC_TYPES[type];
  if (!rules || keyword(input, "step") === "any") return NaN;
  const given = readFloat(input.attribs.step ?? "");
  const step = (given > 0 ? given : rules.step) * rules.scale;
  return rules.read === readFloat ? step : Math.max(1, Math.round(step));
}

/** Browsers count in decimals, where 0.1 + 0.2 is 0.3. */
export function decimal(number: number): number {
  return Number(number.toPrecision(14));
}

function readFloat(text: string): number {
  return FLOAT.test(text) && Number.isFinite(Number(text)) ? Number(text) : NaN;
}

function readDate(text: string): number {
  const [year = 0, month = 0, day = 0] = /^(\d{4,})-(\d\d)-(\d\d)$/.exec(text)?.slice(1).map(Number) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

function readMonth(text: string): number {
  const date = new Date(readDate(`${text}-01`));
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

/** Counts weeks from 1970's first. A week belongs to the year of its Thursday. */
function readWeek(text: string): number {
  const [, year = "", number = ""] = /^(\d{4,})-W(\d\d)$/.exec(text) ?? [];
  const week = Math.ceil(readDate(`${year}-01-01`) / (7 * DAY)) + Number(number) - 1;
  return new Date(week * 7 * DAY).getUTCFullYear() === Number(year) ? week : NaN;
}

function readTime(text: string): number {
  const [, hour, minute, second = "0"] = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d{1,3})?))?$/.exec(text) ?? [];
  return Math.round(((Number(hour) * 60 + Number(minute)) * 60 + Number(second)) * 1000);
}

function readDateTime(text: string): number {
  const [, date = "", time = ""] = /^(.*)[T ](.*)$/.exec(text) ?? [];
  const instant = readDate(date) + readTime(time);
  return instant <= LAST_INSTANT ? instant : NaN;
}

import { HtmlDriverError, messageOf } from "./errors.js";
import { quote } from "./message.js";

interface Pattern {
  regexp: RegExp;
  /** Set if it looks like what its writer did not mean. That it matches nothing then proves nothing. */
  doubt?: HtmlDriverError | undefined;
}

/** What other languages' patterns have, and JavaScript's would refuse obscurely or read as something else. */
const FOREIGN_SYNTAX: [sign: RegExp, advice: string][] = [
  [/\\A/, "Write ^ for the start."],
  [/\\[zZ]/, "Write $ for the end."],
  [/\[:\^?[a-z]+:\]/, "Write \\d, \\s, \\p{L} or a range such as [a-z]."],
  [/\(\?P[<=>]/, "Write a named group as (?<name>…), and refer to it as \\k<name>."],
  [/\(\?[>#|]|\(\?[a-z-]+\)/, "Leave it out, or write flags as /…/i."],
  [/[*+?]\+/, "Leave out the second sign."],
  [/\{,\d+\}/, "Write the 0, as in {0,3}."],
  [/&&\[|\[\^?\]\]/, "List the characters, with \\] for a bracket."],
  [/\\[pP](?!\{)|\\x\{/, "Write \\p{L} for a class, and \\u{e9} for a character."],
  [/\\[aeghijlmoqyCEFGHIJKLMNOQRTUVXY]|\\k(?!<)/, "Write the characters that it stands for."],
];
/** What can be in a pattern, and is never in a page's text. */
const NEVER_IN_TEXT: [sign: RegExp, cause: string][] = [
  [/\\[tr]| {2}/, "A page's text has single spaces in place of tabs and runs of white space."],
  [/\\b[^\0-\x7f]|[^\0-\x7f]\\b/, "\\b knows only ASCII letters. Write (?<!\\p{L}) or (?!\\p{L})."],
];
/** The flags of JavaScript, Perl, PHP and Ruby, each at most once. */
const FLAG_LIKE = /^(?!.*(.).*\1)[adegilmnosuvxyADJSUX]{1,4}$/;

/** Reads `Order #\d+`, `/order #\d+/i` or `(?i)order`. */
export function parsePattern(pattern: string | RegExp): Pattern {
  if (pattern instanceof RegExp) return { regexp: new RegExp(pattern.source, pattern.flags.replace("g", "")) };
  const [, delimited = pattern, written = ""] = /^\/(.+)\/([gimsu]*)$/s.exec(pattern) ?? [];
  const [, inline = "", source = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(delimited)!;
  assertNotForeign(pattern, source);
  // Without the u flag, \p{L} would silently mean the letters "p{L}".
  const flags = new Set(written + inline + (/\\[pPu]\{/.test(source) ? "u" : ""));
  flags.delete("g");
  try {
    return { regexp: new RegExp(source, [...flags].join("")), doubt: doubtAbout(pattern, source) };
  } catch (error) {
    throw refusal(pattern, `is not a valid regular expression: ${messageOf(error).split(": ").at(-1)}.`);
  }
}

function assertNotForeign(pattern: string, source: string): void {
  // An escaped sign is no syntax, and neither is a quantifier in a character class.
  const syntax = source.replace(/\\[^a-zA-Z]/g, "_").replace(/\[[^\]]*\]/g, (set) => set.replace(/[*+?({]/g, "_"));
  for (const [sign, advice] of FOREIGN_SYNTAX) {
    const found = sign.exec(syntax)?.[0];
    if (found) throw refusal(pattern, `has ${found}, which JavaScript's regular expressions lack. ${advice}`);
  }
}

function doubtAbout(pattern: string, source: string): HtmlDriverError | undefined {
  const [, slashFlags] = (source === pattern && /^\/.+\/(\w+)$/s.exec(pattern)) || [];
  const unknown = slashFlags && FLAG_LIKE.test(slashFlags) && slashFlags.replace(/[gimsu]/g, "");
  if (unknown) {
    return refusal(
      pattern,
      `has the flag ${unknown}, and only g, i, m, s and u work. If those are no flags, begin with \\/.`,
    );
  }
  if (/^([#~%@!]).+\1[imsux]*$|^%r\{/s.test(pattern)) {
    return refusal(pattern, "has delimiters other than slashes. Write /…/, or put a \\ before its first character.");
  }
  const cause = NEVER_IN_TEXT.find(([sign]) => sign.test(source.replaceAll("\\\\", "_")))?.[1];
  return cause ? refusal(pattern, `may never match. ${cause}`) : undefined;
}

function refusal(pattern: string, problem: string): HtmlDriverError {
  return new HtmlDriverError("usage", `${quote(pattern)} ${problem}`);
}

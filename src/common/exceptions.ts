// How the common languages begin the line that has an exception's message.
const EXCEPTION = new RegExp(
  [
    String.raw`(^|\s)([\w$]+(\.|::|\\))*(\w*(Error|Exception)|DoesNotExist|NoReverseMatch)( \[\w+\])?(: | \()`,
    String.raw`^([A-Z]\w*::)+[A-Z]\w* \(.+\):$`,
    String.raw`\*\* \([\w.]+\) |\bpanic(ked at|:| serving) |\b(Fatal|Parse) error: `,
  ].join("|"),
);

/** In order. Python gives its exception's line after the indented frames of a traceback, under any name. */
export function exceptionsIn(lines: string[]): string[] {
  const endsTraceback = (at: number): boolean =>
    /^[\w.]+: /.test(lines[at]!) &&
    lines.slice(Math.max(0, at - 4), at).some((line) => /^ +File ".*", line \d/.test(line));
  const isRoutine = (line: string): boolean => /^(\s{2,}|Internal Server Error: )/.test(line) && !/\*\* \(/.test(line);
  return [...new Set(lines.filter((line, at) => endsTraceback(at) || (EXCEPTION.test(line) && !isRoutine(line))))];
}

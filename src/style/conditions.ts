import { nameOf, withoutSpace, type Component } from "./components.js";

/** "unknown" stays so under `not`, and counts as false in the end. "invalid" spoils all that it is a part of. */
export type Verdict = boolean | "unknown" | "invalid";

/** The `not`, `and` and `or` of `@media` and `@supports`. `test` judges brackets or a function that hold none of these. */
export function evaluateCondition(components: Component[], test: (term: Component) => Verdict): Verdict {
  const parts = withoutSpace(components);
  function judge(term: Component | undefined): Verdict {
    if (term?.kind !== "(" && term?.kind !== "function") return "invalid";
    const inner = term.kind === "(" ? evaluateCondition(term.children, test) : "invalid";
    return inner === "invalid" ? test(term) : inner;
  }
  if (nameOf(parts[0]) === "not") return parts.length === 2 ? negate(judge(parts[1])) : "invalid";

  const operator = parts.length > 1 ? nameOf(parts[1]) : "and";
  const isWellJoined =
    /^(and|or)$/.test(operator) && parts.every((part, at) => at % 2 === 0 || nameOf(part) === operator);
  if (!isWellJoined || parts.length % 2 === 0) return "invalid";
  const verdicts = parts.filter((_, at) => at % 2 === 0).map(judge);
  const deciding = operator === "or";
  return (["invalid", deciding, "unknown"] as const).find((verdict) => verdicts.includes(verdict)) ?? !deciding;
}

export function negate(verdict: Verdict): Verdict {
  return typeof verdict === "boolean" ? !verdict : verdict;
}

// Combinators. Their answers are kept, so that no selector takes longer than its parts times the page's elements.
import type { Element } from "domhandler";
import { cached } from "../common/collections.js";
import { isTag, parentElement, siblingElement } from "../common/dom.js";

/** What matching knows of one page, for as long as nothing on it changes. */
export interface MatchContext {
  isQuirks: boolean;
  /** Whether a pseudo-class that depends on the visitor holds, such as "checked". */
  isInState(state: string, element: Element): boolean;
  /** Whether the `style` or `link` that brought in this sheet is a child of the element. */
  holdsSheet(element: Element, sheet: object): boolean;
  memory: Map<object, Map<Element, boolean | number>>;
}

export type Matcher = (element: Element, context: MatchContext) => boolean;
type Step = (element: Element) => Element | undefined;

export const previousSibling: Step = (element) => siblingElement(element, "prev");
export const nextSibling: Step = (element) => siblingElement(element, "next");

/** Whether what stands before the combinator is there, seen from what stands after it. */
export function lookingBack(combinator: string, test: Matcher): Matcher {
  const step = combinator === " " || combinator === ">" ? parentElement : previousSibling;
  return combinator === ">" || combinator === "+" ? atNext(step, test) : atAny(step, test);
}

/** The same the other way round, for `:has()`. */
export function lookingAhead(combinator: string, test: Matcher): Matcher {
  if (combinator === "+") return atNext(nextSibling, test);
  if (combinator === "~") return atAny(nextSibling, test);
  const below: Matcher = remembered((element, context) =>
    element.children.some(
      (child) => isTag(child) && (test(child, context) || (combinator === " " && below(child, context))),
    ),
  );
  return below;
}

export function remembered(test: Matcher): Matcher {
  return (element, context) => cached(answersOf(test, context), element, () => test(element, context)) as boolean;
}

/** An element's place among the siblings that pass the test, counted from 1 in the step's opposite direction. */
export function positionAmong(step: Step, test: Matcher): (element: Element, context: MatchContext) => number {
  const key = {};
  return (element, context) => {
    const counts = answersOf(key, context) as Map<Element, number>;
    const uncounted: Element[] = [];
    let sibling: Element | undefined = element;
    for (; sibling && !counts.has(sibling); sibling = step(sibling)) uncounted.push(sibling);
    let count = sibling ? counts.get(sibling)! : 0;
    for (const each of uncounted.reverse()) counts.set(each, test(each, context) ? ++count : count);
    return count;
  };
}

function answersOf(key: object, { memory }: MatchContext): Map<Element, boolean | number> {
  return cached(memory, key, () => new Map<Element, boolean | number>());
}

function atNext(step: Step, test: Matcher): Matcher {
  return (element, context) => {
    const other = step(element);
    return other !== undefined && test(other, context);
  };
}

function atAny(step: Step, test: Matcher): Matcher {
  const key = {};
  return (element, context) => {
    // For each element passed: whether it, or one further on, passes the test.
    const answers = answersOf(key, context);
    const passed: Element[] = [];
    let answer: boolean | number | undefined;
    for (let other = step(element); other && answer === undefined; other = step(other)) {
      answer = answers.get(other);
      if (answer === undefined && test(other, context)) answer = true;
      passed.push(other);
    }
    for (const other of passed) answers.set(other, answer === true);
    return answer === true;
  };
}

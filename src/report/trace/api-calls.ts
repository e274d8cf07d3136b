// The API's methods are wrapped, and only in a run that is traced, so that none of them has to know of traces.
import { Assertions } from "../../api/assertions.js";
import { Form } from "../../api/form.js";
import { Scope } from "../../api/scope.js";
import { Session } from "../../api/session.js";
import { quote } from "../../common/message.js";
import type { DriverSlot } from "../../session/slot.js";
import type { Action, Recorder } from "./recorder.js";

type Method = (this: { slot: DriverSlot }, ...args: unknown[]) => unknown;

/** These only read, narrow or wait. */
const NO_ACTION =
  /^(constructor|within|row|nth|form|text|textMatching|attribute|values?|header|cookie|pageCalled|screenshot|settle|close)$/;
/** For these, the first argument is a value, which may be a secret, and the second says where it goes. */
const TARGET_SECOND = /^(type|answerNextDialog)$/;
const TWO_NAMES = /^(select|unselect|send|sendJson|drag|attach|resizeWindow)$/;

let recorder: Recorder | undefined;
let isWrapped = false;
let isInCall = false;

/** From now on, and until it is called with nothing. */
export function recordCalls(to: Recorder | undefined): void {
  recorder = to;
  if (isWrapped) return;
  isWrapped = true;
  for (const { prototype } of [Session, Scope, Assertions, Form]) {
    for (const [method, { value }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof value === "function" && !NO_ACTION.test(method))
        Object.defineProperty(prototype, method, { value: recorded(method, value as Method) });
    }
  }
}

function recorded(method: string, original: Method): Method {
  return function (...args) {
    const current = recorder;
    if (!current || isInCall) return original.apply(this, args);
    const { slot } = this;
    const isNegated = this instanceof Assertions && !(this instanceof Scope);
    const action = current.beginAction({ slot, method, args, isNegated });
    const end = (): void => current.endAction(action);
    const fail = (error: unknown): never => {
      current.failUnfinished();
      throw error;
    };
    isInCall = true;
    try {
      const result = original.apply(this, args);
      if (result instanceof Promise) return result.then((value: unknown) => (end(), value), fail);
      if (slot.state.queue.isEmpty) end();
      else slot.state.queue.add(current, () => Promise.resolve(end()));
      return result;
    } catch (error) {
      return fail(error);
    } finally {
      isInCall = false;
    }
  };
}

/** Such as `Fill "Name", "Email"`. It names what a call is about, and never a value that it enters. */
export function describeCall({ method, args, isNegated }: Action): string {
  const words = method.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace("java script", "JavaScript");
  const verb = words.replace(/^assert/, isNegated ? "check that there is no" : "check");
  const shown = TARGET_SECOND.test(method) ? args.slice(1, 2) : args.slice(0, TWO_NAMES.test(method) ? 2 : 1);
  const names = shown.flatMap((argument) =>
    method === "submit" ? namesIn(Object.values(argument ?? {})) : namesIn(argument),
  );
  return `${verb[0]!.toUpperCase()}${verb.slice(1)} ${names.map(String).map(quote).join(", ")}`.trim();
}

function namesIn(argument: unknown): unknown[] {
  if (Array.isArray(argument))
    return argument.map((each: unknown) => (Array.isArray(each) ? (each[0] as unknown) : each));
  if (typeof argument !== "object" || argument === null || argument instanceof RegExp)
    return argument === undefined ? [] : [argument];
  return "filename" in argument ? [argument.filename] : Object.keys(argument);
}

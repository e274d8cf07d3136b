// From what was recorded to what the viewer lists.
import { groupBy } from "../../common/collections.js";
import { quote } from "../../common/message.js";
import { emailAsPage } from "../../visit/email-pages.js";
import { LoadedPage } from "../../visit/loaded-page.js";
import type { DriverSlot } from "../../session/slot.js";
import { secretHider } from "../../visit/view.js";
import type { Email } from "../../mail/email.js";
import { describeRequests } from "../requests.js";
import { Pictures, type Picture } from "./pictures.js";
import { checkpointOf, type Action, type Checkpoint, type Recorder, type StepRecord } from "./recorder.js";

export interface Scenario {
  name: string;
  /** Such as "Joining · features/joining.feature:12". */
  origin: string;
  hasFailed: boolean;
  steps: { id: string; keyword: string; text: string; block: string }[];
  /** Why it failed, if that was not in a step. */
  message: string | undefined;
  sessionNames: Map<DriverSlot, string>;
}

/** A step, or an action inside one. */
export interface Entry {
  keyword?: string;
  text: string;
  block?: string;
  isInner?: boolean;
  status: "passed" | "failed" | "skipped";
  ms?: number;
  session?: string;
  message?: string;
  requests?: string;
  pictures: (Picture & { caption: string; isBrief?: boolean })[];
}

export interface Trace extends Pick<Scenario, "name" | "origin" | "hasFailed"> {
  entries: Entry[];
  pictures: Pictures;
  isCutOff: boolean;
}

const MOST_ENTRIES = 1000;
const MOST_EMAILS_IN_STEP = 5;

/** Leaves each page as it found it. */
export async function traceOf(recorder: Recorder, scenario: Scenario): Promise<Trace> {
  const { steps, slots } = recorder;
  const checkpoints = steps.flatMap(checkpointsIn);
  const restorers = [...new Set(checkpoints.map(({ page }) => page))].map((page) => page.checkpoint());
  try {
    // Each page may hold a password that an earlier or a later one shows.
    for (const checkpoint of checkpoints) {
      checkpoint.restore();
      secretHider(checkpoint.slot.driver, checkpoint.page);
    }
    const hiders = [...new Set([...slots].map(({ driver }) => secretHider(driver)))];
    const hide = (text: string): string => hiders.reduce((hidden, each) => each(hidden), text);
    const withMail = [...slots].find(({ state }) => state.config.catchMail);
    const emails = (await withMail?.state.mail.emails().catch(() => [])) ?? [];
    const builder = new EntryBuilder(scenario, hide, withMail && { slot: withMail, emails });
    const entries = await builder.entries(steps);
    return {
      name: hide(scenario.name),
      origin: hide(scenario.origin),
      hasFailed: scenario.hasFailed,
      entries,
      pictures: builder.pictures,
      isCutOff: recorder.isCutOff || builder.isCutOff || builder.pictures.isFull,
    };
  } finally {
    for (const restore of restorers) restore();
  }
}

function checkpointsIn({ actions, after }: StepRecord): Checkpoint[] {
  return [after, ...actions.flatMap((action) => [action.before, action.after])].filter((each) => each !== undefined);
}

/** Such as `Fill "Name", "Email"`. */
function describeCall({ verb, names }: Action["call"]): string {
  return `${verb} ${names.flatMap(namesIn).map(String).map(quote).join(", ")}`.trim();
}

/** Of a table's rows, or of an object, only the names. */
function namesIn(argument: unknown): unknown[] {
  if (Array.isArray(argument))
    return argument.map((each: unknown) => (Array.isArray(each) ? (each[0] as unknown) : each));
  if (typeof argument !== "object" || argument === null || argument instanceof RegExp)
    return argument === undefined ? [] : [argument];
  return "filename" in argument ? [argument.filename] : Object.keys(argument);
}

class EntryBuilder {
  readonly pictures: Pictures;
  isCutOff = false;

  constructor(
    private readonly scenario: Scenario,
    private readonly hide: (text: string) => string,
    private readonly mail: { slot: DriverSlot; emails: Email[] } | undefined,
  ) {
    this.pictures = new Pictures(hide);
  }

  /** The last are drawn first, so that a trace which is cut off has the failure. */
  async entries(records: StepRecord[]): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (const [at, record] of [...records.entries()].reverse()) {
      if ((this.isCutOff = entries.length > MOST_ENTRIES)) break;
      entries.unshift(...(await this.#entriesOf(record, records[at + 1]?.start ?? Infinity)));
    }
    const notRun = this.scenario.steps.filter(({ id }) => !records.some((record) => record.id === id));
    const rest = notRun
      .slice(0, MOST_ENTRIES)
      .map((step): Entry => ({ ...this.#wordsOf(step), status: "skipped", pictures: [] }));
    const { hasFailed, message } = this.scenario;
    if (!hasFailed || records.some(({ status }) => status !== undefined && status !== "PASSED"))
      return [...entries, ...rest];
    // A hook has failed, or the next step is not defined.
    const words = message === undefined && rest[0] ? rest.shift()! : { text: "A hook" };
    const pictures = entries.at(-1)?.pictures.filter(({ isBrief }) => !isBrief) ?? [];
    const cause = this.hide(message ?? "This step is not defined, or is defined twice.");
    return [...entries, { ...words, status: "failed", message: cause, pictures }, ...rest];
  }

  async #entriesOf(record: StepRecord, until: number): Promise<Entry[]> {
    const { id, start, status = "PASSED", message, requests, after } = record;
    const actions = record.actions.filter(({ end }) => end !== undefined);
    const step = this.scenario.steps.find((each) => each.id === id);
    const groups = [...groupBy(actions, (action) => action.builtIn ?? action).values()];
    const isBuiltIn = groups.length === 1 && groups[0]![0]!.builtIn !== undefined && !groups[0]![0]!.builtIn.label;
    const outer: Entry = {
      ...(await this.#contentOf(groups.at(-1) ?? [], after, groups.length === 1)),
      ...(step ? this.#wordsOf(step) : { text: "Outside the steps" }),
      status: status === "PASSED" ? "passed" : status === "SKIPPED" ? "skipped" : "failed",
      ms: (record.end ?? actions.at(-1)?.end ?? start) - start,
      message: message && this.hide(message),
      requests: describeRequests([...requests, ...actions.flatMap((action) => action.requests)], this.hide),
    };
    outer.pictures.push(...(await this.#emailsBetween(start, until)));
    const inner: Entry[] = [];
    for (const group of isBuiltIn ? [] : groups.reverse()) {
      const hasFailed = group.some((action) => action.hasFailed);
      inner.unshift({
        ...(await this.#contentOf(group, undefined, true)),
        text: this.hide(group[0]!.builtIn?.label ?? describeCall(group[0]!.call)),
        isInner: true,
        status: hasFailed ? "failed" : "passed",
        message: hasFailed && !inner.length ? outer.message : undefined,
        ms: group.at(-1)!.end! - group[0]!.start,
        requests: describeRequests(
          group.flatMap((action) => action.requests),
          this.hide,
        ),
      });
    }
    return [outer, ...inner];
  }

  #wordsOf({ keyword, text, block }: Scenario["steps"][number]): Pick<Entry, "keyword" | "text" | "block"> {
    return { keyword, text: this.hide(text), block: this.hide(block) };
  }

  async #contentOf(
    actions: Action[],
    end: Checkpoint | undefined,
    showsBefore: boolean,
  ): Promise<Pick<Entry, "session" | "pictures">> {
    const last = actions.at(-1);
    const checkpoint = end ?? last?.after;
    const after = checkpoint && (await this.pictures.draw(checkpoint, actions));
    const isStillInView = after?.hasMarks && (last!.call.keepsPage || last!.hasFailed);
    const before =
      showsBefore && last?.before && !isStillInView ? await this.pictures.draw(last.before, actions) : undefined;
    const { sessionNames } = this.scenario;
    return {
      session: sessionNames.size > 1 && checkpoint ? this.hide(sessionNames.get(checkpoint.slot) ?? "") : undefined,
      pictures: [
        ...(before?.hasMarks ? [{ ...before, caption: "Before", isBrief: true }] : []),
        ...(after ? [{ ...after, caption: before?.hasMarks ? "After" : "The page" }] : []),
      ],
    };
  }

  async #emailsBetween(start: number, end: number): Promise<Entry["pictures"]> {
    if (!this.mail) return [];
    const { slot, emails } = this.mail;
    const arrived = emails.filter(({ arrival, problem }) => !problem && arrival >= start && arrival < end);
    const pictures: Entry["pictures"] = [];
    for (const email of arrived.slice(0, MOST_EMAILS_IN_STEP)) {
      const page = new LoadedPage(emailAsPage(email, email.recipients[0]!), slot.state.config);
      const picture = await this.pictures.draw(checkpointOf(slot, page), []);
      const address = this.hide(`To ${email.recipients.join(", ")}: ${quote(email.subject)}`);
      if (picture) pictures.push({ ...picture, address, caption: "Email sent", isBrief: true });
    }
    return pictures;
  }
}

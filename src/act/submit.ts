import type { Element } from "domhandler";
import { groupBy } from "../common/collections.js";
import { ancestor } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { isDisabled } from "../form/controls.js";
import { asText } from "../form/encode.js";
import { encodeSubmission, formAttribute, methodOf, submissionOf, type Submission } from "../form/submission.js";
import { validationProblem } from "../form/validation.js";
import type { Area } from "../find/area.js";
import { missingToken } from "./csrf.js";
import { assertFormNeedsNoScript } from "./script-only.js";
import { FIELD } from "../find/fields.js";
import { describeForm } from "../find/forms.js";
import { indexOf } from "../find/search.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Gesture, Navigation } from "../visit/gesture.js";
import type { View } from "../visit/view.js";
import { holdsSecret } from "../page/passwords.js";

/** What comes before a submission, whoever makes it. */
export function prepareToSubmit({ page, view }: Area, form: Element, submitter: Element | undefined): void {
  if (view.config.validate && formAttribute("novalidate", form, submitter) === undefined) assertValid(page, form);
  for (const control of page.forms.controlsOf(form)) {
    const value = page.forms.value(control);
    if (holdsSecret(page, control, value)) view.secrets.add(value);
  }
}

/** Nothing for a form that only closes its dialog, nor where scripts have a say. */
export function submitForm(area: Area, form: Element, submitter: Element | undefined): Navigation | undefined {
  const { page, view } = area;
  prepareToSubmit(area, form, submitter);
  if (page.capabilities.scripts === "real") return undefined;
  assertFormNeedsNoScript(page, form, submitter);
  if (methodOf(form, submitter) === "DIALOG") {
    const dialog = ancestor(form, "dialog");
    if (dialog) page.setOpen(dialog, false);
    return undefined;
  }
  return navigationFor(view, submissionOf(page, form, submitter));
}

/** Submits as Enter does: with the form's first submit button, if it has one. */
export function submitByDefault(area: Area, form: Element): Gesture {
  const { page } = area;
  const button = page.forms.defaultButton(form);
  const subject = `The form ${describeForm(page, form)}`;
  if (page.isInert(button ?? form))
    throw new HtmlDriverError("disabled", `${subject} cannot be submitted, as it is inert or behind a dialog.`);
  if (button && isDisabled(button))
    throw new HtmlDriverError("disabled", `${subject} cannot be submitted, as its first button is disabled.`);
  if (page.capabilities.scripts === "interpreted") prepareToSubmit(area, form, button);
  return withDefaultAction(page, { kind: "submit", element: button ?? form, subject }, () =>
    submitForm(area, form, button),
  );
}

/** `action` does what the markup says. Where a library is interpreted it waits, as the library has the first say. */
export function withDefaultAction(page: LoadedPage, gesture: Gesture, action: () => Navigation | undefined): Gesture {
  return page.capabilities.scripts === "interpreted"
    ? { ...gesture, defaultAction: action }
    : { ...gesture, navigation: action() };
}

function assertValid(page: LoadedPage, form: Element): void {
  const names = groupBy(indexOf(page, FIELD).names, ({ item }) => item);
  const lines = page.forms.controlsOf(form).flatMap((control) => {
    const problem = validationProblem(page.forms, control);
    const name = names.get(control)?.[0]?.text;
    return problem ? [`${name ? quote(name) : "A field"} ${problem}.`] : [];
  });
  if (!lines.length) return;
  const summary = `A browser would refuse to submit the form ${describeForm(page, form)}.`;
  throw new HtmlDriverError("invalid", summary, { Problems: { lines: [...new Set(lines)] } });
}

/** The request for a submission from the current page, with a CSRF token if it needs one. */
export function navigationFor(view: View, submission: Submission, ownToken?: string): Navigation {
  const page = view.lastPage;
  const { method, action, entries } = submission;
  const isUnsafe = method !== "GET" && method !== "HEAD";
  const token = page && isUnsafe && action.origin === page.url.origin && missingToken(view, page, entries, ownToken);
  const plain = encodeSubmission(submission);
  const sent = token
    ? {
        ...encodeSubmission({ ...submission, entries: [...entries, token.field] }),
        bodyElsewhere: plain.body,
        tokenHeader: token.header,
      }
    : plain;
  return {
    request: { ...sent, initiator: page?.initiator(), revalidates: isUnsafe },
    fields: isUnsafe ? asText(entries) : [],
    standsInForScript: Boolean(token),
  };
}

import type { Element } from "domhandler";
import type { Dom } from "../common/dom.js";
import { HtmlDriverError } from "../common/errors.js";
import type { LoadedPage } from "../visit/loaded-page.js";
import type { Area } from "./area.js";
import { chooseForm, describeForm, findForms, type FormQuery } from "./forms.js";
import type { Test } from "./search.js";

/** A form, with the area that names it in messages and a test for its own controls. */
export interface ChosenForm {
  form: Element;
  area: Area;
  isOwn: Test;
}

/** The forms that fit a query, until the first use settles which is meant. */
export class FormChoice {
  #area?: Area;
  #dom?: Dom;
  #candidates: Element[] = [];
  #chosen: Element | undefined;

  constructor(
    readonly currentPage: () => LoadedPage,
    readonly locate: () => Area,
    readonly query: FormQuery,
  ) {}

  /** Fails if no form fits, or if its page has been left. A page that has changed is searched anew. */
  find(): Area {
    const earlier = this.#area;
    const page = this.currentPage();
    if (earlier?.page === page && this.#dom === page.dom) return earlier;
    const isHandedOver =
      page.capabilities.isFromBrowser &&
      !earlier?.page.capabilities.isFromBrowser &&
      page.response.body === earlier?.page.response.body;
    if (earlier && !isHandedOver && !page.continues(earlier.page)) throw pageWasLeft();
    const area = this.locate();
    const counterpart = (form: Element, { page: then }: Area): Element | undefined =>
      isHandedOver ? page.forms.forms[then.forms.forms.indexOf(form)] : page.counterpartOf(form, then);
    const chosen = earlier && this.#chosen && counterpart(this.#chosen, earlier);
    this.#dom = page.dom;
    this.#candidates = chosen ? [chosen] : findForms(area, this.query);
    this.#chosen = chosen;
    return (this.#area = area);
  }

  /** `fields` are those about to be filled in. An action that fails settles nothing. */
  use<T>(fields: string[], action: (chosen: ChosenForm) => T): T {
    const area = this.find();
    const { page, where } = area;
    const form = this.#chosen ?? chooseForm(area, this.query, this.#candidates, fields);
    const result = action({
      form,
      area: { ...area, where: ` in the form ${describeForm(page, form)}${where}` },
      isOwn: (control) => page.forms.ownerOf(control) === form,
    });
    this.#chosen = form;
    return result;
  }
}

function pageWasLeft(): HtmlDriverError {
  return new HtmlDriverError("usage", "This form is from a page that has been left. Find it again.");
}

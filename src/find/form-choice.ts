import type { Element } from "domhandler";
import { HtmlDriverError } from "../common/errors.js";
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
  #candidates: Element[] = [];
  #chosen: Element | undefined;

  constructor(
    readonly locate: () => Area,
    readonly query: FormQuery,
  ) {}

  /** Fails if no form fits, or if its page has been left. */
  find(): Area {
    if (this.#area) {
      if (this.#area.view.page === this.#area.page) return this.#area;
      throw new HtmlDriverError("usage", "This form is from a page that has been left. Find it again.");
    }
    const area = this.locate();
    this.#candidates = findForms(area, this.query);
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

import type { Element } from "domhandler";
import { HtmlDriverError } from "../common/errors.js";
import { asText } from "../form/encode.js";
import { entryList } from "../form/entry-list.js";
import { activate } from "../act/activate.js";
import type { Area } from "../find/area.js";
import { explained } from "../driver/explain.js";
import { setChecked } from "../act/fill/actions.js";
import { fillRows } from "../act/fill/rows.js";
import { qualify, toRows, type FieldValues } from "../act/fill/values.js";
import { BUTTON } from "../find/clickables.js";
import { chooseForm, describeForm, findForms, type FormQuery } from "../find/forms.js";
import { find } from "../find/pick.js";
import { submitByDefault } from "../act/submit.js";

export interface FormOptions {
  /** Only forms with this method, `_method` included. */
  method?: string;
  /** Only forms that match this selector, or are inside something that does. */
  finder?: string;
  /** With "user", the field `email` means `user[email]`. */
  entity?: string;
  /** Which of the forms that fit to take. */
  position?: "first" | "last";
}

/** A form on the current page. Where several fit, the first fields filled in settle which. */
export class Form {
  readonly #area: Area;
  readonly #query: FormQuery & FormOptions;
  readonly #candidates: Element[];
  #chosen?: Element;

  /** @internal */
  constructor(area: Area, identifier: string | undefined, options: FormOptions) {
    if (![undefined, "first", "last"].includes(options.position)) {
      throw new HtmlDriverError("usage", 'A form\'s position must be "first" or "last".');
    }
    this.#area = area;
    this.#query = { ...options, identifier };
    this.#candidates = findForms(area, this.#query);
  }

  /** Fills in these fields and leaves the others alone. If one cannot be filled in, none is. */
  fill(values: FieldValues): this {
    const rows = explained(this.#area.visitor, () => toRows(values, this.#query.entity));
    this.#use(
      rows.map(({ name }) => name),
      (area, isOwn) => fillRows(area, rows, isOwn),
    );
    return this;
  }

  check(field: string): this {
    return this.#setChecked(field, true);
  }

  uncheck(field: string): this {
    return this.#setChecked(field, false);
  }

  /** The names and values that the form holds, in order. A file is there by its name. */
  values(): [name: string, value: string][] {
    return this.#use([], ({ page }, _, form) => asText(entryList(page.forms, form)));
  }

  /** Submits with the button of that name, or else as Enter does. */
  async submit(options: { button?: string; followRedirects?: boolean } = {}): Promise<void> {
    const { button, followRedirects: follow } = options;
    await this.#use([], async (area, isOwn, form) => {
      const wholeForm = { ...area, root: area.page.dom.document };
      const navigation =
        button === undefined
          ? submitByDefault(area, form)
          : activate(area, button, find(wholeForm, BUTTON, button, isOwn));
      if (navigation) await area.visitor.navigate({ ...navigation, follow });
    });
  }

  #setChecked(field: string, checked: boolean): this {
    const name = qualify(field, this.#query.entity);
    this.#use([name], (area, isOwn) => setChecked(area, name, checked, isOwn));
    return this;
  }

  #use<T>(fields: string[], action: (area: Area, isOwn: (control: Element) => boolean, form: Element) => T): T {
    const { page, visitor, where } = this.#area;
    return explained(visitor, () => {
      if (visitor.page !== page)
        throw new HtmlDriverError("usage", "This form is from a page that has been left. Find it again.");
      const form = this.#chosen ?? chooseForm(this.#area, this.#query, this.#candidates, fields);
      const area = { ...this.#area, where: ` in the form ${describeForm(page, form)}${where}` };
      const result = action(area, (control) => page.forms.ownerOf(control) === form, form);
      this.#chosen = form;
      return result;
    });
  }
}

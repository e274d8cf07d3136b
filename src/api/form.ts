import { click } from "../act/activate.js";
import { setChecked } from "../act/fill/actions.js";
import { fillRows } from "../act/fill/rows.js";
import { qualify, toRows, type FieldValues } from "../act/fill/values.js";
import { submitByDefault } from "../act/submit.js";
import { HtmlDriverError } from "../common/errors.js";
import type { Gesture } from "../visit/gesture.js";
import type { DriverSlot } from "../session/slot.js";
import { asText } from "../form/encode.js";
import { entryList } from "../form/entry-list.js";
import { widened, type Area } from "../find/area.js";
import { BUTTON } from "../find/clickables.js";
import { FormChoice, type ChosenForm } from "../find/form-choice.js";
import { find } from "../find/pick.js";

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
  /** @internal */
  readonly slot: DriverSlot;
  readonly #choice: FormChoice;
  readonly #entity: string | undefined;

  /** @internal */
  constructor(slot: DriverSlot, locate: () => Area, identifier: string | undefined, options: FormOptions) {
    if (![undefined, "first", "last"].includes(options.position)) {
      throw new HtmlDriverError("usage", 'A form\'s position must be "first" or "last".');
    }
    this.slot = slot;
    this.#choice = new FormChoice(() => slot.driver.page, locate, { ...options, identifier });
    this.#entity = options.entity;
    slot.start((driver) => driver.lookUp(() => this.#choice.find()));
  }

  /** Fills in these fields and leaves the others alone. If one cannot be filled in, none is. */
  fill(values: FieldValues): this {
    this.slot.start((driver) => {
      const all = toRows(values, this.#entity);
      const names = all.map(({ name }) => name);
      driver.editRows(all, (rows) => this.#choice.use(names, ({ area, isOwn }) => fillRows(area, rows, isOwn)));
    });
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
    return this.slot.read(() => this.#choice.use([], ({ area, form }) => asText(entryList(area.page.forms, form))));
  }

  /** Submits with the button of that name, or else as Enter does. */
  submit({ button, followRedirects: follow }: { button?: string; followRedirects?: boolean } = {}): Promise<void> {
    function gesture({ area, form, isOwn }: ChosenForm): Gesture {
      if (button === undefined) {
        area.view.noteFound([area.page.forms.defaultButton(form) ?? form]);
        return submitByDefault(area, form);
      }
      return click(area, button, find(widened(area), BUTTON, button, isOwn));
    }
    return this.slot.run((driver) => driver.perform(() => ({ ...this.#choice.use([], gesture), follow })));
  }

  #setChecked(field: string, checked: boolean): this {
    const name = qualify(field, this.#entity);
    const change = ({ area, isOwn }: ChosenForm): void => setChecked(area, name, checked, isOwn);
    this.slot.start((driver) => driver.edit(() => this.#choice.use([name], change)));
    return this;
  }
}

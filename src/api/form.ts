import { click } from "../act/activate.js";
import { setChecked } from "../act/fill/actions.js";
import { fillRows } from "../act/fill/rows.js";
import { qualify, toRows, type FieldValues } from "../act/fill/values.js";
import { submitByDefault } from "../act/submit.js";
import { HtmlDriverError } from "../common/errors.js";
import type { Gesture } from "../visit/gesture.js";
import { call, inPlace, type DriverSlot } from "../session/slot.js";
import { asText } from "../form/encode.js";
import { entryList } from "../form/entry-list.js";
import { widened, type Area } from "../find/area.js";
import { BUTTON } from "../find/clickables.js";
import { FormChoice, type ChosenForm } from "../find/form-choice.js";
import { find } from "../find/pick.js";

/** Narrows which of the page's forms `form()` takes. */
export interface FormOptions {
  /** Takes only forms with this HTTP method. A `_method` field counts. */
  method?: string;
  /** Takes only forms that match this CSS selector, or that are inside an element that does. */
  finder?: string;
  /** A prefix for the names of fields: with "user", the field `email` means `user[email]`. */
  entity?: string;
  /** Which of the forms that fit to take. */
  position?: "first" | "last";
}

/** A form on the current page. If several forms fit, the fields that you fill in first decide which one it is. */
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
    slot.start(undefined, (driver) => driver.lookUp(() => this.#choice.find()));
  }

  /**
   * Fills in these fields and leaves the others alone. If one cannot be filled in, none is.
   * @example await session.form().fill({ Email: "ann@example.com", Newsletter: true }).submit();
   */
  fill(values: FieldValues): this {
    const all = this.slot.now(() => toRows(values, this.#entity));
    const names = all.map(({ name }) => name);
    this.slot.start(inPlace("Fill", values), (driver) =>
      driver.editRows(all, (rows) => this.#choice.use(names, ({ area, isOwn }) => fillRows(area, rows, isOwn))),
    );
    return this;
  }

  /** Ticks one of the form's checkboxes. */
  check(field: string): this {
    return this.#setChecked(field, true);
  }

  /** Clears one of the form's checkboxes. */
  uncheck(field: string): this {
    return this.#setChecked(field, false);
  }

  /** The names and values that the form holds, in order. A file's value is its name. */
  values(): [name: string, value: string][] {
    return this.slot.read(() => this.#choice.use([], ({ area, form }) => asText(entryList(area.page.forms, form))));
  }

  /**
   * Submits the form with the button of that name, or else with its first button, as Enter does.
   * @example await session.form("#signup").submit({ button: "Save" });
   */
  submit({ button, followRedirects: follow }: { button?: string; followRedirects?: boolean } = {}): Promise<void> {
    function gesture({ area, form, isOwn }: ChosenForm): Gesture {
      if (button === undefined) {
        area.view.noteFound([area.page.forms.defaultButton(form) ?? form]);
        return submitByDefault(area, form);
      }
      return click(area, button, find(widened(area), BUTTON, button, isOwn));
    }
    const plan = (): Gesture => ({ ...this.#choice.use([], gesture), follow });
    return this.slot.run(call("Submit", button), (driver) => driver.perform(plan));
  }

  #setChecked(field: string, checked: boolean): this {
    const name = qualify(field, this.#entity);
    const change = ({ area, isOwn }: ChosenForm): void => setChecked(area, name, checked, isOwn);
    const traced = inPlace(checked ? "Check" : "Uncheck", field);
    this.slot.start(traced, (driver) => driver.edit(() => this.#choice.use([name], change)));
    return this;
  }
}

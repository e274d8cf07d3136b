import type { Keys } from "./keys.js";

/** A new file, or the position of one that the field holds already. */
export type FileCopy = { filename: string; contentType: string; base64: string } | number;

export interface NewState {
  value?: string | undefined;
  checked?: boolean | undefined;
  selected?: number[] | undefined;
  files?: FileCopy[] | undefined;
}

/** What has no input event of its own. Each does nothing, and returns nothing, for an element that has left the page. */
export interface Controls {
  /** Whether it took the focus. */
  focus(key: number, caret?: "all" | "end"): boolean | undefined;
  /** Sets a field as its picker would, with the events. */
  set(key: number, state: NewState): true | undefined;
  /** Tells the page that typing is done, which a browser does only once the field is left. */
  finishTyping(key: number): void;
  /** Lets the element's form be submitted with invalid fields, until `restoreValidation`. */
  skipValidation(key: number): void;
  restoreValidation(): void;
  /** For a form, or for its button. */
  submit(key: number): true | undefined;
  /** For a `details`, a `dialog` or a popover. */
  setOpen(key: number, open: boolean, isModal: boolean): void;
  readFiles(key: number): Promise<string[]>;
  /** Blots elements out, until the next call. */
  veil(elements: number[]): void;
}

export function makeControls(keys: Keys): Controls {
  const announced = new WeakMap<EventTarget, string>();
  let unvalidated: HTMLFormElement | undefined;
  let veils: Animation[] = [];

  // The page must not hear of one change twice.
  function dropRepeatedChange(event: Event): void {
    const field = event.composedPath()[0] as HTMLInputElement;
    if (!event.isTrusted) return;
    if (announced.get(field) === field.value && announced.has(field)) event.stopImmediatePropagation();
    announced.delete(field);
  }
  window.addEventListener("change", dropRepeatedChange, true);

  function formOf(element: HTMLElement | undefined): HTMLFormElement | undefined {
    const form = element instanceof HTMLFormElement ? element : (element as HTMLInputElement | undefined)?.form;
    return form ? keys.members(form) : undefined;
  }

  function fileList(input: HTMLInputElement, files: FileCopy[]): FileList {
    const transfer = new DataTransfer();
    for (const file of files) {
      if (typeof file === "number") {
        transfer.items.add(input.files![file]!);
        continue;
      }
      const bytes = Uint8Array.from(atob(file.base64), (char) => char.charCodeAt(0));
      transfer.items.add(new File([bytes], file.filename, { type: file.contentType }));
    }
    return transfer.files;
  }

  return {
    focus(key, caret) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      const root = element.getRootNode() as Document;
      const hadFocus = root.activeElement === element;
      element.focus();
      if (caret === "all" || (caret === "end" && !hadFocus)) {
        if (element.isContentEditable) getSelection()?.selectAllChildren(element);
        else (element as Partial<HTMLInputElement>).select?.();
        if (caret === "end") getSelection()?.modify("move", "forward", "documentboundary");
      }
      return root.activeElement === element;
    },
    set(key, { value, checked, selected, files }) {
      const field = keys.elementFor(key) as HTMLInputElement | undefined;
      if (!field) return undefined;
      if (checked !== undefined) {
        if (field.checked !== checked) field.click();
        return true;
      }
      if (field instanceof HTMLSelectElement && selected) {
        if ([...field.selectedOptions].map(({ index }) => index).join() === selected.join()) return true;
        for (const option of field.options) option.selected = selected.includes(option.index);
      } else if (files) field.files = fileList(field, files);
      // By the prototype's setter, as React takes a value that went through its own for no change.
      else Reflect.set(Object.getPrototypeOf(field) as object, "value", value, field);
      field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
      field.dispatchEvent(new Event("change", { bubbles: true }));
      return true;
    },
    finishTyping(key) {
      const field = keys.elementFor(key) as HTMLInputElement | undefined;
      if (!field || (field.getRootNode() as Document).activeElement !== field) return;
      announced.set(field, field.value);
      field.dispatchEvent(new Event("change", { bubbles: true }));
    },
    skipValidation(key) {
      const form = formOf(keys.elementFor(key));
      if (!form || form.noValidate || !form.matches(":invalid")) return;
      form.toggleAttribute("novalidate", true);
      unvalidated = form;
    },
    restoreValidation() {
      unvalidated?.removeAttribute("novalidate");
      unvalidated = undefined;
    },
    submit(key) {
      const element = keys.elementFor(key);
      const form = formOf(element);
      if (!element || !form) return undefined;
      if (element instanceof HTMLFormElement) form.requestSubmit();
      else element.click();
      return true;
    },
    setOpen(key, open, isModal) {
      const element = keys.elementFor(key);
      if (element?.popover) element.togglePopover(open);
      else if (element instanceof HTMLDialogElement && open && isModal) element.showModal();
      else element?.toggleAttribute("open", open);
    },
    async readFiles(key) {
      const files = [...((keys.elementFor(key) as HTMLInputElement | undefined)?.files ?? [])];
      const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
      return contents.map((bytes) =>
        btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("")),
      );
    },
    // By an animation, which changes no markup and which no Content-Security-Policy stops.
    veil(elements) {
      for (const veil of veils) veil.cancel();
      const black = { filter: "brightness(0)", backgroundColor: "black", color: "transparent" };
      veils = elements.flatMap((key) => keys.elementFor(key)?.animate([black, black], { fill: "forwards" }) ?? []);
    },
  };
}

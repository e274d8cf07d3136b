import type { Features } from "./features.js";
import type { Keys } from "./keys.js";

/** A new file, or the position of one that the field holds already. */
type FileCopy = { filename: string; contentType: string; base64: string } | number;

export interface NewState {
  value?: string | undefined;
  checked?: boolean | undefined;
  selected?: number[] | undefined;
  files?: FileCopy[] | undefined;
}

/** "unheard" is "taken" where no script can tell. */
export type FocusResult = "kept" | "taken" | "unheard" | "refused";

/** What has no input event of its own. Each does nothing, and returns nothing, for an element that has left the page. */
export interface Controls {
  focus(key: number): FocusResult | undefined;
  blur(): void;
  /** Sets a field as its picker would, with the events unless it `isSilent`. */
  set(key: number, state: NewState, isSilent?: boolean): true | undefined;
  /** Lets the element's form be submitted with invalid fields, until `restoreValidation`. */
  skipValidation(key: number): void;
  restoreValidation(): void;
  /** For a form, or for its button. Whether the page heard of it, or took the click for itself. */
  submit(key: number): boolean | undefined;
  /** For a `details`, a `dialog` or a popover. */
  setOpen(key: number, open: boolean, isModal: boolean): void;
  /** As from the desktop. Whether the page took them. */
  dropFiles(key: number, files: FileCopy[]): boolean | undefined;
  readFiles(key: number): Promise<string[]>;
  /** For each element, what styles write before and after it. */
  generatedTexts(elements: number[]): string[][];
  /** Covers elements in black, until the next call. */
  mask(elements: number[]): void;
}

export function makeControls(keys: Keys, features: Features): Controls {
  let unvalidated: HTMLFormElement | undefined;
  let masks: Animation[] = [];
  const GENERATED = ["::marker", "::before", "::after"];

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
    focus(key) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      const earlier = keys.focused();
      if (earlier === element) return "kept";
      const isHeard = features.hearsFocusMove(earlier, element);
      // The browser would scroll a closed drawer into view.
      element.focus({ preventScroll: true });
      if (element instanceof HTMLIFrameElement) element.contentDocument?.body.focus({ preventScroll: true });
      if (keys.focused() !== element) return "refused";
      return isHeard ? "taken" : "unheard";
    },
    blur: () => keys.focused()?.blur(),
    set(key, { value, checked, selected, files }, isSilent = false) {
      const field = keys.elementFor(key) as HTMLInputElement | undefined;
      if (!field) return undefined;
      if (checked !== undefined) {
        if (isSilent) field.checked = checked;
        else if (field.checked !== checked) field.click();
        return true;
      }
      if (field instanceof HTMLSelectElement && selected) {
        if ([...field.selectedOptions].map(({ index }) => index).join() === selected.join()) return true;
        for (const option of field.options) option.selected = selected.includes(option.index);
      } else if (files) field.files = fileList(field, files);
      else if (field.value === value) return true;
      // By the prototype's setter, as React takes a value that went through its own for no change.
      else Reflect.set(Object.getPrototypeOf(field) as object, "value", value, field);
      if (isSilent) return true;
      field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
      field.dispatchEvent(new Event("change", { bubbles: true }));
      return true;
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
      let isHeard = false;
      const hear = (): boolean => (isHeard = true);
      const root = form.getRootNode();
      root.addEventListener("submit", hear, true);
      if (element instanceof HTMLFormElement) form.requestSubmit();
      else if (!element.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, composed: true })))
        hear();
      root.removeEventListener("submit", hear, true);
      return isHeard;
    },
    setOpen(key, open, isModal) {
      const element = keys.elementFor(key);
      if (element?.popover) element.togglePopover(open);
      else if (element instanceof HTMLDialogElement && open && isModal) element.showModal();
      else element?.toggleAttribute("open", open);
    },
    dropFiles(key, files) {
      const element = keys.elementFor(key);
      if (!element) return undefined;
      const dataTransfer = new DataTransfer();
      for (const file of fileList(element as HTMLInputElement, files)) dataTransfer.items.add(file);
      const isTaken = (type: string): boolean =>
        !element.dispatchEvent(new DragEvent(type, { bubbles: true, cancelable: true, composed: true, dataTransfer }));
      isTaken("dragenter");
      return isTaken("dragover") && isTaken("drop");
    },
    async readFiles(key) {
      const files = [...((keys.elementFor(key) as HTMLInputElement | undefined)?.files ?? [])];
      const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
      return contents.map((bytes) =>
        btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("")),
      );
    },
    generatedTexts: (elements) =>
      elements.map((key) =>
        GENERATED.map((pseudoElement) => {
          const element = keys.elementFor(key);
          const strings = element && getComputedStyle(element, pseudoElement).content.match(/"(\\.|[^"\\])*"/g);
          return (strings ?? []).map((string) => string.slice(1, -1).replace(/\\(.)/g, "$1")).join("");
        }),
      ),
    // By an animation, which changes no markup and which no Content-Security-Policy stops.
    mask(elements) {
      for (const mask of masks) mask.cancel();
      const black = { filter: "brightness(0)", backgroundColor: "black", color: "transparent" };
      masks = elements.flatMap((key) =>
        [null, ...GENERATED].flatMap(
          (pseudoElement) => keys.elementFor(key)?.animate([black, black], { fill: "forwards", pseudoElement }) ?? [],
        ),
      );
    },
  };
}

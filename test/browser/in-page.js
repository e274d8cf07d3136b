// Evaluated in Chromium through the debugger, which works with the page's own JavaScript off.
/* global document, HTMLElement, Option */
globalThis.probe = {
  elements: () =>
    [...document.querySelectorAll("input, select, textarea, button")].filter(
      (each) => each instanceof HTMLElement && each.id,
    ),

  isShown(element) {
    const isVisible = (each) => {
      // An element with display: contents has no box of its own, but what it holds is shown.
      if (!each.matches("label, button") || each.style.display !== "contents")
        return each.checkVisibility({ visibilityProperty: true });
      const mark = each.appendChild(document.createElement("i"));
      return isVisible(mark) && !mark.remove();
    };
    return isVisible(element) || (/^(checkbox|radio|file)$/.test(element.type) && [...element.labels].some(isVisible));
  },

  isUsable(element) {
    return this.isShown(element) && !element.matches(":disabled");
  },

  controls() {
    return this.elements().map((element) => {
      const labels = [...(element.options ?? [])].map((option) => option.label || option.text);
      const isPlain = (label) => /^\w+$/.test(label) && labels.filter((other) => other.trim() === label).length === 1;
      return {
        id: element.id,
        type: element.type,
        isUsable: this.isUsable(element),
        options: element.options && labels.filter(isPlain),
      };
    });
  },

  validity() {
    const fields = this.elements().filter((element) => !/^(hidden|submit|image|reset|button)$/.test(element.type));
    const stateOf = (field) =>
      !this.isShown(field) ? "hidden" : field.willValidate && !field.validity.valid ? "invalid" : "valid";
    return Object.fromEntries(fields.map((field) => [field.id, stateOf(field)]));
  },

  /** Does what needs no real input, and names what does. */
  act(verb, id, value) {
    const element = document.getElementById(id);
    if (!this.isUsable(element) || (verb === "fill" && element.readOnly && element.type !== "color")) return "refused";
    if (verb === "attach") return "attach";
    if (verb === "press" || (verb.endsWith("check") && element.checked !== (verb === "check"))) element.click();
    if (verb === "select") {
      const chosen = [...element.options].find((option) => (option.label || option.text) === value);
      if (chosen.matches(":disabled")) return "refused";
      element.selectedIndex = chosen.index;
    }
    if (verb === "fill" && /^(date|month|week|time|datetime-local|color)$/.test(element.type)) element.value = value;
    else if (verb === "fill" || verb === "pressEnter") {
      element.focus();
      if (document.activeElement !== element) return "refused";
      if (verb === "pressEnter") return "enter";
      element.select();
      return "type";
    }
    return "done";
  },

  files(id, path) {
    const input = document.getElementById(id);
    return (input.paths = [...(input.multiple && input.files.length ? input.paths : []), path]);
  },

  /** What is in a field is not text, so a select is emptied first. */
  text() {
    for (const select of document.querySelectorAll("select"))
      if (select.options) select.replaceChildren(new Option(""));
    return document.body.innerText.replace(/\s+/g, " ").trim();
  },
};

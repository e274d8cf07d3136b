import type { Element } from "domhandler";
import { cached, groupBy } from "../common/collections.js";
import { ancestor, elementById, htmlTag, type Dom } from "../common/dom.js";
import { controlType, isSubmitButton, nameOf } from "./controls.js";

/** Which control belongs to which form. */
export class FormOwners {
  readonly forms: Element[];
  readonly controls: Element[];
  readonly #dom: Dom;
  readonly #radioGroups = new Map<Element | undefined, Map<string, Element[]>>();
  #controlsByOwner?: Map<Element | undefined, Element[]>;

  constructor(dom: Dom) {
    this.#dom = dom;
    this.forms = dom.byTag.get("form") ?? [];
    this.controls = dom.controls;
  }

  ownerOf(control: Element): Element | undefined {
    const id = control.attribs.form;
    if (id === undefined) return this.#dom.formPointers.get(control) ?? ancestor(control, "form");
    const named = elementById(this.#dom, id, control);
    return named && htmlTag(named) === "form" ? named : undefined;
  }

  controlsOf(form: Element | undefined): Element[] {
    this.#controlsByOwner ??= groupBy(this.controls, (control) => this.ownerOf(control));
    return this.#controlsByOwner.get(form) ?? [];
  }

  defaultButton(form: Element): Element | undefined {
    return this.controlsOf(form).find(isSubmitButton);
  }

  radioGroup(radio: Element): Element[] {
    if (!nameOf(radio)) return [radio];
    const owner = this.ownerOf(radio);
    const radios = (): Element[] => this.controlsOf(owner).filter((control) => controlType(control) === "radio");
    return cached(this.#radioGroups, owner, () => groupBy(radios(), nameOf)).get(nameOf(radio)) ?? [radio];
  }
}

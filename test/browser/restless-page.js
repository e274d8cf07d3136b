/* global document, window */

/**
 * Runs in the browser. Draws a list and a form from a model, and disturbs them: on timers, and just as they are worked.
 * Each effect that reaches the model is noted in `window.effects`.
 */
export function restlessPage({ items, masks, disturbances, period, chance, seed }) {
  let state = seed;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const model = { items, values: { Phone: "", Name: "" }, gift: false, size: "S" };
  const MASKS = {
    none: (text) => text,
    capitals: (text) => text.toUpperCase(),
    dashes: (text) => text.replaceAll("-", "").replace(/(.{3})(?=.)/g, "$1-"),
  };
  const root = document.body.appendChild(document.createElement("main"));
  const all = (selector) => [...root.querySelectorAll(selector)];
  Object.assign(window, { model, effects: [] });

  function draw({ keepsFocus }) {
    const focused = document.activeElement.id;
    const field = (name) => `<p><label>${name} <input id=${name} value="${model.values[name]}"></label>`;
    root.innerHTML = `<p id=gap></p><ul>${model.items.map((item) => `<li><b>${item}</b> <button type=button>Pick</button>`).join("")}</ul>
      <form>${field("Phone")}${field("Name")}<p><label><input type=checkbox id=gift ${model.gift ? "checked" : ""}> Gift</label>
      <p><label>Size <select id=size>${["S", "M", "L"].map((size) => `<option ${size === model.size ? "selected" : ""}>${size}`).join("")}</select></label>
      <p><button>Send</button></form>`;
    const again = keepsFocus && document.getElementById(focused);
    if (!again) return;
    again.focus();
    if (again.type === "text") again.setSelectionRange(99, 99);
  }

  const DISTURBANCES = {
    move: () => (document.getElementById("gap").style.height = `${Math.floor(random() * 4) * 25}px`),
    redraw: () => draw({ keepsFocus: true }),
    "redraw without focus": () => draw({ keepsFocus: false }),
    recycle() {
      model.items.push(model.items.shift());
      all("li b").forEach((name, at) => (name.textContent = model.items[at]));
    },
  };
  const disturb = () => DISTURBANCES[disturbances[Math.floor(random() * disturbances.length)]]();

  root.addEventListener("input", ({ target }) => {
    if (target.type === "text") model.values[target.id] = target.value = MASKS[masks[target.id]](target.value);
    else if (target.id === "size") window.effects.push(`size ${(model.size = target.value)}`);
    else window.effects.push(`gift ${(model.gift = target.checked)}`);
  });
  root.addEventListener("click", ({ target }) => {
    if (target.type === "button") window.effects.push(`pick ${target.previousElementSibling.textContent}`);
  });
  root.addEventListener("submit", (event) => {
    event.preventDefault();
    window.effects.push("send");
  });
  // A page cannot be drawn anew while a field is losing the focus.
  for (const type of ["mouseover", "mousedown", "focusin", "focusout", "keyup"]) {
    document.addEventListener(type, ({ isTrusted }) => {
      if (!isTrusted || random() >= chance) return;
      if (type.startsWith("focus")) setTimeout(disturb, random() * 20);
      else disturb();
    });
  }
  draw({ keepsFocus: false });
  if (period) setInterval(disturb, period);
}

// As Rails' and Phoenix's scripts do: sends data-method links as forms, and gives each form the meta tag's token.
const token = document.querySelector("meta[name=csrf-token]").content;

function addField(form, name, value) {
  if (!form.elements[name])
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
}

document.addEventListener("submit", ({ target }) => addField(target, "_csrf", token), true);
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-method]");
  if (!link) return;
  event.preventDefault();
  const form = Object.assign(document.createElement("form"), { method: "post", action: link.href });
  addField(form, "_method", link.dataset.method);
  document.body.appendChild(form).requestSubmit();
});

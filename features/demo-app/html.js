class Markup extends String {}

function escape(value) {
  if (value instanceof Markup) return value;
  if (Array.isArray(value)) return value.map(escape).join("");
  return String(value || "").replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function html(parts, ...values) {
  return new Markup(String.raw({ raw: parts }, ...values.map(escape)));
}

export function tokenField(request) {
  return html`<input type="hidden" name="_csrf" value="${request.csrfToken()}" />`;
}

export function field(label, name, value, type = "text") {
  return html`<p>
    <label>${label} <input type="${type}" name="${name}" value="${value}" /></label>
  </p>`;
}

export function layout(request, title, content) {
  const { notice } = request.session;
  delete request.session.notice;
  const menu = request.member
    ? html`<a href="/books">Reading list</a> <a href="/catalogue">Catalogue</a> <a href="/profile">Profile</a>
        <form action="/sign-out" method="post">${tokenField(request)}<button>Sign out</button></form>`
    : html`<a href="/sign-in">Sign in</a> <a href="/sign-up">Sign up</a>`;
  return String(
    html`<!doctype html>
      <title>${title}</title>
      <meta name="csrf-param" content="_csrf" />
      <meta name="csrf-token" content="${request.csrfToken()}" />
      <link rel="stylesheet" href="/club.css" />
      <script src="/links.js" defer></script>
      <nav>${menu}</nav>
      ${notice && html`<p role="status">${notice}</p>`}
      <h1>${title}</h1>
      ${content}`,
  );
}

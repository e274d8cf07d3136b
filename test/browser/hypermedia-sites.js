// Generators of small htmx and Turbo apps. Each gives routes, and the steps that may be tried on them.
import fs from "node:fs";

const SCRIPTS = {
  htmx2: "htmx2/dist/htmx.min.js",
  htmx4: "htmx.org/dist/htmx.min.js",
  turbo: "@hotwired/turbo/dist/turbo.es2017-esm.js",
};
const TEXTS = ["a b", "é&=+", "x", "50%"];

export function libraryRoute(library) {
  return { headers: { "content-type": "text/javascript" }, body: fs.readFileSync(`node_modules/${SCRIPTS[library]}`) };
}

export const page = (body, head = "") =>
  `<!doctype html><html><head><link rel=icon href=data:,><script type=module src=/library.js></script>${head}</head><body>${body}</body></html>`;

/** `random` is seeded, and gives a number from 0 to 1. */
function builder(library, random) {
  let count = 0;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const maybe = (chance, ...choices) => (random() < chance ? pick(...choices) : "");
  const routes = { "/library.js": libraryRoute(library) };
  const steps = [];
  const name = (word) => `${word}${++count}x`;
  function route(answer) {
    const path = `/${name("r")}`;
    routes[path] = answer;
    return path;
  }
  function field(attributes = "") {
    const [label, key] = [name("Field"), pick("a", "b", "c")];
    const start = `aria-label=${label} name=${key} ${attributes}`;
    const [html, value] = pick(
      [`<input ${start} value=old>`, pick(...TEXTS)],
      [`<textarea ${start}>one\ntwo</textarea>`, pick(...TEXTS)],
      [`<select ${start}><option>S<option>M</select>`, "M"],
      [`<select multiple ${start}><option selected>S<option>M</select>`, ["S", "M"]],
      [`<input type=checkbox ${start}>`, true],
      [`<input type=file ${start}>`, { filename: "a.txt", contentType: "text/plain", content: "hi" }],
    );
    steps.push(["fill", label, value]);
    return html + maybe(0.15, "<input type=hidden name=h value=1>", "<input name=d value=1 disabled>");
  }
  function clickable(write) {
    const label = name("Go");
    steps.push(["click", label]);
    return write(label);
  }
  return { pick, maybe, routes, steps, name, route, field, clickable };
}

export function htmxSite(library, random) {
  const { pick, maybe, routes, steps, name, route, field, clickable } = builder(library, random);
  const inherited = library === "htmx4" ? ":inherited" : "";
  const box = () => `#b${pick(1, 2, 3)}`;
  const style = () => pick("innerHTML", "outerHTML", "beforeend", "afterbegin", "beforebegin", "afterend");

  function answer(depth) {
    const extra = maybe(
      0.35,
      `<p id=o1 hx-swap-oob=true>${name("Oob")}</p>`,
      `<div hx-swap-oob="beforeend:#o2"><i>${name("Oob")}</i></div>`,
      `<hx-partial hx-target=#o2 hx-swap=afterbegin>${name("Part")}</hx-partial>`,
      `<title>${name("Title")}</title>`,
      "<p id=kept hx-preserve>Lost</p>",
    );
    const main = `<p>${name("Text")}</p><p class=pick>${name("Pick")}</p>${depth ? "" : maybe(0.4, sender(1))}`;
    const headers = maybe(
      0.4,
      { "hx-trigger": "saved" },
      { "hx-trigger": '{"saved":{"n":1}}' },
      { "hx-retarget": box() },
      { "hx-reswap": style() },
      { "hx-reselect": ".pick" },
      { "hx-push-url": "/" + "?" + name("q") },
      { "hx-redirect": "/?moved" },
      { "hx-location": "/?located" },
      { "hx-refresh": "true" },
    );
    const body = pick(main + extra, main + extra, main + extra, extra, page(main, "<title>Whole</title>"));
    const own = { status: pick(200, 200, 200, 200, 200, 201, 204, 404, 422, 500), headers: headers || {}, body };
    return maybe(0.15, true) ? { status: 303, headers: { location: route(own) } } : own;
  }

  function request(depth) {
    return [
      `hx-${pick("get", "get", "post", "post", "put", "patch", "delete")}="${route(answer(depth))}${maybe(0.2, "?a=0&z=1")}"`,
      maybe(0.6, `hx-target="${pick(box(), box(), "this", "closest section", "next .box", "previous .box")}"`),
      maybe(0.6, `hx-swap="${pick(style(), style(), "delete", "none", "textContent")}"`),
      maybe(0.2, `hx-vals='{"a":"v w","n":2}'`, `hx-vals='{"l":[1,2]}'`),
      maybe(0.2, 'hx-include="#shared"', 'hx-include="closest section"', 'hx-include="[name=s]"'),
      maybe(0.15, "hx-select=.pick"),
      maybe(0.15, `id=${name("e")}`),
      maybe(0.1, "hx-confirm=Sure?"),
      maybe(0.1, "hx-encoding=multipart/form-data"),
      maybe(0.1, "hx-push-url=true", "hx-replace-url=/?replaced"),
      library === "htmx2" && maybe(0.1, 'hx-params="not a"', "hx-params=b,a", "hx-prompt=Why?"),
    ]
      .filter(Boolean)
      .join(" ");
  }

  function sender(depth) {
    const button = (attributes = "") =>
      clickable((label) => `<button ${attributes} ${maybe(0.4, "name=do value=it")}>${label}</button>`);
    const kinds = [
      () => button(request(depth)),
      () => clickable((label) => `<a href=${pick("#", "/elsewhere")} ${request(depth)}>${label}</a>`),
      () => clickable((label) => `<div ${request(depth)}>${label}</div>`),
      () => `<form ${request(depth)}>${field()}${field()}${button()}</form>`,
      () => `<form>${field()}${button(request(depth))}</form>`,
      () => field(`${request(depth)} ${maybe(0.4, "hx-trigger='input changed delay:100ms'")}`),
      () => `<div hx-get=${route({ body: name("Loaded") })} hx-trigger=load>Wait</div>`,
      () => `<div hx-boost${inherited}=true>${clickable((label) => `<a href=/?boosted>${label}</a>`)}</div>`,
      () => `<form hx-boost=true method=${pick("get", "post")} action=/?form>${field()}${button()}</form>`,
    ];
    const around = maybe(
      0.3,
      `hx-target${inherited}=${box()}`,
      `hx-swap${inherited}=beforeend`,
      `hx-headers${inherited}='{"X-Token":"t"}'`,
      `hx-vals${inherited}='{"a":"outer","o":1}'`,
      `hx-target=${box()} hx-disinherit=*`,
    );
    return `<section ${around}>${pick(...kinds)()}</section>`;
  }

  const boxes = [1, 2, 3].map((n) => `<div class=box id=b${n}>Box ${n}</div>`);
  const listener = `<p hx-get=${route({ body: "Heard" })} hx-swap=beforeend hx-trigger="saved from:body">Listening</p>`;
  const body = `${boxes[0]}${Array.from({ length: 5 }, () => sender(0)).join("")}${boxes[1]}${boxes[2]}
    <p id=o1>One</p><div id=o2>Two</div><p id=kept hx-preserve>Kept</p>${listener}<i class=htmx-indicator>Busy</i>
    <form id=shared><input name=s value=1 aria-label=Shared><input name=a value=shared aria-label=Other></form><noscript>No scripts</noscript>`;
  routes["/"] = { body: page(body, "<title>Home</title>") };
  return { routes, steps };
}

export function turboSite(library, random) {
  const { pick, maybe, routes, steps, name, route, field, clickable } = builder(library, random);
  const HEAD = "<meta name=turbo-prefetch content=false><meta name=csrf-token content=t1>";
  const frameId = () => pick("f1", "f2");

  function stream() {
    const action = pick("append", "prepend", "replace", "update", "remove", "before", "after");
    const target = pick("target=list", "target=i1", "target=i2", "targets=.item", "target=nothing");
    return `<turbo-stream action=${action} ${target}><template><p ${maybe(0.4, "id=i2")}>${name("Streamed")}</p></template></turbo-stream>`;
  }

  function whole(depth) {
    const senders = (count) => (depth > 1 ? "" : Array.from({ length: count }, () => sender(depth)).join(""));
    const frame = (id) =>
      `<turbo-frame id=${id} ${maybe(0.15, "target=_top", "data-turbo-action=advance", `target=${frameId()}`)}><p>${name("Framed")}</p>${senders(depth ? pick(0, 1) : 1)}</turbo-frame>`;
    const loading = `<turbo-frame id=f3 src=${route({ body: `<turbo-frame id=${pick("f3", "f3", "other")}>${name("Loaded")}</turbo-frame>` })}>Wait</turbo-frame>`;
    const body = `<h1>${name("Page")}</h1>${senders(depth ? pick(0, 1) : 3)}${frame("f1")}${maybe(depth ? 0.7 : 1, frame("f2"))}${maybe(0.3, loading)}
      <div id=list><p id=i1 class=item>One</p><p id=i2 class=item>Two</p></div><p id=kept data-turbo-permanent>${name("Kept")}</p>
      <p data-turbo-temporary>Notice</p>${maybe(0.1, stream())}`;
    const extra = depth
      ? maybe(
          0.15,
          "<meta name=turbo-visit-control content=reload>",
          "<meta name=turbo-cache-control content=no-cache>",
        )
      : "";
    return page(body, `${HEAD}<title>${name("Title")}</title>${extra}`);
  }

  function answer(depth, isForm) {
    const kinds = [
      () => ({ status: pick(200, 200, 422, 404, 500), body: whole(depth + 1) }),
      () => ({ status: 303, headers: { location: route({ body: whole(depth + 1) }) } }),
      () => ({
        status: pick(200, 422),
        headers: { "content-type": "text/vnd.turbo-stream.html" },
        body: stream() + stream(),
      }),
      () => ({ status: 204 }),
    ];
    return route(pick(...kinds.slice(0, isForm ? 4 : 2))());
  }

  function sender(depth) {
    const options = () =>
      `${maybe(0.3, `data-turbo-frame=${frameId()}`, "data-turbo-frame=_top")} ${maybe(0.15, "data-turbo-action=replace", "data-turbo-action=advance")} ${maybe(0.15, "data-turbo-confirm=Sure?")}`;
    const link = (isForm, extra) =>
      clickable((label) => `<a href=${answer(depth, isForm)}${maybe(0.3, "?a=1")} ${options()} ${extra}>${label}</a> `);
    const kinds = [
      () => link(false, maybe(0.15, "data-turbo=false")),
      () => link(true, pick("data-turbo-method=delete", "data-turbo-method=post", "data-turbo-stream")),
      () =>
        `<form method=${pick("post", "post", "get")} action=${answer(depth, true)}${maybe(0.2, "?z=1")} ${options()} ${maybe(0.2, "enctype=multipart/form-data")}>
          ${clickable((label) => `<button ${maybe(0.5, "name=do value=it")}>${label}</button>`)}${maybe(0.8, true) && field()}</form>`,
    ];
    return pick(...kinds, kinds[2])();
  }

  routes["/"] = { body: whole(0) };
  return { routes, steps };
}

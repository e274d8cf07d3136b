// Pages on the frameworks' real builds, with the text that Chromium shows of them in a wide window and a narrow one.
import fs from "node:fs";
import { compile } from "tailwindcss";

const read = (path) => fs.readFileSync(`node_modules/${path}`, "utf8");
const site = (css, html) => ({
  "/": `<link rel=stylesheet href=/a.css>${html}`,
  "/a.css": { headers: { "content-type": "text/css" }, body: css },
});

const TAILWIND = `<nav class="hidden md:flex"><a>Wide</a><a>Menu</a></nav><p class="md:hidden">Burger</p><p class="flex" hidden>Gone</p>
  <input type=checkbox class=peer aria-label=More><p class="hidden peer-checked:block">Extra</p><p class="invisible max-sm:visible">Small</p>
  <div class=group>Account<a href=/to class="hidden group-hover:block">Settings</a></div><p class="sr-only">Spoken</p>
  <div class="has-[b]:hidden"><b>Bold</b></div><p class="print:hidden supports-[display:grid]:block hidden">Grid</p><p class="noscript:hidden">Script</p>`;
const classes = [...TAILWIND.matchAll(/class="?([^">]+)/g)].flatMap(([, names]) => names.split(" "));

export const FRAMEWORK_PAGES = {
  Bootstrap: {
    routes: site(
      read("bootstrap/dist/css/bootstrap.min.css"),
      `<a class="d-none d-md-block" href=/wide>Shop</a><a class=d-md-none href=/narrow>Shop</a>
      <nav class="navbar navbar-expand-lg"><button class=navbar-toggler>Burger</button><div class="collapse navbar-collapse">Menu</div></nav>
      <form><input required><div class=invalid-feedback>Please give your email</div></form>
      <form class=was-validated><input aria-label=Town required><div class=invalid-feedback>Which town?</div><div class=valid-feedback>Thanks</div></form>
      <div class=modal>Sure?</div><ul class=dropdown-menu><li>Item</ul><div class="offcanvas">Side</div><p class=visually-hidden>Spoken`,
    ),
    wide: "Shop Menu Which town? Spoken",
    narrow: "Shop Burger Which town? Spoken",
  },
  Tailwind: {
    routes: site((await compile(read("tailwindcss/index.css"))).build(classes), TAILWIND),
    wide: "Wide Menu Account Spoken Grid",
    narrow: "Burger Small Account Spoken Grid",
  },
  "GOV.UK Frontend": {
    routes: site(
      read("govuk-frontend/dist/govuk/govuk-frontend.min.css"),
      `<div class=govuk-tabs><h2 class=govuk-tabs__title>Contents</h2><div class="govuk-tabs__panel govuk-tabs__panel--hidden">Panel</div></div>
      <div class=govuk-frontend-supported><h2 class=govuk-tabs__title>Tabs</h2><div class="govuk-radios__conditional govuk-radios__conditional--hidden">Phone</div></div>
      <div class=govuk-cookie-banner hidden>Cookies</div><p class="govuk-!-display-none">Gone</p><p class="govuk-!-display-none-print">Screen</p>
      <p class=govuk-error-message><span class=govuk-visually-hidden>Error:</span>Enter a name</p>`,
    ),
    wide: "Contents Panel Screen Error: Enter a name",
    narrow: "Contents Panel Tabs Screen Error: Enter a name",
  },
};

/** Markup, and what the real Turbo sends for it: the method, the path with its query, and the fields. */
export const TURBO_LINKS = [
  ["<a href=/to data-turbo-method=delete>Go</a>", "DELETE /to "],
  ["<a href='/to?a=1&b=%C3%A9' data-turbo-method=patch>Go</a>", "PATCH /to a=1&b=%C3%A9"],
  ["<div data-turbo=false><a href=/to data-turbo-method=delete>Go</a></div>", "GET /to "],
  ["<div data-turbo=false><a href=/to data-turbo=true data-turbo-method=put>Go</a></div>", "PUT /to "],
  ["<a href=/to target=_blank data-turbo-method=delete>Go</a>", "GET /to "],
  ["<a href=/to download data-turbo-method=delete>Go</a>", "GET /to "],
  ["<a href=/to.pdf data-turbo-method=post>Go</a>", "GET /to.pdf "],
  ["<meta name=turbo-root content=/app><a href=/to data-turbo-method=delete>Go</a>", "GET /to "],
  ["<form action=/to><button href=/other data-turbo-method=delete>Go</button></form>", "GET /to "],
];

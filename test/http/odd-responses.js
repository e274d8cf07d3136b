// Raw responses, a character a byte. Each of READ ends in a page that says "Zoë".
import zlib from "node:zlib";

const BODY = "<p>Zo\xc3\xab";
const TYPE = "Content-Type: text/html; charset=utf-8";
const LENGTH = `Content-Length: ${BODY.length}`;
const CHUNKS = `7\r\n${BODY}\r\n0\r\n\r\n`;

const answer = (status, headers, body) => [`HTTP/1.1 ${status}`, ...headers, "", body].join("\r\n");
const page = (headers, body = BODY) => answer("200 OK", headers, body);
const redirect = (headers, body) => answer("302 Found", ["Location: /next", ...headers], body);

function packed(encoding, compress, after) {
  const body = compress(Buffer.from(BODY, "latin1")).toString("latin1") + after;
  return page([TYPE, `Content-Encoding: ${encoding}`, `Content-Length: ${body.length}`], body);
}

export const READ = {
  "bare LF": page([TYPE, LENGTH]).replaceAll("\r", ""),
  "bare LF in chunks": page([TYPE, "Transfer-Encoding: chunked"], CHUNKS).replaceAll("\r", ""),
  "folded headers": page(["Content-Type: text/html;\r\n\tcharset=utf-8", "Content-Length:\r\n 7"]),
  "a space before the colon": page([TYPE.replace(":", " :"), LENGTH.replace(":", " :")]),
  "a line that is no header": page(["Warning from PHP", "a b: c", TYPE, LENGTH]),
  "control characters in a header": page([TYPE, "X-Note: a\x01\x0b\x7fb", "X\x01Y: c", LENGTH]),
  "a control character in a chunked response": page([TYPE, "X-Note: a\x1bb", "Transfer-Encoding: chunked"], CHUNKS),
  "a control character in a redirect": answer("302 Found", ["Location: /ne\x01xt", "Content-Length: 0"], ""),
  "a repeated length": page([TYPE, LENGTH, LENGTH]),
  "a list of lengths": page([TYPE, "Content-Length: 7, 7"]),
  "a length that is no number": page([TYPE, "Content-Length: many", "Connection: close"]),
  "a length beside chunking": page([TYPE, "Content-Length: 2", "Transfer-Encoding: chunked"], CHUNKS),
  "bytes past the length": page([TYPE, LENGTH], `${BODY}<b>more`),
  "two types": page(["Content-Type: text/plain; charset=koi8-r", TYPE, LENGTH]),
  "two types, the first with the charset": page([TYPE, "Content-Type: text/html", LENGTH]),
  "a line break before the status": `\r\n${page([TYPE, LENGTH])}`,
  "an interim response": `HTTP/1.1 103 Early Hints\nLink : </a>\n\n${page([TYPE, LENGTH, LENGTH])}`,
  "bytes after gzip": packed("gzip", zlib.gzipSync, "<!-- 3 ms -->"),
  "bytes after deflate": packed("deflate", zlib.deflateSync, "\n"),
  "a redirect with bad gzip": redirect(["Content-Encoding: gzip", "Content-Length: 2"], "no"),
  "a redirect that is cut off": redirect(["Content-Length: 99", "Connection: close"], "no"),
  "a redirect with bad chunks": redirect(["Transfer-Encoding: chunked"], "no\r\n"),
  "a redirect that stalls": redirect(["Content-Length: 99"], "no"),
};

export const WITH_NUL = page([TYPE, "X-Note: a\0b", LENGTH]);

export const REFUSED = {
  "Content-Length": page([TYPE, LENGTH, "Content-Length: 6"]),
  Location: redirect(["Location: /other", "Content-Length: 0"], ""),
  "Content-Disposition": page([TYPE, LENGTH, "Content-Disposition: inline", "Content-Disposition: attachment"]),
};

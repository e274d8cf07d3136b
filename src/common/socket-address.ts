import type { LookupFunction, TcpNetConnectOpts } from "node:net";
import { bareHost } from "./url.js";

/** In Chromium's order. */
const LOOPBACK = [
  { address: "::1", family: 6 },
  { address: "127.0.0.1", family: 4 },
];

const findLoopback: LookupFunction = (_host, _options, done) => process.nextTick(done, null, LOOPBACK);

/** To a browser, `localhost` and every name under it is this machine, whatever the hosts file says. */
export function socketAddress(url: URL): TcpNetConnectOpts & { host: string } {
  const { hostname, port, protocol } = url;
  return {
    host: bareHost(url),
    port: Number(port || (protocol === "https:" ? 443 : 80)),
    noDelay: true,
    ...(/(^|\.)localhost\.?$/.test(hostname) && { lookup: findLoopback, autoSelectFamily: true }),
  };
}

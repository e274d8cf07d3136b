import type { LookupFunction, TcpNetConnectOpts } from "node:net";

/** In Chromium's order. */
const LOOPBACK = [
  { address: "::1", family: 6 },
  { address: "127.0.0.1", family: 4 },
];

const findLoopback: LookupFunction = (_host, _options, done) => process.nextTick(done, null, LOOPBACK);

/** To a browser, `localhost` and every name under it is this machine, whatever the hosts file says. */
export function socketAddress({ hostname, port, protocol }: URL): TcpNetConnectOpts & { host: string } {
  return {
    host: hostname.replace(/^\[|\]$/g, ""),
    port: Number(port || (protocol === "https:" ? 443 : 80)),
    noDelay: true,
    ...(/(^|\.)localhost\.?$/.test(hostname) && { lookup: findLoopback, autoSelectFamily: true }),
  };
}

import { existsSync, readFileSync } from "node:fs";
import net from "node:net";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import { cached } from "../common/collections.js";
import { HtmlDriverError } from "../common/errors.js";
import { quote } from "../common/message.js";
import { socketAddress } from "../common/socket-address.js";
import type { Config } from "../settings/settings.js";
import { credentialsOf } from "./credentials.js";
import { NodesRequest } from "./outgoing.js";

// Making one takes tens of milliseconds, as it holds all the usual authorities too.
const trustByPath = new Map<string, tls.SecureContext>();

/** Opens a connection on which to ask for a URL: to its host, to the proxy if `isProxied`, or else through the proxy. */
export async function openSocket(url: URL, config: Config, isProxied: boolean, signal?: AbortSignal): Promise<Duplex> {
  const proxy = config.proxy ? new URL(config.proxy) : undefined;
  if (url.protocol === "http:")
    return proxy && !isProxied ? tunnel(proxy, url, signal) : net.connect(socketAddress(proxy ?? url));
  const secureContext = config.ca ? cached(trustByPath, config.ca, () => trust(config.ca!)) : undefined;
  const socket = proxy && (await tunnel(proxy, url, signal));
  const address = socketAddress(url);
  const servername = net.isIP(address.host) ? undefined : url.hostname;
  return tls.connect({ ...address, servername, secureContext, socket }).setNoDelay();
}

function trust(path: string): tls.SecureContext {
  let certificates: string;
  try {
    certificates = readFileSync(path, "utf8");
  } catch {
    throw new HtmlDriverError("setting", `The setting "ca" names ${quote(path)}, but no such file can be read.`);
  }
  if (!certificates.includes("BEGIN CERTIFICATE")) {
    throw new HtmlDriverError("setting", `The setting "ca" names ${quote(path)}, which holds no PEM certificate.`);
  }
  return tls.createSecureContext({ ca: [...usualCertificates(), certificates] });
}

/** Naming any authority takes away those that Node would trust, with those of NODE_EXTRA_CA_CERTS. */
function usualCertificates(): readonly string[] {
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  if (getCACertificates) return getCACertificates();
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return [...tls.rootCertificates, ...(extra && existsSync(extra) ? [readFileSync(extra, "utf8")] : [])];
}

function tunnel(proxy: URL, target: URL, signal?: AbortSignal): Promise<Duplex> {
  const path = `${target.hostname}:${socketAddress(target).port}`;
  const credentials = credentialsOf(proxy);
  const headers = { Host: path, ...(credentials && { "Proxy-Authorization": credentials }) };
  return new Promise((resolve, reject) => {
    new NodesRequest({ ...socketAddress(proxy), method: "CONNECT", path, headers, agent: false, signal })
      .on("connect", ({ statusCode }, socket) => {
        if (statusCode === 200) return resolve(socket);
        socket.destroy();
        reject(new HtmlDriverError("network", `The proxy refused to connect to ${path}, with status ${statusCode}.`));
      })
      .on("error", reject)
      .end();
  });
}

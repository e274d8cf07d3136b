import { HtmlDriverError, messageOf } from "../common/errors.js";
import { misspeltSetting, type Config } from "../settings/settings.js";
import { isSafe, type Request } from "./request.js";

export function isReset(error: unknown): boolean {
  return /^(ECONNRESET|EPIPE)$/.test((error as NodeJS.ErrnoException).code ?? "");
}

/** Puts a failed request in plain words. The error itself is dropped, as it may print bodies and headers. */
export function explainFault(error: unknown, request: Request, config: Config): HtmlDriverError {
  const ours = [error, (error as Error).cause].find((each) => each instanceof HtmlDriverError);
  if (ours) return ours;
  // Where a host has several addresses, each has its error.
  const { code = "" } = (error instanceof AggregateError ? error.errors.at(-1) : error) as NodeJS.ErrnoException;
  const { origin, hostname } = request.url;
  if (process.versions.pnp && /^ERR_(MODULE_NOT_FOUND|REQUIRE_ESM)$/.test(code)) {
    const summary = "Yarn's Plug'n'Play cannot load the HTTP client on this version of Node.";
    return new HtmlDriverError("setting", `${summary} Put "nodeLinker: node-modules" in .yarnrc.yml.`);
  }
  if (code === "ECONNREFUSED") {
    const advice = config.proxy
      ? `the proxy's address, ${new URL(config.proxy).origin}.`
      : `${origin}. Is the app running?`;
    return new HtmlDriverError(
      "network",
      `Nothing is listening at ${advice}${misspeltSetting(config, "server", "app")}`,
    );
  }
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") {
    return new HtmlDriverError("network", `No computer named ${hostname} could be found.`);
  }
  if (isReset(error)) {
    const advice = isSafe(request) ? "" : ` The ${request.method} may have taken effect, so it was not sent again.`;
    return new HtmlDriverError("network", `The connection to ${origin} was reset before it answered.${advice}`);
  }
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|INVALID_CA/.test(code)) {
    const advice = `To trust a private one, name its file in the setting "ca".${misspeltSetting(config, "ca")}`;
    return new HtmlDriverError("certificate", `The certificate of ${origin} is not trusted. ${advice}`, {
      Cause: messageOf(error),
    });
  }
  const isGarbled = /^(HPE_|EPROTO|ERR_SSL)/.test(code);
  const summary = isGarbled
    ? `The answer from ${origin} is not valid ${request.url.protocol.slice(0, -1).toUpperCase()}.`
    : `The request to ${origin} failed.`;
  return new HtmlDriverError("network", summary, { Cause: messageOf(error).trim() || code });
}

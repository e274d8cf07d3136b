import type { ServerSettings } from "../settings/settings.js";

/** For each framework's command: how it may name a port already, and how it is given one. Phoenix reads `PORT`. */
const FRAMEWORKS: [command: RegExp, port: RegExp, option: string][] = [
  [/\brails (server|s)\b/, / (-p ?|--port[= ])\d+/, " -p {port}"],
  [/\b(manage\.py|django(-admin)?) runserver\b/, /(?<= |:)\d+(?= |$)/, "{port}"],
  [/\bartisan serve\b/, / --port[= ]\d+/, " --port={port}"],
  [/\bnext (dev|start)\b/, / (-p ?|--port[= ])\d+/, " --port {port}"],
  [/\bmix phx\.server\b/, /\bPORT=\d+ /, ""],
];

/** With a port for each worker, if the last part of the command is a framework's own. */
export function serverFor(command: string, url: string): ServerSettings {
  const last = command.split(/&&|;/).at(-1)!.trimEnd();
  const known = /[|<>&#'"]/.test(last) ? undefined : FRAMEWORKS.find(([pattern]) => pattern.test(last));
  if (!known) return { command, url };
  const [pattern, port, option] = known;
  let own = port.test(last) ? last.replace(port, option) : last;
  if (option && !own.includes("{port}")) own += ` ${option.trim()}`;
  // Rails refuses to start while another server's file is there.
  if (pattern.test("rails server") && !/ (-P|--pid)\b/.test(own)) own += " --pid tmp/pids/{port}.pid";
  return {
    command: command.slice(0, command.lastIndexOf(last)) + own,
    url: url.replace(/^(\w+:\/\/(?:[^/@]*@)?(?:\[.*?\]|[^:/]*))(:(\d+|\{port\}))?/, "$1:{port}"),
  };
}

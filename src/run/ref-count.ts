// The side of a helper process that its workers connect to. helper-process.ts is theirs.
import net from "node:net";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { HtmlDriverError, messageOf, type Reason } from "../common/errors.js";
import type { Details } from "../common/message.js";
import { signal } from "../common/processes.js";
import { RUNNER_POLL_MS } from "../common/timings.js";

export interface Sharing {
  /** The process whose end is the end of the run. */
  runner: number;
  address: string;
  /** How many will connect. */
  holders: number;
}

/** An `HtmlDriverError` on its way between processes. */
export type Failure = [reason: Reason, summary: string, details: Details];
export type Question = { id: number; method: string; args: unknown[] };
export type Answer = { id: number; result?: unknown; failure?: Failure };

/** From standard input, since other users can read a process's arguments. */
export async function readJob<Job extends Sharing>(): Promise<Job> {
  return (await json(process.stdin)) as Job;
}

export function asFailure(error: unknown): Failure {
  return error instanceof HtmlDriverError
    ? [error.reason, error.summary, error.details]
    : ["app", messageOf(error), {}];
}

interface Service {
  start(): Promise<void>;
  /** `isAbrupt` unless the holders have said that they are done. */
  stop(isAbrupt: boolean): Promise<void>;
  /** What a holder can ask for. */
  methods?: object;
}

/** Starts the service if this is the first process at the address, and stops it once the run or its last holder has gone. */
export class RefCount<Report> {
  /** What a holder that connects later is told first. */
  status: Report | undefined;
  readonly #sockets = new Set<net.Socket>();
  readonly #listener: net.Server;
  #isStopping = false;

  constructor(sharing: Sharing, service: Service) {
    let departed = 0;
    const stop = (isAbrupt: boolean): void => {
      if (!this.#isStopping) void service.stop(isAbrupt).finally(() => process.exit());
      this.#isStopping = true;
    };
    this.#listener = net.createServer({ allowHalfOpen: true }, (socket) => {
      let isDone = false;
      this.#sockets.add(socket);
      if (this.status) send(socket, this.status);
      const leave = (): void => {
        if (!this.#sockets.delete(socket)) return;
        // The last one is let go by our exit, and so knows that all has stopped.
        if (++departed >= sharing.holders && !this.#sockets.size) stop(!isDone);
        else socket.destroy();
      };
      createInterface({ input: socket })
        .on("line", (line) =>
          line ? void answer(socket, service.methods!, JSON.parse(line) as Question) : (isDone = true),
        )
        .on("error", leave);
      socket.on("end", leave).on("error", leave);
    });
    this.#listener.on("error", () => process.exit()).listen(sharing.address, () => void service.start());
    setInterval(() => signal(sharing.runner, 0) || stop(true), RUNNER_POLL_MS);
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stop(true));
  }

  tell(report: Report): void {
    for (const socket of this.#sockets) send(socket, report);
  }

  /** Frees the address. */
  close(): void {
    this.#listener.close();
  }
}

function send(socket: net.Socket, message: unknown): void {
  socket.write(`${JSON.stringify(message)}\n`);
}

async function answer(socket: net.Socket, methods: object, { id, method, args }: Question): Promise<void> {
  try {
    const work = Reflect.get(methods, method) as (...args: unknown[]) => unknown;
    send(socket, { id, result: await work(...args) } satisfies Answer);
  } catch (error) {
    send(socket, { id, failure: asFailure(error) } satisfies Answer);
  }
}

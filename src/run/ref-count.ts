// The side of a shared helper process that its workers connect to. helper-process.ts is theirs.
import net from "node:net";
import { createInterface } from "node:readline";

export interface Sharing {
  /** The process whose end is the end of the run. */
  runner: number;
  address: string;
  /** How many will connect. */
  holders: number;
}

/** Calls `start` if this is the first process at the address, and `stop` once the run or its last holder has gone. */
export class RefCount<Report> {
  /** What a holder that connects later is told first. */
  status: Report | undefined;
  /** Answers a line that a holder sends. */
  answer: ((question: string) => Promise<Report>) | undefined;
  readonly #sockets = new Set<net.Socket>();
  readonly #listener: net.Server;

  constructor(sharing: Sharing, start: () => Promise<void>, stop: () => Promise<void>) {
    let departed = 0;
    this.#listener = net.createServer({ allowHalfOpen: true }, (socket) => {
      this.#sockets.add(socket);
      if (this.status) socket.write(`${JSON.stringify(this.status)}\n`);
      const leave = (): void => {
        if (!this.#sockets.delete(socket)) return;
        // The last one is let go by our exit, and so knows that all has stopped.
        if (++departed >= sharing.holders && !this.#sockets.size) void stop();
        else socket.destroy();
      };
      createInterface({ input: socket })
        .on("line", (line) => void this.answer?.(line).then((report) => socket.write(`${JSON.stringify(report)}\n`)))
        .on("error", leave);
      socket.on("end", leave).on("error", leave);
    });
    this.#listener.on("error", () => process.exit()).listen(sharing.address, () => void start());
    setInterval(() => void (signal(sharing.runner, 0) || stop()), 200);
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => void stop());
  }

  tell(report: Report): void {
    const line = `${JSON.stringify(report)}\n`;
    for (const socket of this.#sockets) socket.write(line);
  }

  close(): void {
    this.#listener.close();
  }
}

/** Whether the process, or the group for a negative id, was there to get the signal. */
export function signal(id: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(id, name);
  } catch {
    return false;
  }
}

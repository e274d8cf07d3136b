import { AsyncLocalStorage } from "node:async_hooks";
import { subscribe } from "node:diagnostics_channel";
import type { Server } from "node:net";

const loading = new AsyncLocalStorage<(server: Server) => void>();

subscribe("tracing:net.server.listen:asyncStart", (message) => {
  loading.getStore()?.((message as { server: Server }).server);
});

/** Loads an app's module. A server that it starts, then or later, would keep the run from ending, and so is let go of. */
export async function withStrayServers<T>(name: string, load: (servers: Server[]) => Promise<T>): Promise<T> {
  const servers: Server[] = [];
  const letGo = (server: Server): void => {
    if (servers.push(server.unref()) > 1) return;
    console.error(
      `\n${name} calls listen(). The tests need no port, and parallel workers would fight over it, so move that call to a file of its own.`,
    );
  };
  return loading.run(letGo, load, servers);
}

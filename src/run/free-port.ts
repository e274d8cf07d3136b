import { randomInt } from "node:crypto";
import dgram from "node:dgram";
import { once } from "node:events";
import net from "node:net";

/** Above the ports that browsers refuse, and below those that the system gives to outgoing connections. */
const RANGE = [10_100, 32_768] as const;
const ADDRESSES = ["0.0.0.0", "127.0.0.1", "::", "::1"];

/** The UDP port of the same number is held until this process ends, so that no other worker or shard picks it too. */
export async function freePort(): Promise<number> {
  for (;;) {
    const [port, claim] = [randomInt(...RANGE), dgram.createSocket("udp4").unref()];
    let isFree = await isUnused(once(claim.bind(port, "127.0.0.1"), "listening"));
    for (const address of ADDRESSES) {
      const server = net.createServer();
      isFree &&= await isUnused(once(server.listen(port, address), "listening"));
      await new Promise((resolve) => server.close(resolve));
    }
    if (isFree) return port;
    claim.close();
  }
}

/** Another failure, such as that there is no IPv6, says nothing against the port. */
function isUnused(listening: Promise<unknown>): Promise<boolean> {
  return listening.then(Boolean, ({ code }: NodeJS.ErrnoException) => code !== "EADDRINUSE");
}

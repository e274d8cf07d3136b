// tsc leaves the output of a file that was moved or removed, and `npm pack` would ship it.
import { rmSync } from "node:fs";

rmSync(new URL("../dist", import.meta.url), { recursive: true, force: true });

import { createRequire } from "node:module";
import path from "node:path";

/** The path of one of the package's own files, wherever the bundler has put the code that asks. */
export function packageFile(name: string): string {
  return path.join(createRequire(import.meta.url).resolve("cucumber-htmldriver/package.json"), "..", name);
}

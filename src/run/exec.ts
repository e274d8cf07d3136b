import { spawn } from "node:child_process";
import { once } from "node:events";
import { HtmlDriverError, messageOf } from "../common/errors.js";
import { quote } from "../common/message.js";
import { withTimeout } from "../common/timeout.js";
import { Output } from "./output.js";

/** Without a shell. Resolves with the program's standard output. */
export async function execute(
  file: string,
  args: string[],
  variables: Record<string, string>,
  ms: number,
): Promise<string> {
  if (typeof file !== "string" || !file || !Array.isArray(args) || args.some((each) => typeof each !== "string"))
    throw new HtmlDriverError(
      "usage",
      'exec takes a program and a list of texts, as in exec("bin/rails", ["db:seed"]).',
    );
  const [all, printed] = [new Output(), [] as string[]];
  const failure = (reason: "app" | "timeout", problem: string): HtmlDriverError => {
    const lines = all.since(0);
    return new HtmlDriverError(reason, `The program ${quote(file)} ${problem}.`, {
      Output: lines.length ? { lines } : undefined,
    });
  };
  return withTimeout({ ms, tooSlow: () => failure("timeout", `did not end within ${ms} ms`) }, async (signal) => {
    const env = { ...process.env, ...variables };
    const child = spawn(file, args, { env, signal, killSignal: "SIGKILL", stdio: ["ignore", "pipe", "pipe"] });
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text: string) => all.add(text));
    child.stdout.on("data", (text: string) => printed.push(text));
    const [code, cause] = (await once(child, "close").catch((error: NodeJS.ErrnoException) => {
      for (const stream of [child.stdout, child.stderr]) stream.destroy();
      signal.throwIfAborted();
      const advice = /\s/.test(file) ? ". No shell is used, so give its arguments as a list" : "";
      throw failure(
        "app",
        error.code === "ENOENT" ? `was not found${advice}` : `could not be started: ${messageOf(error)}`,
      );
    })) as [number | null, string | null];
    if (code !== 0) throw failure("app", cause ? `was ended by ${cause}` : `failed with exit code ${code}`);
    return printed.join("");
  });
}

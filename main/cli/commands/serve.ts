import type { Command } from "commander";
import { notEmpty, wholeNumber } from "../options.ts";
import { print } from "../terminal.ts";

export interface ServeOptions {
  library?: string;
  port?: number;
}

/** Returns the URL, and serves until the process ends. Every change is on the disk by then, so any end is safe. */
export async function serve({ library, port }: ServeOptions): Promise<string> {
  const [{ openBackend }, { serveOnLoopback }] = await Promise.all([
    import("../../api/app.ts"),
    import("../loopback-server.ts"),
  ]);
  const backend = await openBackend({ library });
  try {
    return (await serveOnLoopback(backend, port)).url;
  } catch (error) {
    await backend.close();
    throw error;
  }
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("serve the app to this machine's browser, and print its URL")
    .option(
      "--library <folder>",
      "the library, which is created if need be (default: the one last used)",
      notEmpty,
    )
    .option("--port <n>", "the port on 127.0.0.1 (default: any that is free)", wholeNumber(0, 65_535))
    .action(async (options: ServeOptions) => print(await serve(options)));
}

/** `runout` with no command opens the app. */
import type { Command } from "commander";

export function addOpenCommand(program: Command): void {
  program
    .command("open")
    .description("open the app (the same as no command)")
    .action(async () => (await import("../open/open-app.ts")).openApp());
}

/** Commander's own default command would also swallow a mistyped one, which must stay a wrong call. */
export function withDefaultCommand(args: string[]): string[] {
  return args.length === 0 ? ["open"] : args;
}

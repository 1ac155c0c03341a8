import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { createClient } from "../../../shared/contract/api/client.ts";
import { launcher } from "../../support/command.ts";

/** Starts the real `runout serve`. Its settings and its home are in `folder`, so it touches nothing else. */
export async function startServer(folder, library, entry = launcher) {
  const env = { ...process.env, HOME: folder, USERPROFILE: folder, RUNOUT_CONFIG_DIR: `${folder}/.config` };
  const args = [entry, "serve", ...(library ? ["--library", library] : [])];
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const [line] = await Promise.race([
    once(createInterface({ input: child.stdout }), "line"),
    exited.then(([code]) => Promise.reject(new Error(`runout serve ended with code ${code}`))),
  ]);
  const url = new URL(line.match(/http:\S+/)[0]);
  const headers = { Authorization: `Bearer ${url.searchParams.get("token")}` };
  return {
    url: url.href,
    api: createClient((path, init) =>
      fetch(new URL(path, url), { ...init, headers: { ...init.headers, ...headers } }),
    ),
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
}

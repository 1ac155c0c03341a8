import type { Library } from "../library.ts";

export function hasMaster({ store }: Library, sha256: string): boolean {
  return store.count("recordings WHERE sha256 = ?", sha256) > 0;
}

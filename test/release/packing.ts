/** The fixture's databases are kept compressed, and come out byte for byte as the release left them. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";

const DATABASES = { "library.sqlite.br": "library/library.sqlite", "backup.sqlite.br": "backup.sqlite" };

export function packDatabases(folder: string, fixture: string) {
  for (const [packed, path] of Object.entries(DATABASES))
    writeFileSync(join(fixture, packed), brotliCompressSync(readFileSync(join(folder, path))));
}

export function unpackDatabases(fixture: string, folder: string) {
  for (const [packed, path] of Object.entries(DATABASES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), brotliDecompressSync(readFileSync(join(fixture, packed))));
  }
}

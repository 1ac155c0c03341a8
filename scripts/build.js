/** Builds dist/. A step whose sources have not changed is skipped. */
import { join } from "node:path";
import { buildKernels, KERNEL_SOURCES } from "./build/kernels.js";
import { buildMain } from "./build/main.js";
import { buildRenderer } from "./build/renderer.js";
import { whenChanged } from "./build/when-changed.js";

process.chdir(join(import.meta.dirname, ".."));

await whenChanged("kernels", KERNEL_SOURCES, buildKernels);
await whenChanged("main", ["main", "shared", "resources"], buildMain);
await whenChanged("renderer", ["renderer", "shared"], buildRenderer);

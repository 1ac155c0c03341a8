/** What the `library` commands do. It loads SQLite, so it is imported only when one of them is run. */
export { adopt } from "./library/adopt.ts";
export { approve } from "./library/approve.ts";
export { add, list } from "./library/catalogue.ts";
export { profiles } from "./library/copies.ts";
export { importCsv, status } from "./library/csv.ts";
export { exportAudio } from "./library/export.ts";
export { finish } from "./library/finish.ts";
export { presets } from "./library/presets.ts";
export { restore } from "./library/restore.ts";
export { spots } from "./library/spots.ts";
export { backup, restoreFromBackup } from "./library/upkeep.ts";
export { compact, deleteOldVersions } from "./library/compact.ts";
export { rebuild, verify } from "./library/verify.ts";

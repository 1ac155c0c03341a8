/** Renders the logo as the PNG from which electron-builder makes each system's icons. Needs ffmpeg with librsvg. */
import { execFileSync } from "node:child_process";

const size = ["-width", "1024", "-height", "1024"];
execFileSync(
  "ffmpeg",
  ["-v", "error", "-y", ...size, "-i", "renderer/frame/logo.svg", "resources/icons/icon.png"],
  {
    stdio: "inherit",
  },
);

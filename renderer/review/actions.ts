import { defineActions } from "../frame/actions.svelte.ts";

export const reviewActions = defineActions("Review", {
  nextRepair: { label: "Next risky repair", keys: ["n", "ArrowRight"] },
  previousRepair: { label: "Previous risky repair", keys: ["p", "ArrowLeft"] },
  nextTrack: { label: "Next track in the queue", keys: ["j", "ArrowDown"] },
  previousTrack: { label: "Previous track in the queue", keys: ["k", "ArrowUp"] },
  playTrack: { label: "Play the whole track", keys: ["t"] },
  toggle: { label: "Disable or enable this repair", keys: ["d"] },
  approve: { label: "Approve the track…", keys: ["a"] },
  reject: { label: "Reject the track…", keys: ["r"] },
  listen: { label: "Compare versions blind", keys: ["Shift+b"] },
  edit: { label: "Open this repair in the editor", keys: ["e"] },
});

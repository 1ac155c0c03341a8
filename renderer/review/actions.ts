import { defineActions } from "../frame/actions.svelte.ts";

export const reviewActions = defineActions("Review", {
  playSpots: { label: "Play the spots in turn, before and after", keys: ["s"] },
  nextSpot: { label: "Next spot in the list", keys: ["n", "ArrowRight"] },
  previousSpot: { label: "Previous spot in the list", keys: ["p", "ArrowLeft"] },
  accept: { label: "Accept this spot as it is", keys: ["y"] },
  withdraw: { label: "Withdraw this spot's acceptance", keys: ["Shift+y"] },
  takeBack: { label: "Take this repair back", keys: ["d"] },
  repair: { label: "Repair what remains here", keys: ["x"] },
  note: { label: "Leave a note for the technician here…", keys: ["m"] },
  onlyChanges: { label: "List only what changed, or every spot", keys: ["w"] },
  nextTrack: { label: "Next track in the queue", keys: ["j", "ArrowDown"] },
  previousTrack: { label: "Previous track in the queue", keys: ["k", "ArrowUp"] },
  order: { label: "Order the queue worst first, or by side", keys: ["o"] },
  playTrack: { label: "Play the whole track", keys: ["t"] },
  approve: { label: "Approve the track…", keys: ["a"] },
  reject: { label: "Reject the track…", keys: ["r"] },
  startAgain: { label: "Start this review again, after another's change", keys: ["Shift+s"] },
  listen: { label: "Compare versions blind", keys: ["Shift+b"] },
  edit: { label: "Open this place in the editor", keys: ["e"] },
});

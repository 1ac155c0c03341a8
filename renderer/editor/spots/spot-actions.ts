/** Steps through the spots in order of time, and deals with the one at hand. */
import type { ListedSpot } from "../../../shared/contract/api/spots.ts";
import { defineActions, type Handler, useActions } from "../../frame/actions.svelte.ts";
import { toast } from "../../ui/toasts.svelte.ts";
import type { Session } from "../session.svelte.ts";
import { neighbour } from "../stepping.ts";
import type { OpenSpots } from "./open-spots.svelte.ts";

export const spotActions = defineActions("Spots in the editor", {
  next: { label: "Next spot", keys: ["j"] },
  previous: { label: "Previous spot", keys: ["Shift+j"] },
  mend: { label: "Repair the spot, or take its repair back", keys: ["Shift+f"] },
  accept: { label: "Accept the spot, or withdraw that", keys: ["Shift+a"] },
});

export const causeLabel = ({ cause }: ListedSpot): string =>
  cause[0].toUpperCase() + cause.slice(1).replace("-", " ");

export function useSpotActions(session: Session, spots: OpenSpots): void {
  const step = (direction: 1 | -1): Handler => ({
    run() {
      const from = { chosen: spots.current, cursor: session.player.position };
      const spot = neighbour(spots.inOrder, direction, from, ({ focus }) => focus.start);
      if (spot) spots.visit(spot);
      else if (spots.isLate && spots.all.length === 0) toast("The spots are still being found.");
      else toast(`There is no ${direction > 0 ? "later" : "earlier"} spot.`);
    },
    enabled: () => session.restoration !== undefined,
  });

  async function mend(spot: ListedSpot): Promise<void> {
    await spots.mend(spot);
    toast(spot.remedy === "take-back" ? "Took the repair back." : `Repaired the ${spot.cause}.`);
  }

  useActions(spotActions, {
    next: step(1),
    previous: step(-1),
    mend: {
      run: () => spots.current && mend(spots.current),
      enabled: () => Boolean(spots.current?.remedy) && !spots.isMending,
    },
    accept: {
      run: () => spots.current && spots.accept(spots.current, !spots.current.accepted),
      enabled: () => spots.current !== undefined,
    },
  });
}

/** How the rating of what damage is left is named and coloured. */
import Clean from "@lucide/svelte/icons/sparkle";
import Light from "@lucide/svelte/icons/tally-1";
import Worn from "@lucide/svelte/icons/tally-2";
import Heavy from "@lucide/svelte/icons/tally-3";
import type { Rating } from "../../shared/contract/spots.ts";
import type { Icon, Tone } from "../ui/icon.ts";

export const RATING_LOOKS: Record<Rating, { label: string; tone: Tone; icon: Icon }> = {
  clean: { label: "Clean", tone: "good", icon: Clean },
  light: { label: "Light", tone: "neutral", icon: Light },
  worn: { label: "Worn", tone: "warning", icon: Worn },
  heavy: { label: "Heavy", tone: "danger", icon: Heavy },
};

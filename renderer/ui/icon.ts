import type { LucideProps } from "@lucide/svelte";
import type { Component } from "svelte";

/** Import each from "@lucide/svelte/icons/NAME": the package's index would compile all of them. */
export type Icon = Component<LucideProps>;

export type Tone = "neutral" | "accent" | "good" | "warning" | "danger";

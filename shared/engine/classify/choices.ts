/** The variants of the frame classifier. Each pair of a prewhitening and a classifier has its own weights. */

export const PREWHITENINGS = ["phase-only", "linear-prediction", "none"] as const;
export const CLASSIFIERS = ["logistic", "svm"] as const;

export type Prewhitening = (typeof PREWHITENINGS)[number];
export type Classifier = (typeof CLASSIFIERS)[number];

export interface Variant {
  prewhitening: Prewhitening;
  classifier: Classifier;
}

/** The paper's choice. */
export const DEFAULT_VARIANT: Variant = { prewhitening: "phase-only", classifier: "logistic" };

/** A frame at least this likely to hold clicks counts as damaged. */
export const DAMAGE_THRESHOLD = 0.5;

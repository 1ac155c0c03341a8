/** What the alarm list and the details both say. */

export const ORIGINS = { method: "Detector", template: "Template", person: "Manual" };

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

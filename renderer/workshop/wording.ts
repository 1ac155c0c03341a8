/** Figures as the workshop writes them. */

/** "88.5 %". Rounded down, so that the parts of a whole never add up to more than it. */
export const formatPart = (share: number): string => `${Math.floor(1000 * share + 1e-9) / 10} %`;

/** With a true minus sign. */
export const formatGrade = (grade: number): string =>
  grade
    .toFixed(2)
    .replace(/^-(?=0\.00)/, "")
    .replace("-", "−");

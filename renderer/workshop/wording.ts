/** Figures as the workshop writes them. */

/** "4.5 %", "37 %". */
export const formatShare = (share: number): string =>
  `${(100 * share).toFixed(share > 0 && share < 0.0995 ? 1 : 0)} %`;

/** With a true minus sign. */
export const formatGrade = (grade: number): string =>
  grade
    .toFixed(2)
    .replace(/^-(?=0\.00)/, "")
    .replace("-", "−");

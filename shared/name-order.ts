/** Orders names as a person would: "Box 2" before "box 10". */
export const inNameOrder = new Intl.Collator("en", { numeric: true }).compare;

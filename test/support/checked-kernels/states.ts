/** What the shadow memory says of each byte of the kernels' memory. A higher state allows more. */
export const OUTSIDE = 0;
export const FREED = 1;
/** The zeros after an array. Only whole vectors may reach into them. */
export const SLACK = 2;
export const LIVE = 3;

export const MEMORY_PAGES = 8192;

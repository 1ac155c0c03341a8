/** How an export names its folders and files, unless it is told otherwise. */
export const DEFAULT_PATTERN = "{recording}/{recording} {track} {title}";

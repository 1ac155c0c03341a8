/** What the module of the audio formats exports. */
export * from "./flac/decode";
export * from "./flac/encode";
export * from "./pcm";

/** Copies INPUT to OUTPUT in blocks, and prints the best seconds of reading and of writing, without the last flush. */
import { createAudio } from "../../../main/audio/create-audio.ts";
import { openAudio } from "../../../main/audio/open-audio.ts";

const BLOCK = 2 ** 18;
const [input, output] = process.argv.slice(2);
const best = { reading: Infinity, writing: Infinity };

for (let run = 0; run < 3; run++) {
  const source = await openAudio(input);
  const { info } = source;
  const writer = await createAudio(output, { format: info, frames: info.frames, source, overwrite: true });
  let [reading, writing] = [0, 0];
  for (let start = 0; start < info.frames; start += BLOCK) {
    const began = performance.now();
    const channels = await source.read(start, BLOCK);
    const read = performance.now();
    await writer.write(channels);
    reading += read - began;
    writing += performance.now() - read;
  }
  await writer.finish();
  await source.close();
  best.reading = Math.min(best.reading, reading / 1000);
  best.writing = Math.min(best.writing, writing / 1000);
}
console.log(JSON.stringify(best));

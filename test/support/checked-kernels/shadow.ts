/** Keeps the shadow memory in step with the scratch memory, and explains the accesses that it refuses. */
import { FREED, LIVE, MEMORY_PAGES, OUTSIDE, SLACK } from "./states.ts";

/** Between arrays. An access that leaps over it, into another live array, goes unseen. */
const RED_ZONE = 1024;
/** Freed memory is not used again until this much has been, so that a stale address still points at it. */
const QUARANTINE = 8 << 20;

const shadow = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES });
const states = new Uint8Array(shadow.buffer);
let nextFree;
/** The end of the last live array's red zone. */
let liveEnd;

/** Also those whose error was caught. */
export const refusals = [];

export function watch(engine) {
  nextFree = new Uint32Array(engine.memory.buffer, engine.nextFreeAddress(), 1);
}

/** For the array that has just been made, whose slack ends at the first free byte. */
export function allocated(address, bytes) {
  const end = nextFree[0];
  states.fill(LIVE, address, address + bytes);
  states.fill(SLACK, address + bytes, end);
  states.fill(OUTSIDE, end, end + RED_ZONE);
  liveEnd = nextFree[0] = end + RED_ZONE;
}

/** `withKernels` is the real one, which unwinds the stack. */
export function freeingAfter(withKernels, work) {
  let [mark, end, liveBefore] = [];
  try {
    return withKernels((kernels) => {
      mark = nextFree[0];
      liveBefore = liveEnd ??= mark;
      try {
        return work(kernels);
      } finally {
        end = nextFree[0];
      }
    });
  } finally {
    states.fill(FREED, mark, end);
    liveEnd = liveBefore;
    nextFree[0] = end - liveEnd < QUARANTINE ? end : liveEnd;
  }
}

function placeOf(address, bytes) {
  const first = address + states.subarray(address, address + bytes).findIndex((state) => state !== LIVE);
  if (states[first] === FREED) return "in freed scratch memory";
  const [before, after] = [first - 1 - states.lastIndexOf(LIVE, first), states.indexOf(LIVE, first) - first];
  return after > 0 && after < before
    ? `from ${after} bytes before an array`
    : `to ${before + address + bytes - first} bytes past the end of an array`;
}

function refuse(address, bytes, writes) {
  const error = new RangeError(
    `a kernel ${writes ? "writes" : "reads"} ${bytes} bytes ${placeOf(address, bytes)}`,
  );
  refusals.push(error);
  throw error;
}

/** What a checked module imports. AssemblyScript names an import after the file that declares it. */
export const checkImports = {
  bounds: { shadow, refuse },
  arena: { allocated },
  "guarded-data": { fixed: (address, bytes) => void states.fill(LIVE, address, address + bytes) },
};

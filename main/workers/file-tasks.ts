/** The workers' tasks that open files for themselves. */
import { writeDemoTransfer } from "../audio/write-demo.ts";
import { checksumOf } from "../files/checksum.ts";
import { examineFile, findTracksInFile, findTurnsInFile, learnFromFiles } from "./master-tasks.ts";
import { measureMaster } from "./measure-peaks.ts";
import { studyFile } from "./study.ts";
import { extendFromFiles, findGroovesInFile, fitSetsToFile, trySetOnFile } from "./workshop-tasks.ts";

export const fileTasks = {
  peaks: measureMaster,
  study: studyFile,
  checksum: checksumOf,
  examine: examineFile,
  findTracks: findTracksInFile,
  findTurns: findTurnsInFile,
  learn: learnFromFiles,
  findGrooves: findGroovesInFile,
  extendSet: extendFromFiles,
  fitSets: fitSetsToFile,
  trySet: trySetOnFile,
  writeDemo: writeDemoTransfer,
};

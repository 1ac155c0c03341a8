/**
 * Format 2 stores restorations as steps and layers: see `layers/layers.ts`. The upgrade needs no master, so it keeps
 * each page's samples in their plain spelling, under the checksum that they had. `library compact` recodes them.
 */
import type Database from "better-sqlite3";
import { Store } from "../store.ts";
import { convertRecording } from "./2-convert-restorations.ts";
import { checksumOfRecipe, recipeRow } from "../../layers/rows.ts";

const NEW = `
ALTER TABLE recordings ADD COLUMN lastVersion INTEGER NOT NULL DEFAULT 0;
UPDATE recordings SET lastVersion = (SELECT count(version) FROM restorations WHERE recordingId = recordings.id);

ALTER TABLE sources ADD COLUMN shippedPreset TEXT;
ALTER TABLE templateVersions ADD COLUMN tails INTEGER NOT NULL DEFAULT 0;

ALTER TABLE recipes ADD COLUMN revision INTEGER NOT NULL DEFAULT 1;
-- The name and checksum of a template set that is not in the library.
ALTER TABLE recipes ADD COLUMN foreignSet TEXT;
UPDATE recipes SET foreignSet = json_object('name', substr(warnings ->> 0, 36, length(warnings ->> 0) - 67))
  WHERE warnings ->> 0 LIKE 'It was made with the template set "%", which is not in this library.';
ALTER TABLE recipes ADD COLUMN checksum TEXT;
ALTER TABLE restorations ADD COLUMN adopted TEXT;
-- What its job saw in the master, apart from what the study did.
ALTER TABLE restorations ADD COLUMN masterWarning TEXT;
ALTER TABLE restorations ADD COLUMN heldUntil TEXT;
ALTER TABLE restorations ADD COLUMN headId INTEGER NOT NULL DEFAULT 0;

ALTER TABLE reviews ADD COLUMN trackId INTEGER;
DROP TRIGGER reviewsNeverChange;
UPDATE reviews SET trackId = (SELECT id FROM tracks AS t
  WHERE t.recordingId = reviews.recordingId AND t.start = reviews.start AND t."end" = reviews."end");
CREATE TRIGGER reviewsNeverChange BEFORE UPDATE ON reviews
BEGIN SELECT RAISE(ABORT, 'a review never changes'); END;

CREATE TABLE steps (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  restorationId INTEGER REFERENCES restorations ON DELETE CASCADE,
  parentId INTEGER,
  state TEXT NOT NULL,
  -- Grows each time that one of the recording's steps is done or undone, and so orders undo and redo.
  turn INTEGER NOT NULL DEFAULT 0,
  begunAt TEXT NOT NULL,
  label TEXT NOT NULL DEFAULT '',
  -- The ids of the recipes that its alarms and marks name.
  recipes TEXT NOT NULL,
  marks TEXT,
  tracks TEXT,
  corrections TEXT,
  -- Of its marks and corrections.
  checksum TEXT NOT NULL
) STRICT;
CREATE INDEX stepsInTurn ON steps (recordingId, state, turn);
CREATE INDEX stepsByRestoration ON steps (restorationId);

CREATE TABLE blobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  checksum BLOB NOT NULL,
  data BLOB NOT NULL,
  UNIQUE (recordingId, checksum)
) STRICT;

CREATE TABLE layers (
  restorationId INTEGER NOT NULL,
  page INTEGER NOT NULL,
  stepId INTEGER NOT NULL REFERENCES steps ON DELETE CASCADE,
  alarmsId INTEGER,
  firstAlarm INTEGER,
  lastAlarm INTEGER,
  patchesId INTEGER,
  plain INTEGER NOT NULL DEFAULT 0,
  digest TEXT NOT NULL,
  repairs INTEGER NOT NULL,
  samples INTEGER NOT NULL,
  PRIMARY KEY (restorationId, page, stepId)
) STRICT, WITHOUT ROWID;
CREATE INDEX layersByStep ON layers (stepId);
CREATE INDEX layersByAlarms ON layers (alarmsId) WHERE alarmsId IS NOT NULL;
CREATE INDEX layersByPatches ON layers (patchesId) WHERE patchesId IS NOT NULL;

CREATE TABLE exportProfiles (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  copies TEXT NOT NULL
) STRICT;

CREATE TABLE edges (
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  pageDigest TEXT NOT NULL,
  digest TEXT NOT NULL,
  PRIMARY KEY (recordingId, start, "end", pageDigest)
) STRICT, WITHOUT ROWID;

-- The ids from each first one up to the next belong to one restoration.
CREATE TABLE alarmIds (
  first INTEGER PRIMARY KEY,
  restorationId INTEGER NOT NULL REFERENCES restorations ON DELETE CASCADE
) STRICT;
CREATE INDEX alarmIdsByRestoration ON alarmIds (restorationId);

INSERT INTO settings SELECT 'lastAlarmId', seq FROM sqlite_sequence WHERE name = 'alarms';
-- Their jobs begin again.
DELETE FROM restorations WHERE version IS NULL;
`;

const FINISHES = `
CREATE TABLE finishes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  generation INTEGER NOT NULL,
  -- Its settings, bypasses, trims and revisions.
  finish TEXT NOT NULL,
  checksum TEXT NOT NULL,
  inherited INTEGER NOT NULL,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL
) STRICT;
CREATE INDEX finishesByRecording ON finishes (recordingId);

-- What the steps have learned from a recording. Approvals rest on these, so they are no cache.
CREATE TABLE findings (
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  generation INTEGER NOT NULL,
  question TEXT NOT NULL,
  checksum TEXT NOT NULL,
  answer TEXT NOT NULL,
  PRIMARY KEY (recordingId, generation, question)
) STRICT;

CREATE TABLE keptNoises (
  sourceId INTEGER PRIMARY KEY REFERENCES sources ON DELETE CASCADE,
  fileName TEXT NOT NULL,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL,
  noise TEXT NOT NULL
) STRICT;

ALTER TABLE recordings ADD COLUMN finishId INTEGER;
-- In one line, and null if it does nothing.
ALTER TABLE recordings ADD COLUMN finish TEXT;
ALTER TABLE steps ADD COLUMN finishId INTEGER;
ALTER TABLE reviews ADD COLUMN finishId INTEGER;
ALTER TABLE presets ADD COLUMN finish TEXT NOT NULL DEFAULT '{}';
ALTER TABLE sources ADD COLUMN finish TEXT NOT NULL DEFAULT '{}';
ALTER TABLE jobs ADD COLUMN finish TEXT;
-- Why the finish that came with it was not taken.
ALTER TABLE restorations ADD COLUMN finishWarning TEXT;
`;

const SPOTS = `
-- What was heard in a stretch, deflated. The key names all that it depends on.
CREATE TABLE spotTiles (
  id INTEGER PRIMARY KEY,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  start INTEGER NOT NULL,
  key TEXT NOT NULL,
  findings BLOB NOT NULL,
  UNIQUE (recordingId, start, key)
) STRICT;

CREATE TABLE acceptances (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  kind TEXT NOT NULL,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  focusStart INTEGER NOT NULL,
  focusEnd INTEGER NOT NULL,
  pages TEXT NOT NULL,
  samples TEXT,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL
) STRICT;
CREATE INDEX acceptancesByRecording ON acceptances (recordingId);

CREATE TABLE notes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  channel INTEGER,
  text TEXT NOT NULL,
  about TEXT,
  author TEXT NOT NULL,
  at TEXT NOT NULL,
  doneBy TEXT,
  doneAt TEXT
) STRICT;
CREATE INDEX notesByRecording ON notes (recordingId);

ALTER TABLE recordings ADD COLUMN remaining REAL;
ALTER TABLE recordings ADD COLUMN spots INTEGER;
-- Of the examination behind its own and its tracks' figures. 0 if there has been none, and null if one is due.
ALTER TABLE recordings ADD COLUMN spotsRevision INTEGER DEFAULT 0;
CREATE INDEX recordingsToExamine ON recordings (spotsRevision) WHERE spotsRevision IS NULL;
ALTER TABLE tracks ADD COLUMN remaining REAL;
ALTER TABLE tracks ADD COLUMN spots INTEGER;

ALTER TABLE reviews ADD COLUMN hearing TEXT;
-- The step that was heard, and the digests of its pages.
ALTER TABLE reviews ADD COLUMN headId INTEGER;
ALTER TABLE reviews ADD COLUMN pages TEXT;

ALTER TABLE steps ADD COLUMN person TEXT;
ALTER TABLE steps ADD COLUMN browser TEXT;
ALTER TABLE templateEdits ADD COLUMN person TEXT;
ALTER TABLE templateEdits ADD COLUMN browser TEXT;
`;

const OLD = `
DROP TABLE editPages;
DROP TABLE edits;
DROP TABLE patchPages;
DROP TABLE alarms;
ALTER TABLE restorations DROP COLUMN longestAlarm;
ALTER TABLE restorations DROP COLUMN protections;

UPDATE recordings SET alarms = (SELECT alarms FROM restorations WHERE id = restorationId);
UPDATE recordings SET clickRate = 60 * alarms / seconds;
`;

export function storeInLayers(database: Database.Database): void {
  const store = new Store(database);
  database.exec(NEW + FINISHES + SPOTS);
  for (const id of store.values<number>("SELECT DISTINCT recordingId FROM restorations"))
    convertRecording(store, id);
  database.exec(OLD);
  for (const id of store.values<number>("SELECT id FROM recipes"))
    store.update("recipes", id, { checksum: checksumOfRecipe(recipeRow(store, id)) });
}

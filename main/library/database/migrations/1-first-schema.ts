/** Format 1. */

const catalogue = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value ANY) STRICT;

CREATE TABLE collections (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  notes TEXT NOT NULL DEFAULT ''
) STRICT;

CREATE TABLE sources (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  carrier TEXT NOT NULL DEFAULT '',
  speed TEXT NOT NULL DEFAULT '',
  stylus TEXT NOT NULL DEFAULT '',
  equaliser TEXT NOT NULL DEFAULT '',
  equipment TEXT NOT NULL DEFAULT '',
  notes TEXT NOT NULL DEFAULT '',
  presetId INTEGER REFERENCES presets ON DELETE SET NULL
) STRICT;

CREATE TABLE presets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  method TEXT NOT NULL,
  settings TEXT NOT NULL,
  templateSetId INTEGER REFERENCES templateSets
) STRICT;

CREATE TABLE templateSets (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  sourceId INTEGER REFERENCES sources ON DELETE SET NULL
) STRICT;

CREATE TABLE templateVersions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  templateSetId INTEGER NOT NULL REFERENCES templateSets ON DELETE CASCADE,
  version INTEGER NOT NULL,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL,
  note TEXT NOT NULL,
  sampleRate REAL NOT NULL,
  templates INTEGER NOT NULL,
  clicks INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  json TEXT NOT NULL,
  UNIQUE (templateSetId, version)
) STRICT;

CREATE TRIGGER templateVersionsNeverChange BEFORE UPDATE ON templateVersions
BEGIN SELECT RAISE(ABORT, 'a version of a template set never changes'); END;

-- Unsaved edits. Each holds the whole draft as it left it.
CREATE TABLE templateEdits (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  templateSetId INTEGER NOT NULL REFERENCES templateSets ON DELETE CASCADE,
  undone INTEGER NOT NULL DEFAULT 0,
  label TEXT NOT NULL,
  draft TEXT NOT NULL
) STRICT;
CREATE INDEX templateEditsBySet ON templateEdits (templateSetId, undone);
`;

const recordings = `
CREATE TABLE recordings (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  collectionId INTEGER REFERENCES collections ON DELETE SET NULL,
  sourceId INTEGER REFERENCES sources ON DELETE SET NULL,
  status TEXT NOT NULL DEFAULT 'new',
  master TEXT NOT NULL DEFAULT 'present',
  restorationId INTEGER,
  sampleRate REAL NOT NULL,
  channels INTEGER NOT NULL,
  frames INTEGER NOT NULL,
  seconds REAL NOT NULL,
  alarms INTEGER,
  clickRate REAL,
  damage REAL,
  tracks INTEGER NOT NULL DEFAULT 1,
  approvedTracks INTEGER NOT NULL DEFAULT 0,
  addedAt TEXT NOT NULL,
  verifiedAt TEXT,
  searchText TEXT NOT NULL DEFAULT '',
  sortKeys BLOB,
  path TEXT NOT NULL,
  -- From the library's folder, with forward slashes, so that the two can move together.
  relativePath TEXT NOT NULL,
  fileName TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  sha256 TEXT NOT NULL UNIQUE,
  -- The file's size and times when it was last hashed, and whether the checksum then matched.
  stamp TEXT NOT NULL,
  stampMatched INTEGER NOT NULL DEFAULT 1,
  identifier TEXT NOT NULL DEFAULT '',
  title TEXT NOT NULL DEFAULT '',
  artist TEXT NOT NULL DEFAULT '',
  album TEXT NOT NULL DEFAULT '',
  label TEXT NOT NULL DEFAULT '',
  catalogueNumber TEXT NOT NULL DEFAULT '',
  matrixNumber TEXT NOT NULL DEFAULT '',
  side TEXT NOT NULL DEFAULT '',
  date TEXT NOT NULL DEFAULT '',
  rights TEXT NOT NULL DEFAULT '',
  notes TEXT NOT NULL DEFAULT ''
) STRICT;
CREATE INDEX recordingsByCollection ON recordings (collectionId);
CREATE INDEX recordingsBySource ON recordings (sourceId);
CREATE INDEX recordingsByStatus ON recordings (status, master, seconds);

-- Apart, so that a search does not read through them.
CREATE TABLE recordingDetails (
  recordingId INTEGER PRIMARY KEY REFERENCES recordings ON DELETE CASCADE,
  info TEXT NOT NULL,
  scan TEXT
) STRICT;

CREATE TABLE fixityChecks (
  id INTEGER PRIMARY KEY,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  path TEXT NOT NULL,
  at TEXT NOT NULL,
  outcome TEXT NOT NULL,
  sha256 TEXT
) STRICT;
CREATE INDEX fixityChecksByRecording ON fixityChecks (recordingId);

CREATE TABLE jobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  kind TEXT NOT NULL,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  state TEXT NOT NULL DEFAULT 'waiting',
  priority INTEGER NOT NULL,
  -- Jobs of one round were in the queue together, and share its progress bar.
  round INTEGER NOT NULL,
  samples INTEGER NOT NULL,
  progress REAL NOT NULL DEFAULT 0,
  secondsSpent REAL NOT NULL DEFAULT 0,
  -- The claim of the process that runs it.
  owner TEXT,
  method TEXT,
  settings TEXT,
  templateVersionId INTEGER REFERENCES templateVersions ON DELETE CASCADE,
  -- Set when the restoration was made elsewhere, and is only to be read in.
  alarmFile TEXT,
  error TEXT,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL,
  startedAt TEXT,
  finishedAt TEXT
) STRICT;
CREATE INDEX jobsInTurn ON jobs (state, priority DESC, id);
CREATE INDEX jobsByRecording ON jobs (recordingId, kind);
CREATE INDEX jobsByRound ON jobs (round, kind, state, samples, progress, secondsSpent);
`;

const restorations = `
CREATE TABLE recipes (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  method TEXT NOT NULL,
  settings TEXT NOT NULL,
  templateVersionId INTEGER REFERENCES templateVersions,
  software TEXT NOT NULL,
  warnings TEXT NOT NULL,
  study TEXT NOT NULL
) STRICT;
CREATE INDEX recipesByRecording ON recipes (recordingId);

CREATE TABLE restorations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  -- Null until it is complete, and until then nothing shows it.
  version INTEGER,
  jobId INTEGER,
  recipeId INTEGER NOT NULL REFERENCES recipes ON DELETE CASCADE,
  detected INTEGER NOT NULL,
  createdAt TEXT NOT NULL,
  createdBy TEXT NOT NULL,
  revision INTEGER NOT NULL DEFAULT 0,
  alarms INTEGER NOT NULL DEFAULT 0,
  repairedSamples INTEGER NOT NULL DEFAULT 0,
  -- Bounds how far before a stretch an alarm that touches it can start.
  longestAlarm INTEGER NOT NULL DEFAULT 0,
  protections TEXT NOT NULL DEFAULT '[]',
  UNIQUE (recordingId, version)
) STRICT;
CREATE INDEX restorationsByRecipe ON restorations (recipeId);
CREATE INDEX restorationsUnfinished ON restorations (jobId) WHERE version IS NULL;

CREATE TABLE alarms (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  restorationId INTEGER NOT NULL REFERENCES restorations ON DELETE CASCADE,
  channel INTEGER NOT NULL,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  score REAL NOT NULL,
  origin TEXT NOT NULL,
  -- A method's alarm that a person removed stays as 'deleted', so that a rerun does not bring it back.
  state TEXT NOT NULL,
  edited INTEGER NOT NULL,
  -- The recipe that found and repairs it, where that is not the restoration's own.
  recipeId INTEGER,
  confidence REAL,
  template TEXT,
  similarity REAL,
  detail TEXT
) STRICT;
CREATE INDEX alarmsByPosition ON alarms (restorationId, start, channel, state);
CREATE INDEX alarmsByScore ON alarms (restorationId, score, start, channel, state);
CREATE INDEX alarmsByLength ON alarms (restorationId, "end" - start, start, channel, state);
CREATE INDEX alarmsEdited ON alarms (restorationId) WHERE edited;

CREATE TABLE patchPages (
  restorationId INTEGER NOT NULL REFERENCES restorations ON DELETE CASCADE,
  page INTEGER NOT NULL,
  sha256 BLOB NOT NULL,
  data BLOB NOT NULL
) STRICT;
CREATE UNIQUE INDEX patchPagesByPosition ON patchPages (restorationId, page);
CREATE INDEX patchPageChecksums ON patchPages (restorationId, page, sha256);

CREATE TABLE edits (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  restorationId INTEGER NOT NULL REFERENCES restorations ON DELETE CASCADE,
  undone INTEGER NOT NULL DEFAULT 0,
  label TEXT NOT NULL,
  -- What would take the edit back or, once it is undone, make it again.
  reversal TEXT NOT NULL
) STRICT;
CREATE INDEX editsByRestoration ON edits (restorationId, undone);

CREATE TABLE editPages (
  editId INTEGER NOT NULL REFERENCES edits ON DELETE CASCADE,
  page INTEGER NOT NULL,
  data BLOB,
  PRIMARY KEY (editId, page)
) STRICT;
`;

const review = `
CREATE TABLE tracks (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  number INTEGER NOT NULL,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  title TEXT NOT NULL DEFAULT '',
  artist TEXT NOT NULL DEFAULT '',
  status TEXT NOT NULL DEFAULT 'unrestored',
  fingerprint TEXT,
  reviewId INTEGER
) STRICT;
CREATE INDEX tracksByRecording ON tracks (recordingId, number, status);

CREATE TABLE reviews (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  restorationId INTEGER NOT NULL,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  fingerprint TEXT NOT NULL,
  verdict TEXT NOT NULL,
  reviewer TEXT NOT NULL,
  note TEXT NOT NULL,
  at TEXT NOT NULL
) STRICT;
CREATE INDEX reviewsByRecording ON reviews (recordingId);

CREATE TRIGGER reviewsNeverChange BEFORE UPDATE ON reviews
BEGIN SELECT RAISE(ABORT, 'a review never changes'); END;

CREATE TABLE listeningTests (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  recordingId INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
  start INTEGER NOT NULL,
  "end" INTEGER NOT NULL,
  -- The restorations and their fingerprints, in the order offered.
  candidates TEXT NOT NULL,
  -- These are null until it is scored.
  scores TEXT,
  listener TEXT,
  note TEXT,
  scoredAt TEXT
) STRICT;
CREATE INDEX listeningTestsByRecording ON listeningTests (recordingId);

CREATE TRIGGER scoresNeverChange BEFORE UPDATE ON listeningTests WHEN OLD.scores IS NOT NULL
BEGIN SELECT RAISE(ABORT, 'the scores of a listening test never change'); END;

-- No foreign key: the history outlives what it tells of.
CREATE TABLE history (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at TEXT NOT NULL,
  person TEXT NOT NULL,
  action TEXT NOT NULL,
  recordingId INTEGER,
  summary TEXT NOT NULL,
  details TEXT NOT NULL
) STRICT;
CREATE INDEX historyByRecording ON history (recordingId);

CREATE TRIGGER historyNeverChanges BEFORE UPDATE ON history
BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
CREATE TRIGGER historyNeverShrinks BEFORE DELETE ON history
BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
-- INSERT OR REPLACE deletes a row without firing the trigger above.
CREATE TRIGGER historyIsNeverReplaced BEFORE INSERT ON history
WHEN EXISTS (SELECT 1 FROM history WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'the history is append-only'); END;
`;

export const FIRST_SCHEMA: string = catalogue + recordings + restorations + review;

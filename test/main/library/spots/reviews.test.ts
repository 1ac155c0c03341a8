import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { describeHearing } from "../../../../shared/contract/api/hearing.ts";
import { PAGE_FRAMES } from "../../../../shared/rendition/pages/page.ts";
import { changesBetween, RATE, refusalOf } from "../../../support/backend.ts";
import { FIRST, restoredSide, SECOND } from "./side.ts";

const approval = { verdict: "approved", reviewer: "Ada" };

test("a review records the spots that were played; bulk is unheard, and silence about it unknown", async () => {
  const { api, id, putBack, spotAt, spots } = await restoredSide();
  await putBack(FIRST);
  await putBack(SECOND);
  const [kept, mended] = [await spotAt(FIRST), await spotAt(SECOND)];
  await api.undoEdit({ id });
  const [track] = await api.listTracks({ id });
  const heard = { spotIds: [mended.id, kept.id, kept.id], seconds: 4.2 };
  const { hearing } = (await api.reviewTrack({ id: track.id, ...approval, heard })).review;
  const place = ({ cause, channel, focus }) => ({ cause, channel, frame: focus.start });
  const count = (await spots()).length;
  expect(hearing).toEqual({
    state: "heard",
    seconds: 4.2,
    spots: count,
    played: [place(kept)],
    gone: [place(mended)],
  });
  expect(describeHearing(hearing)).toMatch(/^Played 1 of \d+ spots?, and 1 that is gone since, in 5 s/);
  const latest = async () => (await api.listHistory({ recordingId: id })).items[0];
  expect(await latest()).toMatchObject({
    summary: expect.stringContaining("played 5 s and 1 of"),
    details: { hearing },
  });

  await api.reviewRecordings({ ids: [id], ...approval });
  expect((await api.listTracks({ id }))[0].review.hearing).toMatchObject({
    state: "unheard",
    spots: count,
    played: [],
  });
  expect((await latest()).summary).toBe("Approved track 1 of side.wav, unheard.");
  const stateOf = async (more) =>
    (await api.reviewTrack({ id: track.id, ...approval, ...more })).review.hearing.state;
  expect(await stateOf({})).toBe("unknown");
  expect(await stateOf({ heard: { spotIds: [], seconds: 0 } })).toBe("unheard");
});

test("notes outlast versions and tracks, and a rejection may rest on those that are open", async () => {
  const { api, id, restore } = await restoredSide();
  await api.setPerson({ name: "Ada" });
  const leave = (start, text) => api.addNote({ id, start, end: start + 100, text });
  const [late, early] = [await leave(SECOND, "<b>Pop</b> 雑音"), await leave(FIRST, "Dull")];
  expect(late).toMatchObject({ author: "Ada", text: "<b>Pop</b> 雑音", channel: null, done: null });
  await restore(id);
  const tracks = await api.setTracks({ id, tracks: [{ start: 0 }, { start: 9 * RATE }] });
  expect(await api.listRecordingNotes({ id })).toEqual([early, late]);
  expect(await api.listTrackNotes({ id: tracks[1].id })).toEqual([late]);

  await api.setPerson({ name: "Bo" });
  const done = await api.updateNote({ id: early.id, done: true, text: "Dulled" });
  expect(done).toMatchObject({ author: "Ada", text: "Dulled", done: { by: "Bo" } });
  const reject = (track) => api.reviewTrack({ id: track.id, verdict: "rejected", reviewer: "Ada" });
  expect(await refusalOf(reject(tracks[0]))).toMatch(/a rejection needs a note/);
  await reject(tracks[1]);
  await api.deleteNote({ id: late.id });
  expect((await api.listTracks({ id }))[1].review.note).toBe("0:17.0: <b>Pop</b> 雑音");
  expect(await api.listRecordingNotes({ id })).toEqual([done]);
  expect(await refusalOf(leave(20 * RATE, "Past the end"))).toMatch(/^usage: .*outside the recording/);
  expect(await refusalOf(leave(0, " "))).toMatch(/cannot be empty/);
});

test("a reopened track tells what changed: to the sample, or to the page once the reviewed state is gone", async () => {
  const { api, id, at, edit, putBack, samples } = await restoredSide();
  const [track] = await api.listTracks({ id });
  const changes = () => api.getTrackChanges({ id: track.id });
  await putBack(FIRST);
  await api.reviewTrack({ id: track.id, ...approval });
  expect(await changes()).toBeNull();
  const heard = await samples(id);
  await putBack(SECOND);
  const [frames] = changesBetween(heard, await samples(id));
  const spans = [{ start: frames[0], end: frames.at(-1) + 1 }];
  expect(await changes()).toEqual({ spans, exact: true, finish: false, bounds: false });

  renameSync(at("side.wav"), at("away.wav"));
  expect(await changes()).toMatchObject({
    spans: [{ start: 4 * PAGE_FRAMES, end: 20 * RATE }],
    exact: false,
  });
  renameSync(at("away.wav"), at("side.wav"));

  await api.undoEdit({ id });
  await api.undoEdit({ id });
  expect(await changes()).toMatchObject({ spans: [{ start: expect.closeTo(FIRST, -2) }], exact: true });
  await edit({ action: "add", start: 10 * RATE, end: 10 * RATE + 8 });
  expect(await changes()).toMatchObject({
    spans: [
      { start: 0, end: PAGE_FRAMES },
      { start: expect.closeTo(10 * RATE, -1), end: expect.closeTo(10 * RATE + 8, -1) },
    ],
    exact: false,
  });
});

test("moved bounds and a new finish are told apart from changed samples, also for a review of format 1", async () => {
  const { api, id, putBack, sql } = await restoredSide();
  const cut = async (start) => {
    const [first, second] = await api.listTracks({ id });
    return api.setTracks({
      id,
      tracks: [
        { id: first.id, start: 0 },
        { id: second?.id, start },
      ],
    });
  };
  const [early, late] = await cut(9 * RATE);
  await api.reviewRecordings({ ids: [id], ...approval });
  await cut(10 * RATE);
  const changes = (track) => api.getTrackChanges({ id: track.id });
  const moved = { exact: true, finish: false, bounds: true };
  expect(await changes(early)).toEqual({ spans: [{ start: 9 * RATE, end: 10 * RATE }], ...moved });
  expect(await changes(late)).toEqual({ spans: [], ...moved });
  await api.undoEdit({ id });

  await putBack(SECOND);
  const exact = await changes(late);
  expect(exact.spans).toHaveLength(1);
  sql("DROP TRIGGER reviewsNeverChange");
  sql("UPDATE reviews SET hearing = NULL, headId = NULL, pages = NULL");
  expect(await changes(late)).toEqual(exact);
  expect((await api.listTracks({ id }))[0].review.hearing.state).toBe("unknown");

  await api.finishRecordings({ ids: [id], settings: { rumble: 30 } });
  expect(await changes(early)).toEqual({ spans: [], exact: true, finish: true, bounds: false });
});

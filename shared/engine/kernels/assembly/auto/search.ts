/** The default method's search and features, for its callers. Each record is passed as its address. */
import { CELL } from "../../auto-sizes";
import { Candidate, Candidates, gatherCandidates } from "./search/candidates";
import { Census } from "./features/census";
import { Describer } from "./features/features";
import { Findings } from "./search/findings";
import { FrameSearch } from "./search/frame-search";
import { Levels } from "./features/levels";
import { findLongPops, foresee } from "./features/long-pops";
import { Model } from "./fitting/model";
import { searchLane, spanBiasOf } from "./search/pass";
import { Doubles, record, Singles, Values } from "../memory/records";
import { Solver } from "./fitting/solver";

export function makeFindings(before: usize, after: usize): usize {
  const findings = record<Findings>();
  findings.before = changetype<Singles>(before);
  findings.after = changetype<Singles>(after);
  return changetype<usize>(findings);
}

export function spanBias(findings: usize): f64 {
  return spanBiasOf(changetype<Findings>(findings));
}

export function makeFrameSearch(solver: usize, hop: i32, trigger: f64, accept: f64, spanBias: f64): usize {
  const frames = FrameSearch.make(changetype<Solver>(solver), hop);
  frames.residuals.trigger = <f32>trigger;
  frames.chooser.accept = accept;
  frames.chooser.spanBias = spanBias;
  return changetype<usize>(frames);
}

export function searchPass(
  frames: usize,
  findings: usize,
  rest: usize,
  estimate: usize,
  first: i32,
  again: bool,
  last: bool,
): void {
  const found = changetype<Findings>(findings);
  found.rest = changetype<Singles>(rest);
  searchLane(changetype<FrameSearch>(frames), found, changetype<Singles>(estimate), first, again, last);
}

/** A lane's candidates, with the levels by which they were described. */
@unmanaged
class Survey {
  candidates!: Candidates;
  describer!: Describer;
  foreseen!: Levels;
  /** Of the slopes of the lane with its pulses. */
  treble!: Levels;
  model!: Model;
}

/** `foreseeing` is a low-order model of the lane, for frames from `first` on. `spare` is room for a lane. Lanes hold singles. */
export function makeSurvey(
  findings: usize,
  radius: i32,
  samples: usize,
  foreseeing: usize,
  first: i32,
  spare: usize,
): usize {
  const survey = record<Survey>();
  const found = changetype<Findings>(findings);
  const model = changetype<Model>(foreseeing);
  const floor = sqrt(model.noiseVariance);
  foresee(changetype<Singles>(spare), model, changetype<Singles>(samples), first);
  survey.model = model;
  survey.foreseen = Levels.of(changetype<Singles>(spare), model.start, model.end, floor, false);
  survey.treble = Levels.of(changetype<Singles>(samples), model.start, model.end, floor, true);
  survey.describer = Describer.make(found, survey.foreseen, model.start, model.end, floor);
  survey.candidates = gatherCandidates(found, radius, model.start + model.end);
  for (let i = 0; i < survey.candidates.count; i++) survey.describer.describe(survey.candidates.items[i]);
  return changetype<usize>(survey);
}

/** 0 after the last. */
export function candidateAt(survey: usize, index: i32): usize {
  const candidates = changetype<Survey>(survey).candidates;
  return index < candidates.count ? changetype<usize>(candidates.items[index]) : 0;
}

/** Writes nine numbers of the candidate's, and then four for each of its pulses. */
export function readCandidate(out: usize, address: usize): void {
  const numbers = changetype<Doubles>(out);
  const candidate = changetype<Candidate>(address);
  numbers[0] = candidate.centre;
  numbers[1] = candidate.score;
  numbers[2] = candidate.start;
  numbers[3] = candidate.length;
  numbers[4] = <f64>candidate.wave.at(0);
  numbers[5] = candidate.loudness;
  numbers[6] = candidate.main.deviation / sqrt(candidate.main.matchedGain);
  numbers[7] = <f64>candidate.features.at(0);
  numbers[8] = candidate.pulseCount;
  for (let i = 0; i < candidate.pulseCount; i++) {
    numbers[9 + 4 * i] = candidate.pulses[i].family;
    numbers[10 + 4 * i] = candidate.pulses[i].start;
    numbers[11 + 4 * i] = candidate.pulses[i].length;
    numbers[12 + 4 * i] = candidate.pulses[i].level;
  }
}

export function featureCount(candidate: usize): i32 {
  return changetype<Candidate>(candidate).featureCount;
}

export function surveyPops(pops: usize, address: usize): i32 {
  const survey = changetype<Survey>(address);
  const model = survey.model;
  return findLongPops(
    changetype<Doubles>(pops),
    survey.foreseen,
    survey.treble,
    model.start / CELL,
    model.end / CELL,
  );
}

/** Whether the music runs on evenly around `centre` once the pulses are out, as it never does at the start of a note. */
export function isUndisturbed(survey: usize, centre: i32): bool {
  const describer = changetype<Survey>(survey).describer;
  const cell = (centre + CELL / 2) / CELL;
  return describer.music.isEven(cell) && describer.treble.isEven(cell) && describer.residual.isEven(cell);
}

/** `candidates` holds addresses, in order of time. */
export function makeCensus(candidates: usize, probabilities: usize, count: i32, length: i32): usize {
  const items = changetype<Values<Candidate>>(candidates);
  return changetype<usize>(Census.of(items, changetype<Doubles>(probabilities), count, length));
}

/** Gives a click candidate the features of its channel's other candidates, and of its partner's if it is `paired`. */
export function describeCompany(census: usize, index: i32, verdict: f64, partner: usize, paired: bool): void {
  const own = changetype<Census>(census);
  const other = changetype<Census>(partner);
  const candidate = own.items[index];
  const probability = own.probabilities[index];
  candidate.forgetCompany();
  candidate.describe(verdict);
  own.describe(candidate, candidate.centre, probability);
  candidate.describe(paired ? 1 : 0);
  other.describeCoincidence(candidate, candidate.centre, true);
  if (paired) other.describeRates(candidate, 0);
  else own.describeRates(candidate, probability);
  own.describeCoincidence(candidate, candidate.centre, false);
}

/** Gives a bump candidate the features of the clicks accepted in its channel, of which it may be a tail. */
export function describeClicksAround(bump: usize, position: i32, clicks: usize): void {
  changetype<Census>(clicks).describe(changetype<Candidate>(bump), position, 0);
  changetype<Census>(clicks).describeCoincidence(changetype<Candidate>(bump), position, false);
}

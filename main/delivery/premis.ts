/** A recording's provenance in PREMIS 3: the master, its access copies, what was done, and by whom. */
import { randomUUID } from "node:crypto";
import { type XmlTree, xmlDocument } from "../../shared/formats/markup.ts";
import { VERSION } from "../../shared/version.ts";
import { counted } from "../../shared/words.ts";
import type { Package } from "./package.ts";
import { CONTAINER_NAMES, describeReview, describeStatus, listed, listSettings } from "./wording.ts";
import type { WrittenPart } from "./write-part.ts";

interface Agent {
  type: "software" | "person";
  /** Runout's version, or a person's name. */
  name: string;
  role: string;
}

interface Event {
  id: string;
  type: string;
  at: string;
  detail: string;
  outcome: string;
  note?: string;
  agents: Agent[];
  /** Its `source` is always the master. */
  outcomes: WrittenPart[];
}

/** Every identifier in PREMIS is a pair of elements, named after their parent. */
function identifier(element: string, type: string, value: string, more?: XmlTree): XmlTree {
  return { [`${element}IdentifierType`]: type, [`${element}IdentifierValue`]: value, ...more };
}

const program = (name: string): Agent => ({ type: "software", name, role: "executing program" });
const person = (name: string, role: string): Agent => ({ type: "person", name, role });
const agentId = ({ type, name }: Agent): string =>
  type === "software" ? `software/Runout ${name}` : `person/${name}`;
const masterId = ({ recording }: Package): string => `master/${recording.sha256}`;

function restorationDetail({ restoration, templateSetSha256 }: Package): string {
  const { version, detected, method, settings, templateSet } = restoration;
  const how = detected
    ? `Clicks detected and repaired by the method "${method}"`
    : `Marked clicks repaired by the method "${method}"`;
  const set =
    templateSet &&
    ` Template set "${templateSet.name}", version ${templateSet.version}, SHA-256 ${templateSetSha256}.`;
  return `${how}, as version ${version}. Settings: ${listSettings(settings)}.${set ?? ""}`;
}

function eventsOf(described: Package): Event[] {
  const { recording, restoration, written } = described;
  const plain = { outcome: "success", agents: [], outcomes: [] };
  const events: Omit<Event, "id">[] = [
    {
      ...plain,
      type: "ingestion",
      at: recording.addedAt,
      detail: "Added to a Runout library, and its SHA-256 taken.",
    },
    ...described.fixityChecks.map(({ at, outcome }) => ({
      ...plain,
      type: "fixity check",
      at,
      detail: "The master's SHA-256 was compared with the one taken at ingestion.",
      outcome: outcome === "intact" ? "success" : "failure",
      note: outcome,
    })),
    {
      ...plain,
      type: "restoration",
      at: restoration.createdAt,
      detail: restorationDetail(described),
      note: restoration.warnings.join(" ") || undefined,
      agents: [program(restoration.software), person(restoration.createdBy, "implementer")],
      outcomes: written,
    },
    ...described.editors.map(({ person: name, steps, lastAt }) => ({
      ...plain,
      type: "modification",
      at: lastAt,
      detail: `Alarms edited in ${counted(steps, "step")}, of which this is the time of the last.`,
      agents: [person(name, "implementer")],
      outcomes: written,
    })),
    ...written.flatMap((part) =>
      part.tracks.flatMap((track) => {
        if (!track.review) return [];
        const { at, note, reviewer, verdict } = track.review;
        const outcome = track.status === "reopened" ? `${verdict}, but ${describeStatus(track)}` : verdict;
        const detail = `Review of ${listed([track])}.`;
        return {
          type: "review",
          at,
          detail,
          outcome,
          note: note || undefined,
          agents: [person(reviewer, "validator")],
          outcomes: [part],
        };
      }),
    ),
    {
      ...plain,
      type: "creation",
      at: described.exportedAt.toISOString(),
      detail: "Access copies written, read back, and compared sample for sample with the restoration.",
      agents: [program(VERSION), person(described.exportedBy, "implementer")],
      outcomes: written,
    },
  ];
  return events.map((event) => ({ ...event, id: randomUUID() })).sort((a, b) => a.at.localeCompare(b.at));
}

function properties(values: Record<string, string | number>): XmlTree[] {
  return Object.entries(values).map(([type, value]) => ({
    significantPropertiesType: type,
    significantPropertiesValue: value,
  }));
}

const fixity = (algorithm: string, digest: string): XmlTree => ({
  messageDigestAlgorithm: algorithm,
  messageDigest: digest,
});

function objectsOf(described: Package, events: Event[]): XmlTree[] {
  const { recording, master, written, options } = described;
  const audio = {
    "sample rate": master.sampleRate,
    channels: master.channels,
    "bit depth": master.sampleFormat.validBits,
  };
  const derivation = (subtype: string, objects: string[]): XmlTree => ({
    relationshipType: "derivation",
    relationshipSubType: subtype,
    relatedObjectIdentifier: objects.map((id) => identifier("relatedObject", "local", id)),
    relatedEventIdentifier: events
      .filter(({ type }) => type === "restoration" || type === "creation")
      .map(({ id }) => identifier("relatedEvent", "UUID", id)),
  });
  const masterObject = {
    "@xsi:type": "file",
    objectIdentifier: [
      identifier("object", "local", masterId(described)),
      ...(recording.identifier ? [identifier("object", "catalogue", recording.identifier)] : []),
    ],
    significantProperties: properties({
      ...(recording.title && { title: recording.title }),
      ...audio,
      frames: master.frames,
    }),
    objectCharacteristics: {
      fixity: fixity("SHA-256", recording.sha256),
      size: recording.bytes,
      format: { formatDesignation: { formatName: CONTAINER_NAMES[master.container] } },
    },
    originalName: recording.fileName,
    relationship: derivation(
      "is source of",
      written.map(({ name }) => name),
    ),
  };
  const copies = written.map((part) => ({
    "@xsi:type": "file",
    objectIdentifier: identifier("object", "local", part.name),
    significantProperties: properties({
      ...(part.title && { title: part.title }),
      ...audio,
      frames: part.end - part.start,
      "first frame in the master": part.start,
      repairs: part.repairs,
      review: describeReview(part.tracks),
    }),
    objectCharacteristics: {
      fixity: fixity("SHA-512", part.file.sha512),
      size: part.file.bytes,
      format: { formatDesignation: { formatName: options.format === "flac" ? "FLAC" : "Broadcast WAVE" } },
      creatingApplication: {
        creatingApplicationName: "Runout",
        creatingApplicationVersion: VERSION,
        dateCreatedByApplication: described.exportedAt.toISOString(),
      },
    },
    originalName: part.name,
    relationship: derivation("has source", [masterId(described)]),
  }));
  return [masterObject, ...copies];
}

export function premisXml(described: Package): string {
  const events = eventsOf(described);
  const agents = new Map(events.flatMap((event) => event.agents).map((agent) => [agentId(agent), agent]));
  const link = (id: string, role: string): XmlTree =>
    identifier("linkingObject", "local", id, { linkingObjectRole: role });
  return xmlDocument("premis", {
    "@xmlns": "http://www.loc.gov/premis/v3",
    "@xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "@xsi:schemaLocation":
      "http://www.loc.gov/premis/v3 https://www.loc.gov/standards/premis/v3/premis-v3-0.xsd",
    "@version": "3.0",
    object: objectsOf(described, events),
    event: events.map(({ id, type, at, detail, outcome, note, agents, outcomes }) => ({
      eventIdentifier: identifier("event", "UUID", id),
      eventType: type,
      eventDateTime: at,
      eventDetailInformation: { eventDetail: detail },
      eventOutcomeInformation: {
        eventOutcome: outcome,
        eventOutcomeDetail: note && { eventOutcomeDetailNote: note },
      },
      linkingAgentIdentifier: agents.map((agent) =>
        identifier("linkingAgent", "local", agentId(agent), { linkingAgentRole: agent.role }),
      ),
      linkingObjectIdentifier: [
        link(masterId(described), "source"),
        ...outcomes.map(({ name }) => link(name, "outcome")),
      ],
    })),
    agent: [...agents].map(([id, { type, name }]) => ({
      agentIdentifier: identifier("agent", "local", id),
      agentName: type === "software" ? "Runout" : name,
      agentType: type,
      agentVersion: type === "software" ? name : undefined,
    })),
  });
}

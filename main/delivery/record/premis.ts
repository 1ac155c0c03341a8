/** A recording's provenance in PREMIS 3: the master, its access copies, what was done, and by whom. */
import { randomUUID } from "node:crypto";
import { type XmlTree, xmlDocument } from "../../../shared/formats/markup.ts";
import { VERSION } from "../../../shared/version.ts";
import { mp3BitRate } from "../../audio/mp3/mp3-format.ts";
import { firstFrameOf, type WrittenFile } from "../copies/work.ts";
import type { Package } from "./described.ts";
import { FORMAT_NAMES, measuresOf } from "./finish-wording.ts";
import type { Agent, PremisEvent } from "./premis-event.ts";
import { eventsOf } from "./premis-events.ts";
import { CONTAINER_NAMES, describeReview } from "./wording.ts";

type Event = PremisEvent & { id: string };

/** Every identifier in PREMIS is a pair of elements, named after their parent. */
function identifier(element: string, type: string, value: string, more?: XmlTree): XmlTree {
  return { [`${element}IdentifierType`]: type, [`${element}IdentifierValue`]: value, ...more };
}

const agentId = ({ type, name }: Agent): string =>
  type === "software" ? `software/Runout ${name}` : `person/${name}`;
const masterId = ({ recording }: Package): string => `master/${recording.sha256}`;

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

function propertiesOfCopy(file: WrittenFile): XmlTree[] {
  const { part, copy, info } = file;
  return properties({
    ...(part.title && { title: part.title }),
    "sample rate": info.sampleRate,
    channels: info.channels,
    ...(copy.format === "mp3"
      ? { "bit rate": 1000 * mp3BitRate(info) }
      : { "bit depth": info.sampleFormat.validBits }),
    frames: info.frames,
    "first frame in the master": firstFrameOf(file),
    repairs: part.story.repairs,
    review: describeReview(part.tracks),
    copy: copy.kind,
    ...Object.fromEntries(measuresOf(file)),
  });
}

function objectsOf(described: Package, events: Event[]): XmlTree[] {
  const { recording, master, audio } = described;
  const derivation = (subtype: string, objects: string[], files: WrittenFile[]): XmlTree => ({
    relationshipType: "derivation",
    relationshipSubType: subtype,
    relatedObjectIdentifier: objects.map((id) => identifier("relatedObject", "local", id)),
    relatedEventIdentifier: events
      .filter(({ type }) => type === "modification" || type === "creation")
      .filter(({ outcomes }) => outcomes.some((file) => files.includes(file)))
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
      "sample rate": master.sampleRate,
      channels: master.channels,
      "bit depth": master.sampleFormat.validBits,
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
      audio.map(({ name }) => name),
      audio,
    ),
  };
  const copies = audio.map((each) => ({
    "@xsi:type": "file",
    objectIdentifier: identifier("object", "local", each.name),
    significantProperties: propertiesOfCopy(each),
    objectCharacteristics: {
      fixity: fixity("SHA-512", each.file.sha512),
      size: each.file.bytes,
      format: { formatDesignation: { formatName: FORMAT_NAMES[each.copy.format] } },
      creatingApplication: {
        creatingApplicationName: "Runout",
        creatingApplicationVersion: VERSION,
        dateCreatedByApplication: described.exportedAt.toISOString(),
      },
    },
    originalName: each.name,
    relationship: derivation("has source", [masterId(described)], [each]),
  }));
  return [masterObject, ...copies];
}

export function premisXml(described: Package): string {
  const events = eventsOf(described).map((event) => ({ ...event, id: randomUUID() }));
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

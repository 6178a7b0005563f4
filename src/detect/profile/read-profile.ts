import { createHash } from "node:crypto";
import type { Filter } from "../../query/filter/filter.ts";
import type { Ask } from "../ask.ts";
import { dayRange } from "../range.ts";
import { ACTIONS, CHANGES, DENIALS, DROP_TYPE, FAILED_LOGINS, READS, REFUSALS, SUCCESSES } from "./activity-filters.ts";
import type { IdentityDay, Profile, SourceDay } from "./profile.ts";

const noHours = (): number[] => new Array(24).fill(0);

export const shapeOf = (fingerprint: string): number =>
  createHash("sha256").update(fingerprint).digest().readUInt32BE();

/** Sums up a day with a few wide questions, all of which rollups can answer. */
export async function readProfile(ask: Ask, day: number): Promise<Profile> {
  const askOfDay: Ask = (filter, by, figures) => ask({ ...dayRange(day), ...filter }, by, figures);
  const failedLogins = await askOfDay(FAILED_LOGINS, ["clientHost", "identity"]);
  return {
    day,
    identities: await readIdentities(askOfDay, day),
    failedLogins: failedLogins.map(({ clientHost, identity, count }) => ({ host: clientHost, identity, count })),
    sources: await readSources(askOfDay),
  };
}

async function readSources(ask: Ask): Promise<SourceDay[]> {
  const sources = new Map<string, SourceDay>();
  for (const { repo, repoId, sidecar, hourOfDay, count } of await ask({}, ["repo", "repoId", "sidecar", "hourOfDay"])) {
    const key = JSON.stringify([repo, repoId, sidecar]);
    const source = sources.get(key) ?? { repo, repoId, sidecar, hours: noHours() };
    source.hours[Number(hourOfDay)] = count;
    sources.set(key, source);
  }
  return [...sources.values()];
}

function emptyDay(name: string, day: number): IdentityDay {
  return {
    name,
    day,
    isPerson: false,
    groups: [],
    hours: noHours(),
    clients: [],
    reads: { count: 0, rows: 0 },
    labels: [],
    datasets: [],
    refusals: 0,
    denials: 0,
    refusedDatasets: [],
    changes: [],
    created: [],
    dropped: [],
    shapes: [],
  };
}

async function readIdentities(ask: Ask, day: number): Promise<IdentityDay[]> {
  const identities = new Map<string | null, IdentityDay>();
  for (const { identity, identityKind, group } of await ask(ACTIONS, ["identity", "identityKind", "group"])) {
    if (identity === null) continue;
    const own = identities.get(identity) ?? emptyDay(identity, day);
    own.isPerson ||= identityKind === "person";
    if (group !== null && !own.groups.includes(group)) own.groups.push(group);
    identities.set(identity, own);
  }

  for (const { identity, userGroup } of await ask({ group: { isNull: true } }, ["identity", "userGroup"]))
    identities.get(identity)?.groups.push(userGroup as string);

  for (const { identity, hourOfDay, count } of await ask(ACTIONS, ["identity", "hourOfDay"]))
    identities.get(identity)?.hours.splice(Number(hourOfDay), 1, count);

  for (const { identity, clientHost, application, count } of await ask(ACTIONS, [
    "identity",
    "clientHost",
    "application",
  ]))
    identities.get(identity)?.clients.push({ host: clientHost, application, count });

  for (const { identity, count, rows } of await ask(READS, ["identity"], ["recordsSum"]))
    Object.assign(identities.get(identity) ?? {}, { reads: { count, rows } });

  for (const { identity, label, count, rows } of await ask(READS, ["identity", "label"], ["recordsSum"]))
    identities.get(identity)?.labels.push({ label: label as string, count, rows });

  for (const { identity, dataset } of await ask(SUCCESSES, ["identity", "dataset"]))
    identities.get(identity)?.datasets.push(dataset as string);

  for (const { identity, count } of await ask(REFUSALS, ["identity"]))
    Object.assign(identities.get(identity) ?? {}, { refusals: count });

  for (const { identity, count } of await ask(DENIALS, ["identity"]))
    Object.assign(identities.get(identity) ?? {}, { denials: count });

  for (const { identity, dataset } of await ask(REFUSALS, ["identity", "dataset"]))
    identities.get(identity)?.refusedDatasets.push(dataset as string);

  for (const isRefused of [false, true]) {
    const filter: Filter = { and: [CHANGES, isRefused ? REFUSALS : SUCCESSES] };
    for (const change of await ask(filter, ["identity", "statementType", "category"], ["recordsSum"])) {
      const { identity, statementType, category, count, rows } = change;
      const isAccessChange = category === "accessChange";
      identities
        .get(identity)
        ?.changes.push({ statementType: statementType ?? "", isAccessChange, isRefused, count, rows });
    }
  }

  const types = [...identities.values()].flatMap(({ changes }) => changes.map(({ statementType }) => statementType));
  for (const [list, type] of [
    ["created", /^CREATE.?($|TABLE|COLLECTION)/],
    ["dropped", DROP_TYPE],
  ] as const) {
    const statementType = { in: [...new Set(types)].filter((name) => type.test(name)) };
    // CREATE TABLE AS also names the datasets that it reads.
    const filter = { statementType, ...(list === "created" && { accessType: { in: ["create", "update"] } }) };
    if (statementType.in.length === 0) continue;
    for (const { identity, dataset } of await ask(filter, ["identity", "dataset"]))
      identities.get(identity)?.[list].push(dataset as string);
  }

  for (const { identity, fingerprint } of await ask({ identityKind: { eq: "account" } }, ["identity", "fingerprint"]))
    if (fingerprint !== null) identities.get(identity)?.shapes.push(shapeOf(fingerprint));

  return [...identities.values()];
}

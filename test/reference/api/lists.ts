import { normal } from "./normal-forms.ts";
import { block, blocks, type Json, text, texts, unique } from "./values.ts";

/** Values by dimension. */
export type Entry = Record<string, string | null>;

export const LISTS = {
  activityTypes: ["activityType"],
  userGroups: ["userGroup"],
  databases: ["database"],
  accesses: ["dataset", "field", "label", "tag", "accessType"],
  violations: ["policy", "policyId", "severity", "violationLabel", "violationAccessType"],
};

export type List = keyof typeof LISTS;

export const LIST_NAMES = Object.keys(LISTS) as List[];

export const listOf = (dimension: string): List | undefined =>
  LIST_NAMES.find((list) => LISTS[list].includes(dimension));

export function readLists(record: Json): Record<List, Entry[]> {
  return {
    activityTypes: texts(record.activityTypes).map((activityType) => ({ activityType })),
    userGroups: texts(block(record.identity).userGroups).map((userGroup) => ({ userGroup })),
    databases: readDatabases(block(record.request)),
    accesses: readAccesses(block(record.request)),
    violations: blocks(record.policyViolations).map((entry) => ({
      policy: text(entry.policyName),
      policyId: text(entry.policyId) ?? text(entry.policyID),
      severity: normal("severity", text(entry.severity)),
      violationLabel: text(entry.label),
      violationAccessType: normal("violationAccessType", text(entry.accessType)),
    })),
  };
}

function readDatabases(request: Json): Entry[] {
  const places = [request, ...blocks(request.datasetsAccessed), ...blocks(request.fieldsAccessed)];
  return unique(places.map(({ database }) => text(database))).map((database) => ({ database }));
}

function readAccesses(request: Json): Entry[] {
  const datasets = blocks(request.datasetsAccessed).map((entry) => ({
    dataset: text(entry.dataset),
    field: null,
    label: null,
    tag: null,
    accessType: normal("accessType", text(entry.accessType)),
  }));
  const logged = unique(datasets.map(({ dataset }) => dataset));
  const fields = blocks(request.fieldsAccessed).flatMap((entry) => {
    const field = text(entry.field);
    const tags = texts(entry.tags);
    return (tags.length > 0 ? tags : [null]).map((tag) => ({
      dataset: field && datasetOf(field, logged),
      field,
      label: text(entry.label),
      tag,
      accessType: normal("accessType", text(entry.accessType)),
    }));
  });
  return [...datasets, ...fields];
}

function datasetOf(field: string, logged: string[]): string | null {
  const [longest] = logged.filter((dataset) => field.startsWith(`${dataset}.`)).sort((a, b) => b.length - a.length);
  return longest ?? text(field.split(".").slice(0, -1).join("."));
}

import type { Request } from "./request.ts";

/** One dataset, or one field under one of its tags, that a request touched. */
export interface Access {
  dataset: string | null;
  field: string | null;
  label: string | null;
  tag: string | null;
  accessType: string | null;
}

/** The longest logged dataset that the field's name starts with, else the field's name up to its last dot. */
function datasetOf(field: string, logged: Set<string | null>): string | null {
  for (let dot = field.lastIndexOf("."); dot > 0; dot = field.lastIndexOf(".", dot - 1)) {
    if (logged.has(field.slice(0, dot))) return field.slice(0, dot);
  }
  return field.slice(0, Math.max(0, field.lastIndexOf("."))) || null;
}

export function accessesOf(request: Request | null): Access[] {
  if (!request) return [];
  const logged = new Set(request.datasetsAccessed.map(({ dataset }) => dataset));
  return [
    ...request.datasetsAccessed.map(({ dataset, accessType }) => ({
      dataset,
      field: null,
      label: null,
      tag: null,
      accessType,
    })),
    ...request.fieldsAccessed.flatMap(({ field, label, tags, accessType }) => {
      const dataset = field && datasetOf(field, logged);
      return (tags.length > 0 ? tags : [null]).map((tag) => ({ dataset, field, label, tag, accessType }));
    }),
  ];
}

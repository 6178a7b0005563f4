import type { EntryPlace } from "../server-log.ts";

/** Where a value or a text stands in its source. */
export interface Place extends EntryPlace {
  /** The keys that lead to it, such as `hits.hits[]._source`. Empty at the top level. */
  path: string;
  /** How many objects, lists, strings and prefixes lie around it. */
  depth: number;
}

export const TOP_LEVEL: Place = { line: 1, stream: "", path: "", depth: 0 };

/** The place of a member, or of an element if the key is empty. `writer` names who wrote the entry. */
export function placeOfMember(
  { line, stream, path, depth }: Place,
  key: string,
  lineFeeds: number,
  writer = "",
): Place {
  return {
    line: line + lineFeeds,
    stream: `${stream}${writer}/${key}`,
    path: key === "" ? path && `${path}[]` : path === "" ? key : `${path}.${key}`,
    depth: depth + 1,
  };
}

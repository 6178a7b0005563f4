// A dictionary stores values that repeat. An activity holds their id, or 0 for none. An id stands for a list
// of entries, and columns that are not lists are the same in each of them.
import {
  type DimensionDictionary,
  dictionaryOf,
  RECORD_DIMENSIONS,
  type RecordDimensionName,
} from "../../model/dimensions.ts";

/** These hold the parts of records' text, so they are stored data. See packing/layout.ts. */
const TEXT_DICTIONARIES = {
  template: ["template"],
  context: ["context"],
  client: ["client", "idPrefix", "connectedAt"],
  layout: ["layout"],
} as const;

export type TextDictionary = keyof typeof TEXT_DICTIONARIES;
export type DerivedDictionary = DimensionDictionary | "label";
export type DictionaryName = DerivedDictionary | TextDictionary;

export interface Dictionary {
  /** Activities and rollups refer to it by the column `<name>Id`. */
  name: DictionaryName;
  columns: readonly string[];
}

function groupDimensions(): Map<DerivedDictionary, RecordDimensionName[]> {
  const groups = new Map<DerivedDictionary, RecordDimensionName[]>();
  for (const name of Object.keys(RECORD_DIMENSIONS) as RecordDimensionName[]) {
    groups.set(dictionaryOf(name), [...(groups.get(dictionaryOf(name)) ?? []), name]);
  }
  // Accesses without their datasets and fields: there are far fewer, so narrower rollups can hold them.
  return groups.set("label", ["label", "tag", "accessType"]);
}

/** The dimensions that each derived dictionary holds, as its columns. */
export const DERIVED_DICTIONARIES: ReadonlyMap<DerivedDictionary, readonly RecordDimensionName[]> = groupDimensions();

const COLUMNS = new Map<string, readonly string[]>([...DERIVED_DICTIONARIES, ...Object.entries(TEXT_DICTIONARIES)]);

export const DICTIONARIES = [...COLUMNS].map(([name, columns]) => ({ name, columns })) as readonly Dictionary[];

export const columnsOf = (name: DictionaryName): readonly string[] => COLUMNS.get(name) ?? [];

// The dimensions of src/model/dimensions.ts, and those that only questions have.
import { dictionaryOf, RECORD_DIMENSIONS, type RecordDimensionName } from "../../model/dimensions.ts";
import { columnsOf, type DictionaryName } from "../../store/tables/dictionary-declarations.ts";
import { type Rules, requireStatementsScope } from "./rules.ts";

export interface Dimension {
  /** Left out: it serves the query layer itself, and is not in the API. */
  description?: string;
  /** The dictionary that has a column of the dimension's name. "clock" is worked out from the time. */
  source: DictionaryName | "clock";
  /** An activity can have several values: one for each entry of the dictionary. */
  isList?: true;
  normalize?(value: string): string;
  /** It needs the statements scope. */
  isRestricted?: true;
}

const FROM_RECORDS = Object.fromEntries<Dimension>(
  Object.entries(RECORD_DIMENSIONS).map(([name, dimension]) => [
    name,
    { ...dimension, source: dictionaryOf(name as RecordDimensionName) },
  ]),
) as Record<RecordDimensionName, Dimension>;

const DECLARATIONS = {
  ...FROM_RECORDS,
  hourOfDay: { source: "clock", description: '"00" to "23", in the time zone given. Not for `distinct`.' },
  dayOfWeek: { source: "clock", description: '"1" (Monday) to "7", in the time zone given. Not for `distinct`.' },
  client: { source: "client" },
  connectedAt: { source: "client" },
  template: { source: "template" },
} satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DECLARATIONS;
export const DIMENSIONS: Record<DimensionName, Dimension> = DECLARATIONS;
export const PUBLIC_DIMENSIONS = (Object.keys(DIMENSIONS) as DimensionName[]).filter(
  (name) => DIMENSIONS[name].description,
);

/** The smallest dictionary that holds these dimensions, which have one source. */
export function dictionaryFor(names: DimensionName[]): DictionaryName {
  if (names.every((name) => columnsOf("label").includes(name))) return "label";
  return DIMENSIONS[names[0] as DimensionName].source as DictionaryName;
}

/** Whether each id of the dimension's dictionary stands for one of its values, and for nothing else. */
export function hasOwnId(name: DimensionName): boolean {
  const { source, isList } = DIMENSIONS[name];
  return source !== "clock" && !isList && columnsOf(source).length === 1;
}

export function checkDimension(rules: Rules, name: DimensionName): void {
  if (DIMENSIONS[name].isRestricted) requireStatementsScope(rules, `The dimension ${name}`);
}

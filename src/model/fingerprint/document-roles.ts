// In a document, a string can be a value or the name of a collection or field. Its place decides which.

export type Role =
  /** The members of a command. */
  | "command"
  /** Filters and stored documents, in which every string is a value. */
  | "data"
  /** A list of stages, and each stage. */
  | "pipeline"
  /** Part of a stage, in which a string that starts with $ names a field. */
  | "expression"
  /** A collection, or the options of a stage that reads or writes one. */
  | "source"
  /** An object whose members are pipelines. */
  | "facets"
  /** A name, or a list of names. */
  | "name"
  /** An object whose members are names. */
  | "names"
  /** Each item of an update or delete command. */
  | "write"
  /** An update document, or a pipeline if it is a list. */
  | "update"
  /** The text of a DynamoDB statement in PartiQL. */
  | "sql"
  /** A comment, which is left out. */
  | "comment";

const roles = (groups: Partial<Record<Role, string>>): Map<string, Role> =>
  new Map(Object.entries(groups).flatMap(([role, keys]) => keys.split(/\s+/).map((key) => [key, role as Role])));

const COMMAND_MEMBERS = roles({
  name: `aggregate cloneCollectionAsCapped collMod collStats collection compact convertToCapped count create
    createIndexes createSearchIndexes dataSize delete deleteIndexes distinct drop dropIndexes find findAndModify
    findandmodify insert listIndexes mapReduce mapreduce reIndex renameCollection shardCollection update validate viewOn
    toCollection $db ns index hint
    TableName IndexName Bucket ConditionExpression FilterExpression KeyConditionExpression
    ProjectionExpression UpdateExpression`,
  command: "explain command Statements TransactStatements TransactItems Put Get Update Delete ConditionCheck",
  names: "ExpressionAttributeNames",
  pipeline: "pipeline",
  expression: "projection",
  source: "out nsInfo",
  write: "updates deletes",
  sql: "Statement",
  comment: "comment",
});

/** Members that are names only beside one command. */
const NAMES_BY_COMMAND = new Map([
  ["distinct", "key"],
  ["renameCollection", "to"],
]);

const STAGES = roles({
  data: "$match $documents",
  source: "$lookup $graphLookup $unionWith $out $merge",
  name: "$unset $count",
});

const SOURCE_MEMBERS = roles({
  name: "coll db ns as on localField foreignField connectFromField connectToField depthField replace merge reduce",
  source: "from into",
  pipeline: "pipeline",
  expression: "let startWith",
});

const EXPRESSION_MEMBERS = roles({ data: "$literal query" });

/** The role of the member `key` of an object. `firstKey` is that of the object's first member. */
export function roleOfMember(parent: Role, key: string, firstKey: string): Role {
  if (key === "$comment") return "comment";
  switch (parent) {
    case "command":
      if (key === "update" && /^findAndModify$/i.test(firstKey)) return "update";
      return NAMES_BY_COMMAND.get(firstKey) === key ? "name" : (COMMAND_MEMBERS.get(key) ?? "data");
    case "pipeline":
      return key === "$facet" ? "facets" : (STAGES.get(key) ?? "expression");
    case "facets":
      return "pipeline";
    case "source":
      return SOURCE_MEMBERS.get(key) ?? "data";
    case "expression":
      return EXPRESSION_MEMBERS.get(key) ?? "expression";
    case "write":
      return key === "u" ? "update" : "data";
    case "names":
      return "name";
    default:
      return key === "$expr" ? "expression" : key === "$rename" ? "names" : "data";
  }
}

const FIRST_ARGUMENTS = roles({
  name: "getCollection getSiblingDB createCollection renameCollection distinct dropIndex hint collection",
  command: "runCommand adminCommand",
  pipeline: "aggregate watch",
});

/** The role of an argument of a shell method. */
export function roleOfArgument(method: string, index: number): Role {
  if (method === "createView") return index < 2 ? "name" : "pipeline";
  if (index === 1 && /^(?:update|findOneAndUpdate)/.test(method)) return "update";
  return (index === 0 && FIRST_ARGUMENTS.get(method)) || "data";
}

const FIELD_PATH = /^\$\$?[\p{L}_][\p{L}\d_.-]*$/u;

export const isName = (role: Role, text: string): boolean =>
  role === "name" || role === "source" || (role === "expression" && FIELD_PATH.test(text));

/** Extended JSON writes a typed value as an object that starts with one of these keys. */
export const TYPE_WRAPPERS: ReadonlySet<string> = new Set(
  `$oid $date $numberInt $numberLong $numberDouble $numberDecimal $binary $uuid $timestamp $regularExpression $symbol
  $code $minKey $maxKey $undefined $dbPointer`.split(/\s+/),
);

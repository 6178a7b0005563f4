import { categoryOf } from "./category.ts";
import { flag, type JsonObject, lowerText, objectList, text, textList, unquoted, upperText } from "./values.ts";

export interface DatasetAccess {
  dataset: string | null;
  accessType: string | null;
  database: string | null;
}

export interface FieldAccess {
  field: string | null;
  label: string | null;
  tags: string[];
  accessType: string | null;
  mask: unknown;
  database: string | null;
}

export interface Request {
  statement: string | null;
  statementType: string | null;
  category: string | null;
  isSensitive: boolean;
  datasetsAccessed: DatasetAccess[];
  fieldsAccessed: FieldAccess[];
  preparedStatement: string | null;
  preparedStatementType: string | null;
  cursorStatement: string | null;
  cursorStatementType: string | null;
  baseStatement: string | null;
  baseStatementType: string | null;
  rewrittenStatement: string | null;
  storedProcedureName: string | null;
  statementData: unknown;
  filters: unknown;
  limit: unknown;
  error: string | null;
  dremioQueryId: string | null;
  defaultSchema: string | null;
  database: string | null;
  schema: string | null;
  informationSchemaAccessed: boolean | null;
  userConfigParameters: unknown;
  searchPath: string[] | null;
  sessionParameters: unknown;
}

function readDatasetAccess(entry: JsonObject): DatasetAccess {
  return { dataset: text(entry.dataset), accessType: lowerText(entry.accessType), database: text(entry.database) };
}

function readFieldAccess(entry: JsonObject): FieldAccess {
  return {
    field: text(entry.field),
    label: text(entry.label),
    tags: textList(entry.tags) ?? [],
    accessType: lowerText(entry.accessType),
    // The vendor does not publish this key's name.
    mask: unquoted(Object.entries(entry).find(([key]) => key.startsWith("mask"))?.[1]),
    database: text(entry.database),
  };
}

export function readRequest(block: JsonObject): Request {
  const statementType = upperText(block.statementType);
  const cursorStatementType = upperText(block.cursorStatementType);
  const baseStatementType = upperText(block.baseStatementType);
  return {
    statement: text(block.statement),
    statementType,
    category: categoryOf(cursorStatementType ?? baseStatementType ?? statementType),
    isSensitive: flag(block.isSensitive) ?? false,
    datasetsAccessed: objectList(block.datasetsAccessed).map(readDatasetAccess),
    fieldsAccessed: objectList(block.fieldsAccessed).map(readFieldAccess),
    preparedStatement: text(block.preparedStatement),
    preparedStatementType: upperText(block.preparedStatementType),
    cursorStatement: text(block.cursorStatement),
    cursorStatementType,
    baseStatement: text(block.baseStatement),
    baseStatementType,
    rewrittenStatement: text(block.rewrittenStatement),
    storedProcedureName: text(block.storedProcedureName),
    statementData: unquoted(block.statementData),
    filters: unquoted(block.filters),
    limit: unquoted(block.limit),
    error: text(block.error),
    dremioQueryId: text(block.dremioQueryId),
    defaultSchema: text(block.defaultSchema),
    database: text(block.database),
    schema: text(block.schema),
    informationSchemaAccessed: flag(block.informationSchemaAccessed),
    userConfigParameters: unquoted(block.userConfigParameters),
    searchPath: textList(block.searchPath),
    sessionParameters: unquoted(block.sessionParameters),
  };
}

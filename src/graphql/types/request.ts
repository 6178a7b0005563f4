import { fingerprintOf } from "../../model/fingerprint/fingerprint.ts";
import { REDACTION_MARKER } from "../../model/fingerprint/redaction.ts";
import type { DatasetAccess, FieldAccess, Request } from "../../model/request.ts";
import { requireStatementsScope } from "../../query/vocabulary/rules.ts";
import { builder } from "../builder.ts";
import { restrictedFields, textFields } from "./plain-fields.ts";

const ACCESS_FIELDS = {
  accessType: "What was done, in lower case, such as read or update.",
  database: "The database that holds it, from sidecar 4.10 on.",
};

const DatasetAccessType = builder.objectRef<DatasetAccess>("DatasetAccess").implement({
  description: "A table or collection that a statement touched.",
  fields: (t) => textFields(t, { dataset: "Its name.", ...ACCESS_FIELDS }),
});

const FieldAccessType = builder.objectRef<FieldAccess>("FieldAccess").implement({
  description: "A labelled column that a statement touched.",
  fields: (t) => ({
    ...textFields(t, { field: "Its full name.", label: "Its data label, such as EMAIL.", ...ACCESS_FIELDS }),
    tags: t.exposeStringList("tags", { description: "Its tags." }),
    mask: t.expose("mask", { type: "JSON", nullable: true, description: "The mask function applied to it, if any." }),
  }),
});

export const RequestType = builder.objectRef<Request & { repoType: string | null }>("Request").implement({
  description: "What the client asked of the database.",
  fields: (t) => ({
    ...textFields(t, {
      statementType: "The kind of command, in upper case.",
      category:
        "dataRead, dataChange, schemaChange, viewChange, repoChange, accessChange, privileged, queryFlow or other.",
      preparedStatementType: "The kind of command that a PREPARE prepares.",
      cursorStatementType: "The kind of command that a cursor fetch runs.",
      baseStatementType: "MongoDB: the kind of command that a GET MORE continues.",
      storedProcedureName: "The procedure called.",
      dremioQueryId: "Dremio: the query's id.",
      defaultSchema: "Dremio: the default schema.",
      database: "MongoDB: the current database.",
      schema: "MySQL: the current schema.",
    }),
    ...restrictedFields(t, "String", {
      statement: "The command.",
      preparedStatement: "What a PREPARE prepares.",
      cursorStatement: "What a cursor fetch really runs.",
      baseStatement: "MongoDB: what a GET MORE continues.",
      rewrittenStatement: "The command after masking, a dataset rewrite or a row limit.",
      error: "Why the sidecar could not process it, such as Parse Error.",
    }),
    ...restrictedFields(t, "JSON", {
      statementData: "Extra facts about the command.",
      filters: "The conditions in the statement.",
      userConfigParameters: "Settings that the client made. They can hold a live JWT.",
      sessionParameters: "Session variables.",
    }),
    fingerprint: t.string({
      nullable: true,
      description: "The statement's shape, with ? for its values. Needs the statements scope.",
      resolve: ({ statement, repoType }, _args, { reader }) => {
        requireStatementsScope(reader.rules, "Request.fingerprint");
        return (statement && fingerprintOf(statement, repoType)) || null;
      },
    }),
    isSensitive: t.exposeBoolean("isSensitive", { description: "It touched data marked sensitive." }),
    isRedacted: t.boolean({
      description: "The statement holds the sidecar's redaction marker.",
      resolve: ({ statement }) => statement?.includes(REDACTION_MARKER) ?? false,
    }),
    datasetsAccessed: t.expose("datasetsAccessed", {
      type: [DatasetAccessType],
      description: "The tables or collections touched.",
    }),
    fieldsAccessed: t.expose("fieldsAccessed", {
      type: [FieldAccessType],
      description: "The labelled columns touched.",
    }),
    limit: t.expose("limit", { type: "JSON", nullable: true, description: "The statement's limit and offset." }),
    informationSchemaAccessed: t.exposeBoolean("informationSchemaAccessed", {
      nullable: true,
      description: "MySQL: it read information_schema.",
    }),
    searchPath: t.exposeStringList("searchPath", {
      nullable: true,
      description: "Schemas searched for unqualified names.",
    }),
  }),
});

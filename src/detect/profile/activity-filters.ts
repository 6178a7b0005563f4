// The sorts of activity that profiles count. A signal's evidence uses the same filter, so the numbers agree.
import type { Filter } from "../../query/filter/filter.ts";
import type { ClientUse } from "./profile.ts";

export const FAILED_LOGINS: Filter = { activityType: { eq: "authenticationFailure" } };

/** Statements that the database or the sidecar turned down. */
export const REFUSALS: Filter = {
  or: [{ isError: true }, { blocked: true }, { activityType: { eq: "authorizationFailure" } }],
  not: FAILED_LOGINS,
};

/** The refusals that the log says were for want of a right. */
export const DENIALS: Filter = {
  or: [{ blocked: true }, { activityType: { eq: "authorizationFailure" } }],
  statementType: { isNull: false },
};

const UNSUCCESSFUL: Filter = {
  or: [
    { isError: true },
    { blocked: true },
    {
      activityType: {
        in: ["authenticationFailure", "authorizationFailure", "networkAccessViolation", "connectionError", "portScan"],
      },
    },
  ],
};

export const SUCCESSES: Filter = { not: UNSUCCESSFUL };

/**
 * What an identity did itself: its statements, and the connections that it was let into. Anyone can fail to log in
 * under its name, and a connection may be closed hours after its last use.
 */
export const ACTIONS: Filter = {
  or: [
    { statementType: { isNull: false }, not: FAILED_LOGINS },
    { activityType: { in: ["query", "newConnection", "authenticationSuccess"] }, not: UNSUCCESSFUL },
  ],
};

/** COPY TO and UNLOAD are not in the category dataRead, but read and write nothing. */
export const READS: Filter = {
  or: [
    { category: { eq: "dataRead" } },
    { accessType: { eq: "read" }, not: { accessType: { in: ["create", "update", "delete"] } } },
  ],
  ...SUCCESSES,
};

/** Whatever may destroy data, or change access or the schema. Signals tell them apart by their statement types. */
export const CHANGES: Filter = {
  or: [
    { category: { in: ["accessChange", "schemaChange"] } },
    { statementType: { startsWith: "DROP" } },
    { statementType: { startsWith: "TRUNCATE" } },
    { statementType: { startsWith: "DELETE" } },
  ],
};

/** The statement types that destroy a whole dataset or more. MongoDB's is a bare DROP. */
export const DROP_TYPE = /^(TRUNCATE|DELETE.?BUCKET$|DROP.?($|TABLE$|COLLECTION|SCHEMA|DATABASE|KEYSPACE|OWNED))/;

export const CREATE_TYPE = /^CREATE.?($|TABLE|COLLECTION)/;

export const fromClient = ({ host, application }: ClientUse): Filter => ({
  clientHost: host === null ? { isNull: true } : { eq: host },
  application: application === null ? { isNull: true } : { eq: application },
});

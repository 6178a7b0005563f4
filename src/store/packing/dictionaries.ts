import { isIP } from "node:net";
import { accessesOf } from "../../model/accesses.ts";
import type { Activity } from "../../model/activity.ts";
import { identityKindOf, identityOf, policyKeyOf, repoKeyOf } from "../../model/entities.ts";

export type Entry = Record<string, string | null | undefined>;

/** The parts that a record's text is cut into. See packing/layout.ts. */
export type Part = "context" | "client" | "layout" | "statement";

/**
 * Values that repeat are stored once, and an activity holds their id, or 0 for none. An id stands for
 * a list of entries. Where only one column is a list, the others are the same in every entry.
 */
export interface Dictionary {
  /** Activities and rollups refer to it by the column `<name>Id`. */
  name: DictionaryName;
  columns: readonly string[];
  /** The one part of a record that decides its entries, so that they can be cached by that part's text. */
  part: Part;
  entries(activity: Activity, partText: string): Entry[];
}

const mark = (flag: boolean | undefined): string | null => (flag ? "true" : null);
const orNone = (list: string[] = []): (string | null)[] => (list.length > 0 ? [...new Set(list)] : [null]);
const single = (entry: Entry): Entry[] => (Object.values(entry).some(Boolean) ? [entry] : []);

/** In a fixed order, so that the same entries have the same id. No value is empty or holds a NUL. */
function unique(entries: Entry[]): Entry[] {
  if (entries.length < 2) return entries;
  const byValues = new Map(entries.map((entry) => [Object.values(entry).join("\0"), entry]));
  return [...byValues.keys()].sort().map((values) => byValues.get(values) as Entry);
}

/** The host as PostgreSQL's inet reads it, if it is an address. */
function addressOf(host: string | null | undefined): string | null {
  const address = host?.replace(/^\[(.*)\]$/, "$1").replace(/%.*$|^::ffff:(?=\d+\.)/gi, "") ?? "";
  return isIP(address) ? address : null;
}

const DECLARATIONS = {
  user: {
    part: "context",
    columns: ["identity", "identityKind", "group", "repoUser", "dbRole", "contextUser", "userGroup"],
    entries: ({ loggedIdentity: logged, cyralContext }) =>
      orNone(logged?.userGroups).map((userGroup) => ({
        identity: identityOf(logged),
        identityKind: identityKindOf(logged),
        group: logged?.group,
        repoUser: logged?.repoUser,
        dbRole: logged?.dbRole,
        contextUser: cyralContext?.user,
        userGroup,
      })),
  },
  repo: {
    part: "context",
    columns: ["repoKey", "repo", "repoId", "repoType", "repoHost", "repoPort", "sidecar", "service"],
    entries: ({ loggedRepo: logged, sidecar, service }) =>
      single({
        repoKey: repoKeyOf(logged),
        repo: logged?.name,
        repoId: logged?.repoId,
        repoType: logged?.type,
        repoHost: logged?.host,
        repoPort: logged?.port?.toString(),
        sidecar: sidecar?.name,
        service,
      }),
  },
  application: {
    part: "client",
    columns: ["application"],
    entries: ({ client }) => single({ application: client?.applicationName }),
  },
  host: {
    part: "client",
    columns: ["clientHost", "address"],
    entries: ({ client }) => single({ clientHost: client?.host, address: addressOf(client?.host) }),
  },
  session: {
    part: "client",
    columns: ["session"],
    entries: ({ client }) => single({ session: client?.connectionId }),
  },
  kind: {
    part: "layout",
    columns: ["statementType", "category", "isSensitive", "isError", "policyViolated", "blocked", "activityType"],
    entries: ({ activityTypes, request, response, policyViolated, blocked }) =>
      orNone(activityTypes).map((activityType) => ({
        statementType: request?.statementType,
        category: request?.category,
        isSensitive: mark(request?.isSensitive),
        isError: mark(response?.isError),
        policyViolated: mark(policyViolated),
        blocked: mark(blocked),
        activityType,
      })),
  },
  // Accesses without their datasets and fields: there are far fewer, so narrower rollups can hold them.
  label: {
    part: "layout",
    columns: ["label", "tag", "accessType"],
    entries: ({ request }) =>
      unique(accessesOf(request).map(({ label, tag, accessType }) => ({ label, tag, accessType }))),
  },
  access: {
    part: "layout",
    columns: ["dataset", "field", "label", "tag", "accessType"],
    entries: ({ request }) => unique(accessesOf(request).map((access) => ({ ...access }))),
  },
  violation: {
    part: "layout",
    columns: ["policyKey", "policy", "policyId", "severity", "violationLabel", "violationAccessType"],
    entries: ({ violations }) =>
      violations.map((violation) => ({
        policyKey: policyKeyOf(violation),
        policy: violation.policyName,
        policyId: violation.policyId,
        severity: violation.severity,
        violationLabel: violation.label,
        violationAccessType: violation.accessType,
      })),
  },
  fingerprint: { part: "statement", columns: ["fingerprint"], entries: (_, fingerprint) => single({ fingerprint }) },
  context: { part: "context", columns: ["context"], entries: (_, context) => single({ context }) },
  client: {
    part: "client",
    columns: ["client", "connectedAt"],
    entries: (activity, client) => single({ client, connectedAt: activity.client?.connectionTime?.toString() }),
  },
  layout: { part: "layout", columns: ["layout"], entries: (_, layout) => single({ layout }) },
} satisfies Record<string, Omit<Dictionary, "name">>;

export type DictionaryName = keyof typeof DECLARATIONS;

export const DICTIONARIES: readonly Dictionary[] = Object.entries(DECLARATIONS).map(([name, declaration]) => ({
  ...declaration,
  name: name as DictionaryName,
}));

export const columnsOf = (name: DictionaryName): readonly string[] => DECLARATIONS[name].columns;

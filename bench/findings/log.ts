import type { Random } from "../../seeds/random.ts";
import type { Account, Company, Repo, Table } from "./company.ts";

export const HOUR_MS = 3_600_000;

export interface Statement {
  table: Table;
  /** Left out: SELECT. */
  type?: string;
  rows?: number;
  /** Statements on one table with the same number have the same fingerprint. Left out: one typed for the occasion. */
  shape?: number;
  outcome?: "refused" | "mistyped";
}

export interface Connection {
  account: Account;
  /** Since the start of day 0. */
  hour: number;
  hours: number;
  host?: string;
  application?: string;
}

/** Hours in which these repos' activities are not logged. */
interface Outage {
  repos: Repo[];
  fromHour: number;
  toHour: number;
}

interface Entry {
  hour: number;
  repo: Repo;
  text: string;
}

const ACCESS_TYPES: Record<string, string> = { SELECT: "read", COPY: "read", INSERT: "create", DELETE: "delete" };

/** Collects a company's activities as Cyral records, with the fields that its logging has. */
export class Log {
  readonly outages: Outage[] = [];
  readonly random: Random;
  readonly company: Company;
  readonly #entries: Entry[] = [];
  #serial = 0;

  constructor(random: Random, company: Company) {
    this.random = random;
    this.company = company;
  }

  /** The statements, spread over the connection's hours. */
  session(connection: Connection, statements: Statement[]): void {
    const [first] = statements;
    if (!first) return;
    const client = this.#client(connection);
    this.#add(connection.account, connection.hour, first.table.repo, { activityTypes: ["newConnection"], client });
    for (const [index, statement] of statements.entries()) {
      const hour = connection.hour + (connection.hours * (index + this.random.fraction())) / statements.length;
      this.#add(connection.account, hour, statement.table.repo, { client, ...this.#query(statement) });
    }
  }

  failedLogin(connection: Connection, repo: Repo): void {
    const fields = { activityTypes: ["authenticationFailure"], client: this.#client(connection) };
    this.#add(connection.account, connection.hour, repo, fields);
  }

  /** Oldest first. */
  records(): string[] {
    const isLost = ({ hour, repo }: Entry): boolean =>
      this.outages.some(({ repos, fromHour, toHour }) => hour >= fromHour && hour < toHour && repos.includes(repo));
    return this.#entries
      .filter((entry) => !isLost(entry))
      .sort((a, b) => a.hour - b.hour)
      .map(({ text }) => text);
  }

  #client({ account, host, application = account.application }: Connection): object {
    return {
      connectionId: `connection-${this.#serial++}`,
      host: host ?? `${account.network}.${this.random.between(2, 9)}`,
      applicationName: this.company.logging === "sparse" ? undefined : application,
    };
  }

  #query({ table, type = "SELECT", rows = 0, shape = 100 + this.random.below(3000), outcome }: Statement): object {
    const { logging, refusal } = this.company;
    const accessType = ACCESS_TYPES[type] ?? "update";
    const labels = logging === "pgaudit" || accessType !== "read" ? [] : table.labels;
    const isBlocked = outcome === "refused" && refusal === "blocked";
    return {
      activityTypes: outcome === "refused" && refusal === "type" ? ["query", "authorizationFailure"] : ["query"],
      request: {
        statement: `${type} c${shape} FROM ${table.name} WHERE id > ${this.random.below(1e6)}`,
        statementType: type,
        isSensitive: labels.length > 0,
        datasetsAccessed: logging === "pgaudit" && outcome ? undefined : [{ dataset: table.name, accessType }],
        fieldsAccessed: labels.map((label) => ({ field: `${table.name}.${label.toLowerCase()}`, label, accessType })),
      },
      response: {
        isError: outcome !== undefined && !isBlocked,
        message: { refused: `permission denied for table ${table.name}`, mistyped: "syntax error", ok: "Ok" }[
          outcome ?? "ok"
        ],
        records: outcome ? 0 : Math.round(rows),
      },
      blockedQuery: isBlocked,
    };
  }

  #add({ name, team }: Account, hour: number, repo: Repo, fields: object): void {
    const isPgaudit = this.company.logging === "pgaudit";
    const record = {
      activityId: `activity-${this.#serial++}`,
      activityTime: new Date(this.company.start + hour * HOUR_MS).toISOString(),
      identity:
        team && !isPgaudit ? { endUserEmail: name, group: team.name, repoUser: team.trade } : { repoUser: name },
      repo: { name: repo.name, type: "postgresql" },
      sidecar: isPgaudit ? undefined : { name: repo.sidecar },
      ...fields,
    };
    this.#entries.push({ hour, repo, text: JSON.stringify(record) });
  }
}

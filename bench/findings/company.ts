// Who works at a generated company, and on what. Nearly every number is drawn anew for each seed.
import { type Random, times } from "../../seeds/random.ts";

export const DAYS = 42;
/** Incidents are planted from this day on. */
export const FIRST_SCORED_DAY = 28;

export interface Table {
  name: string;
  repo: Repo;
  labels: string[];
}

export interface Repo {
  name: string;
  sidecar: string;
  tables: Table[];
}

export type Trade = "analyst" | "support" | "engineer" | "finance" | "admin";

export interface Team {
  name: string;
  trade: Trade;
  tables: Table[];
  tools: string[];
  /** The median rows of one statement, and the spread of their logarithm. */
  rows: number;
  spread: number;
}

export interface Account {
  name: string;
  team?: Team;
  tables: Table[];
  application: string;
  /** The first three parts of its addresses. */
  network: string;
  statementsPerDay: number;
  rows: number;
}

export interface Person extends Account {
  team: Team;
  homeNetwork: string;
  /** The UTC hour at which the working day begins. It can be below 0. */
  startHour: number;
  /** The share of working days on which the person uses a database. */
  attendance: number;
  /** The days from the first up to the second, on which the person is absent. */
  away: [number, number];
}

export interface Company {
  /** Epoch milliseconds of day 0. */
  start: number;
  /** "pgaudit" has no labels, groups, end users or sidecars. "sparse" has no applications. */
  logging: "full" | "sparse" | "pgaudit";
  /** How a refused statement is logged. */
  refusal: "error" | "type" | "blocked";
  /** The share of people's statements that fail. */
  errorRate: number;
  repos: Repo[];
  teams: Team[];
  people: Person[];
  services: Account[];
}

const AREAS = ["shop", "billing", "crm", "people", "claims", "ledger", "warehouse", "support", "risk", "growth"];
const NOUNS = ["orders", "customers", "cards", "events", "items", "notes", "plans", "visits", "rates", "refunds"];
const LABELS = ["EMAIL", "PHONE", "ADDRESS", "DOB", "CCN", "SSN", "SALARY", "PHI", "IBAN"];
export const TOOLS = ["psql", "DBeaver 24.1", "DataGrip 2025.2", "pgAdmin 4", "TablePlus", "Metabase", "Tableau", "qx"];
const TRADES: Trade[] = ["support", "analyst", "engineer", "finance", "admin"];
const ROWS: Record<Trade, number> = { analyst: 400, support: 3, engineer: 25, finance: 120, admin: 20 };

export const uniform = (random: Random, low: number, high: number): number => low + random.fraction() * (high - low);

export function sample<T>(random: Random, list: readonly T[], count: number): T[] {
  const left = [...list];
  return times(Math.min(count, left.length), () => left.splice(random.below(left.length), 1)[0] as T);
}

export const publicNetwork = (random: Random): string =>
  `${random.between(23, 99)}.${random.below(256)}.${random.below(256)}`;

function createRepos(random: Random): Repo[] {
  const sidecars = random.between(2, 4);
  const mostTables = random.pick([12, 25, 50]);
  return sample(random, AREAS, random.between(5, 10)).map((area, index) => {
    const repo: Repo = { name: `${area}-prod`, sidecar: `sidecar-${index % sidecars}`, tables: [] };
    const labels = [random.skewed(LABELS), random.pick(LABELS), random.pick(LABELS)];
    repo.tables = times(random.between(8, mostTables), (n) => ({
      name: `${area}.${NOUNS[n % NOUNS.length]}${n < NOUNS.length ? "" : `_${n}`}`,
      repo,
      labels: random.chance(0.3) ? [...new Set(sample(random, labels, random.between(1, 2)))] : [],
    }));
    return repo;
  });
}

function createTeam(random: Random, repos: Repo[], index: number, spread: number): Team {
  const trade = TRADES[index] ?? random.pick(TRADES.slice(0, -1));
  const reach = sample(random, repos, trade === "admin" ? repos.length : random.between(1, 3));
  const tables = reach.flatMap((repo) => repo.tables);
  return {
    name: `${trade}-${index}`,
    trade,
    tables: sample(random, tables, random.between(6, trade === "admin" ? 60 : 30)),
    tools: sample(random, TOOLS, random.between(1, 3)),
    rows: random.logNormal(ROWS[trade], 0.7),
    spread: trade === "support" ? spread / 2 : spread,
  };
}

export function createCompany(random: Random, logging: Company["logging"]): Company {
  const repos = createRepos(random);
  const spread = uniform(random, 0.8, 2);
  const teams = times(random.between(5, 11), (index) => createTeam(random, repos, index, spread));
  const others = teams.filter(({ trade }) => trade !== "admin");
  const zone = random.pick([-8, -5, 0, 1, 5.5, 10]);
  const [pace, leastAttendance] = [uniform(random, 12, 40), random.pick([0.15, 0.5, 0.85])];
  const admins = random.between(2, 5);
  const office = random.pick(["10.20", "172.18", "192.168"]);

  const people = times(random.between(72, 90), (index): Person => {
    const team = index < admins ? (teams[4] as Team) : random.chance(0.5) ? random.skewed(others) : random.pick(others);
    return {
      name: logging === "pgaudit" ? `u${100 + index}` : `person${index}@example.test`,
      team,
      tables: sample(random, team.tables, random.between(Math.ceil(team.tables.length / 3), team.tables.length)),
      application: random.pick(team.tools),
      network: `${office}.${random.between(1, 6)}`,
      homeNetwork: publicNetwork(random),
      statementsPerDay: random.logNormal(pace, 0.6),
      rows: random.logNormal(team.rows, 0.5),
      startHour: uniform(random, 7.5, 10) - (random.chance(0.2) ? random.pick([-8, -5, 1, 5.5, 9]) : zone),
      attendance: uniform(random, leastAttendance, 1),
      away: [0, 0],
    };
  });
  const services = times(random.between(8, 14), (index): Account => {
    // The last repo is used by people alone, so it is idle at night and at weekends.
    const repo = repos[index % (repos.length - 1)] as Repo;
    return {
      name: `svc_${index}`,
      tables: sample(random, repo.tables, random.between(3, 10)),
      application: random.pick([`app-${index} 1.0`, "PostgreSQL JDBC Driver", `worker-${index}`]),
      network: `10.${random.pick([40, 41])}.${index}`,
      statementsPerDay: Math.min(500, random.logNormal(160, 0.6)),
      rows: random.logNormal(8, 1.2),
    };
  });
  return {
    start: Date.UTC(2026, 0, 1 + random.below(300)),
    logging,
    refusal: logging === "pgaudit" ? "type" : random.pick(["error", "type", "blocked"] as const),
    errorRate: uniform(random, 0.01, 0.08),
    repos,
    teams,
    people,
    services,
  };
}

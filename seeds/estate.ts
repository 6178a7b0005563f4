import { cycle, type Random, times } from "./random.ts";
import { AREAS, GROUPS, LABELLED_COLUMNS, NOUNS, REPO_KINDS, REPO_MIX, type RepoType } from "./vocabulary.ts";

export interface Identity {
  endUser?: string;
  endUserEmail?: string;
  group?: string;
  userGroups?: string[];
  repoUser: string;
  dbRole?: string;
}

export interface Policy {
  id: string;
  name: string;
  severity: string;
}

export interface LabelledColumn {
  column: string;
  label: string;
  rowLimitPolicy: Policy;
  accessPolicy: Policy;
}

export interface Repo {
  logged: { id: string; name: string; type: RepoType; host: string; port: number };
  type: RepoType;
  area: string;
  datasets: { name: string; labelled: LabelledColumn[] }[];
  sidecar: { id: string; name: string; instances: string[] };
}

export interface Person {
  identity: Identity;
  repos: Repo[];
  hosts: string[];
}

export interface Service {
  index: number;
  name: string;
  identity: Identity;
  repo: Repo;
}

/** An imaginary company: its databases, and the people and programs that use them. */
export interface Estate {
  repos: Repo[];
  people: Person[];
  services: Service[];
}

export function makeEstate(random: Random, size: { repos: number; users: number; services: number }): Estate {
  const repos = makeRepos(random, size.repos);
  return {
    repos,
    people: times(size.users, (index) => makePerson(random, index, repos)),
    services: times(size.services, (index) => makeService(index, cycle(repos, index))),
  };
}

function makeRepos(random: Random, count: number): Repo[] {
  const sidecars = times(6, (index) => ({
    id: random.id(),
    name: `sidecar-${cycle(["east", "west", "eu"], index)}-${1 + (index >> 1)}`,
    instances: times(3, () => `i-0${random.below(2 ** 32).toString(16)}`),
  }));
  const policy = (label: string, rule: string): Policy => ({
    id: random.id(),
    name: `${label.toLowerCase()}_${rule}_policy`,
    severity: random.pick(["low", "low", "medium", "high"]),
  });
  const columns = LABELLED_COLUMNS.map(({ column, label }) => ({
    column,
    label,
    rowLimitPolicy: policy(label, "row_limit"),
    accessPolicy: policy(label, "access"),
  }));

  return times(count, (index) => {
    const type = cycle(REPO_MIX, index);
    const area = cycle(AREAS, index);
    const name = `${area}-${cycle(["prod", "staging", "replica"], Math.floor(index / 10))}-${index}`;
    const logged = { id: random.id(), name, type, host: `db${index}.example.test`, port: REPO_KINDS[type].port };
    const datasets = times(random.between(20, 120), (n) => ({
      name: `${area}.${cycle(NOUNS, n)}${n < NOUNS.length ? "" : `_${n}`}`,
      labelled: random.chance(0.3) ? columns.filter(() => random.chance(0.3)) : [],
    }));
    return { logged, type, area, datasets, sidecar: cycle(sidecars, index) };
  });
}

function makePerson(random: Random, index: number, repos: Repo[]): Person {
  const name = `user${String(index).padStart(4, "0")}`;
  const userGroups = [...new Set(times(random.between(1, 3), () => random.skewed(GROUPS)))];
  return {
    identity: {
      endUser: name,
      endUserEmail: `${name}@example.test`,
      group: userGroups[0],
      userGroups,
      repoUser: random.pick(["analyst", "developer", "readonly", "admin"]),
      dbRole: random.pick(["readOnly", "readOnly", "readWrite"]),
    },
    repos: times(random.between(1, 4), () => random.skewed(repos)),
    hosts: times(random.between(1, 3), () => `198.51.100.${random.between(1, 254)}`),
  };
}

function makeService(index: number, repo: Repo): Service {
  const identity = { repoUser: `svc_${repo.area}_${index}`, dbRole: "readWrite" };
  return { index, name: `${repo.area}-service-${index}`, identity, repo };
}

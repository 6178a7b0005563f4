import { gunzipSync, gzipSync } from "node:zlib";

/** Activities, and the rows that they returned or changed. */
export interface Volume {
  count: number;
  rows: number;
}

export interface ClientUse {
  host: string | null;
  application: string | null;
  count: number;
}

export interface Change extends Volume {
  statementType: string;
  isAccessChange: boolean;
  isRefused: boolean;
}

/** What one identity did on one day. */
export interface IdentityDay {
  name: string;
  day: number;
  isPerson: boolean;
  groups: string[];
  /** Its actions in each UTC hour. */
  hours: number[];
  clients: ClientUse[];
  reads: Volume;
  labels: (Volume & { label: string })[];
  /** Those that it used with success. */
  datasets: string[];
  refusals: number;
  denials: number;
  refusedDatasets: string[];
  changes: Change[];
  /** The datasets that it created, and those that it dropped or truncated, or tried to. */
  created: string[];
  dropped: string[];
  /** Of an account: checksums of its statements' fingerprints. */
  shapes: number[];
}

export interface FailedLogins {
  host: string | null;
  identity: string | null;
  count: number;
}

/** How much a repo logged through a sidecar in each UTC hour. */
export interface SourceDay {
  repo: string | null;
  repoId: string | null;
  sidecar: string | null;
  hours: number[];
}

/** One UTC day in brief. It holds no statement text. */
export interface Profile {
  day: number;
  identities: IdentityDay[];
  failedLogins: FailedLogins[];
  sources: SourceDay[];
}

export const packProfile = (profile: Profile): Buffer => gzipSync(JSON.stringify(profile));
export const unpackProfile = (packed: Buffer): Profile => JSON.parse(gunzipSync(packed).toString());

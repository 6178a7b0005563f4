import type { Stamp } from "./clock.ts";
import type { Identity, Repo } from "./estate.ts";
import { type Habits, shipperFields } from "./habits.ts";
import type { Random } from "./random.ts";
import { REPO_KINDS } from "./vocabulary.ts";

export interface Caller {
  repo: Repo;
  host: string;
  identity?: Identity;
  applicationName?: string;
  cyralContext?: object;
  habits?: Habits;
}

/** Writes the records of one connection. It builds their text itself, as JSON.stringify cannot write 64-bit integers. */
export class Connection {
  readonly #svc: string;
  readonly #id: string;
  readonly #sharedFields: string;
  readonly #shipperFields: (at: Stamp) => string;
  #sequence = 0;

  constructor(random: Random, caller: Caller, at: Stamp) {
    const { repo, host, identity, applicationName, cyralContext } = caller;
    const port = random.between(32768, 60999);
    this.#shipperFields = (now) => (caller.habits?.shipper ? shipperFields(random, repo, now) : "");
    this.#svc = REPO_KINDS[repo.type].svc;
    this.#id = `${host}:${port}:${at.nanos}`;

    const who = members({
      identity: identity && repo.type === "mongodb" ? { ...identity, authDB: "admin" } : identity,
      cyralContext,
      repo: repo.logged,
    });
    const opened = `"connectionId":"${this.#id}","connectionTime":"${at.go}","connectionTimeNanos":${at.nanos}`;
    const { id, name, instances } = repo.sidecar;
    const sidecar = members({ sidecar: { id, name, autoScalingGroupInstance: random.pick(instances) } });
    this.#sharedFields = `${who},"client":{${opened},${members({ host, port, applicationName })}},${sidecar}`;
  }

  record(at: Stamp, activityTypes: string[], body: object): string {
    return (
      `{"time":"${at.coarse}","activityId":"${this.#id}:${++this.#sequence}","activityTime":"${at.go}",` +
      `"activityTimeNanos":${at.nanos},"activityTypes":${JSON.stringify(activityTypes)},${this.#sharedFields},` +
      `${members(body)},"stream":"stdout","svc":"${this.#svc}"${this.#shipperFields(at)}}`
    );
  }
}

/** An object's JSON without its braces. */
const members = (object: object): string => JSON.stringify(object).slice(1, -1);

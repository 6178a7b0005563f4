import { arrivals, busyness, DAY_MS } from "./clock.ts";
import { makeEstate } from "./estate.ts";
import { plantIncidents } from "./incidents.ts";
import { Random } from "./random.ts";
import { refusal } from "./refusal.ts";
import { humanTraffic, serviceTraffic } from "./sessions.ts";

export interface GenerateOptions {
  count: number;
  seed?: number;
  /** How far back from `end` the logs reach. */
  days?: number;
  /** No record is later than this. By default, now. */
  end?: Date;
  users?: number;
  services?: number;
  repos?: number;
  /** About this share of the records comes from people, and the rest from services. */
  humanShare?: number;
  /** Whether services behave as real applications do. See habits.ts. */
  habits?: boolean;
  /** Whether the logs end with the records of incidents.ts, which overlap the last minutes of the others. */
  incidents?: boolean;
}

/** Made-up Cyral logs, oldest first, as one JSON text a record. The same options give the same records. */
export function* generateLogs(options: GenerateOptions): Generator<string> {
  const {
    count,
    seed = 1,
    days = 30,
    end = new Date(),
    users = 600,
    services = 40,
    repos = 30,
    humanShare = 0.15,
    habits = false,
    incidents = false,
  } = options;
  const random = new Random(seed);
  const estate = makeEstate(random, { users, services, repos });
  const fromPeople = humanTraffic(random, estate, habits);
  const fromServices = serviceTraffic(random, estate, habits);
  const planted = incidents ? plantIncidents(random, estate, end.getTime()).slice(0, count) : [];

  for (const at of arrivals(random, count - planted.length, end.getTime() - days * DAY_MS, end.getTime())) {
    if (random.chance(0.003)) yield refusal(random, estate, at);
    // People keep office hours more than services do; 0.85 makes up for that over a day.
    else if (random.chance(humanShare * busyness(at.ms) * 0.85)) yield fromPeople(at);
    else yield fromServices(at);
  }
  yield* planted;
}

import { createHash } from "node:crypto";
import { type DayState, readDayStates, readSavedProfile } from "../query/findings/judged-days.ts";
import type { Reader } from "../query/run/reader.ts";
import { withLock } from "../store/db/locks.ts";
import { forgetProfiles } from "../store/findings/forget-days.ts";
import { saveFindings } from "../store/findings/save-findings.ts";
import { saveProfile } from "../store/findings/save-profile.ts";
import type { Store } from "../store/store.ts";
import { type BackgroundWork, repeatInBackground } from "../store/upkeep/background.ts";
import { askWith, createJudgeReader } from "./ask.ts";
import { HISTORY_DAYS, judgedDayOf } from "./history.ts";
import { judgeDay } from "./judge-day.ts";
import { type Profile, packProfile, unpackProfile } from "./profile/profile.ts";
import { readProfile } from "./profile/read-profile.ts";

/** Raise this when profiles or rules change, so that every store is judged anew. */
const VERSION = 2;

/** The connection that holds the findings lock. */
type LockedClient = Parameters<typeof saveProfile>[0];

const SHORTEST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;
/** The pause is this many times as long as the last round took, which leaves most of the machine to ingest. */
const PAUSE_PER_WORK = 9;
/** After a prune every day is stale. A round in the background then stops, so that the next begins with today again. */
const LONGEST_ROUND_MS = 10_000;

/** A day's findings follow from its own activities and all earlier ones, so its basis is a digest of their revisions. */
function withBases(days: DayState[]): (DayState & { basis: string })[] {
  const hash = createHash("sha256").update(`${VERSION}`);
  return days.map((state) => ({
    ...state,
    basis: hash.update(` ${state.day}:${state.revision}`).copy().digest("base64"),
  }));
}

/** Brings the findings up to date with the records. Records that arrive meanwhile leave their days stale. */
export function updateFindings(store: Store, signal?: AbortSignal, longestMs = Infinity): Promise<void> {
  return withLock(store.pool, "findings", (client) => judgeStaleDays(store, client, longestMs, signal), signal);
}

/** Judges at least one stale day, and begins no other once the time is up. */
async function judgeStaleDays(
  store: Store,
  client: LockedClient,
  longestMs: number,
  signal?: AbortSignal,
): Promise<void> {
  const deadline = performance.now() + longestMs;
  const reader = createJudgeReader(store, signal);
  const days = withBases(await readDayStates(reader));
  const profiles = new Map<number, Profile>();
  // The latest days come first, because they are the ones that somebody is waiting for.
  for (const { day, basis, findingsBasis } of days.toReversed()) {
    if (findingsBasis !== basis) {
      const compared: Profile[] = [];
      for (const state of days.filter((other) => other.day >= day - HISTORY_DAYS && other.day <= day)) {
        const profile = profiles.get(state.day) ?? (await loadProfile(reader, client, state));
        profiles.set(state.day, profile);
        compared.push(profile);
      }
      const judged = judgedDayOf(compared.pop() as Profile, compared, askWith(reader));
      await saveFindings(client, day, basis, await judgeDay(judged));
      if (performance.now() >= deadline) return;
    }
    profiles.delete(day);
  }
}

async function loadProfile(reader: Reader, client: LockedClient, state: DayState): Promise<Profile> {
  const basis = `${VERSION}:${state.revision}`;
  const saved = state.profileBasis === basis && (await readSavedProfile(reader, state.day));
  if (saved) return unpackProfile(saved);
  const profile = await readProfile(askWith(reader), state.day);
  await saveProfile(client, state.day, basis, packProfile(profile));
  return profile;
}

/** Makes every profile and finding anew. Reviews stay. */
export async function rebuildFindings(store: Store): Promise<void> {
  await forgetProfiles(store);
  await updateFindings(store);
}

/** Keeps the findings up to date in the background. */
export function startJudging(store: Store, onError: (error: unknown) => void): BackgroundWork {
  return repeatInBackground(
    (signal) => updateFindings(store, signal, LONGEST_ROUND_MS),
    (workMs) => Math.min(Math.max(workMs * PAUSE_PER_WORK, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS),
    onError,
  );
}

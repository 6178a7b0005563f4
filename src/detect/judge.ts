import { setTimeout as sleep } from "node:timers/promises";
import { type DayState, readDayStates, readSavedProfile } from "../query/findings/judged-days.ts";
import type { Reader } from "../query/run/reader.ts";
import { withLock } from "../store/db/locks.ts";
import { forgetProfiles } from "../store/findings/forget-days.ts";
import { saveFindings } from "../store/findings/save-findings.ts";
import { saveProfile } from "../store/findings/save-profile.ts";
import type { Store } from "../store/store.ts";
import { askWith, createJudgeReader } from "./ask.ts";
import { HISTORY_DAYS, judgedDayOf } from "./history.ts";
import { judgeDay } from "./judge-day.ts";
import { type Profile, packProfile, unpackProfile } from "./profile/profile.ts";
import { readProfile } from "./profile/read-profile.ts";

/** Raise this when profiles or rules change, so that every store is judged anew. */
const VERSION = 2;

const SHORTEST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;
/** The pause is this many times as long as the last round took, which leaves most of the machine to ingest. */
const PAUSE_PER_WORK = 9;

/**
 * Brings the findings up to date with the records. Records are only added, or else pruned, which forgets their days.
 * So a day's count of activities tells whether its profile is stale, and the count up to its end whether its findings are.
 */
export function updateFindings(store: Store, signal?: AbortSignal): Promise<void> {
  return withLock(
    store.pool,
    "findings",
    async (client) => {
      const days = await readDayStates(createJudgeReader(store, signal));
      let activitiesSoFar = days.reduce((total, { activities }) => total + activities, 0);
      const profiles = new Map<number, Profile>();
      // The latest days come first, because they are the ones that somebody is waiting for.
      for (const state of days.toReversed()) {
        const basis = `${VERSION}:${activitiesSoFar}`;
        activitiesSoFar -= state.activities;
        if (state.findingsBasis !== basis) {
          const needed = days.filter(({ day }) => day >= state.day - HISTORY_DAYS && day <= state.day);
          for (const other of needed)
            if (!profiles.has(other.day))
              profiles.set(other.day, await loadProfile(createJudgeReader(store, signal), other));
          const past = needed.map(({ day }) => profiles.get(day) as Profile);
          const judged = judgedDayOf(past.pop() as Profile, past, askWith(createJudgeReader(store, signal)));
          await saveFindings(client, state.day, basis, await judgeDay(judged));
        }
        profiles.delete(state.day);
      }
    },
    signal,
  );
}

async function loadProfile(reader: Reader, state: DayState): Promise<Profile> {
  const basis = `${VERSION}:${state.activities}`;
  const saved = state.profileBasis === basis && (await readSavedProfile(reader, state.day));
  if (saved) return unpackProfile(saved);
  const profile = await readProfile(askWith(reader), state.day);
  await saveProfile(reader.store, state.day, basis, packProfile(profile));
  return profile;
}

/** Makes every profile and finding anew. Reviews stay. */
export async function rebuildFindings(store: Store): Promise<void> {
  await forgetProfiles(store);
  await updateFindings(store);
}

/** Keeps the findings up to date in the background. */
export function startJudging(store: Store, onError: (error: unknown) => void): { stop(): Promise<void> } {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    let pause = SHORTEST_PAUSE_MS;
    while (await sleep(pause, true, { signal }).catch(() => false)) {
      const startedAt = performance.now();
      await updateFindings(store, signal).catch((error) => signal.aborted || onError(error));
      const work = performance.now() - startedAt;
      pause = Math.min(Math.max(work * PAUSE_PER_WORK, SHORTEST_PAUSE_MS), LONGEST_PAUSE_MS);
    }
  })();
  return {
    stop: () => {
      stopping.abort();
      return running;
    },
  };
}

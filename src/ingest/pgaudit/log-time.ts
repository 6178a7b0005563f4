// Times are epoch microseconds here: the server logs nothing finer, and a number is cheaper than a bigint.
import { Temporal } from "temporal-polyfill";
import { splitSessionId } from "./entry.ts";

export const MICROS_PER_SECOND = 1_000_000;

/** The offsets in minutes that each abbreviation has today in the time zone database, which PostgreSQL prints from. */
// biome-ignore format: a table
const OFFSETS: Record<string, number[]> = {
  Z: [0], UTC: [0], UCT: [0], GMT: [0], WET: [0], WEST: [60], BST: [60], CET: [60], CEST: [120], MET: [60],
  MEST: [120], EET: [120], EEST: [180], MSK: [180], WAT: [60], CAT: [120], SAST: [120], EAT: [180], IDT: [180],
  PKT: [300], WIB: [420], WITA: [480], WIT: [540], HKT: [480], JST: [540], KST: [540], AWST: [480], ACST: [570],
  ACDT: [630], AEST: [600], AEDT: [660], ChST: [600], NZST: [720], NZDT: [780], SST: [-660], HST: [-600],
  HDT: [-540], AKST: [-540], AKDT: [-480], PDT: [-420], MST: [-420], MDT: [-360], EST: [-300], EDT: [-240],
  AST: [-240], ADT: [-180], NST: [-210], NDT: [-150],
  CST: [-360, -300, 480], CDT: [-300, -240], IST: [60, 120, 330], PST: [-480, 480],
};

const TIMESTAMP = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d):(\d\d)(?:\.(\d+))? ?([A-Za-z]{1,6}|[+-]\d\d(?::?\d\d)?)$/;
const EPOCH_SECONDS = /^\d{9,10}\.\d{3}$/;

export function checkTimeZone(name: string): string {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
    return name;
  } catch {
    throw new Error(`${JSON.stringify(name)} is not a time zone. Give a name such as Asia/Kolkata, or an offset.`);
  }
}

/** Reads the timestamps of one log. It never guesses what an abbreviation means. */
export class LogClock {
  readonly #timeZone: string | undefined;
  /** Neighbouring entries share their minute, and resolving one is the slow part. */
  #minute = { date: "", time: "", zone: "", micros: 0 };

  constructor(timeZone: string | undefined) {
    this.#timeZone = timeZone;
  }

  /** The time, or why it cannot be read. `sessionStart` is the local time at which the session id was made. */
  read(timestamp: string, sessionId?: string, sessionStart?: unknown): number | string {
    const match = TIMESTAMP.exec(timestamp);
    if (!match && EPOCH_SECONDS.test(timestamp)) return Number(timestamp.replace(".", "")) * 1000;
    const [, date = "", time = "", second, fraction = "", zone = ""] = match ?? [];
    const last = this.#minute;
    if (!match || time !== last.time || date !== last.date || zone !== last.zone) {
      const local = Date.parse(`${date}T${time}Z`);
      if (!match || Number.isNaN(local)) return `${JSON.stringify(timestamp.slice(0, 40))} is not a time`;
      const offset =
        certainOffset(zone) ?? offsetOfSession(zone, sessionId, sessionStart) ?? this.#givenOffset(zone, date, time);
      if (offset === undefined) return this.#explain(zone);
      this.#minute = { date, time, zone, micros: (local - offset * 60_000) * 1000 };
    }
    return this.#minute.micros + Number(second) * MICROS_PER_SECOND + Number(fraction.padEnd(6, "0").slice(0, 6));
  }

  #givenOffset(zone: string, date: string, time: string): number | undefined {
    const timeZone = this.#timeZone;
    if (!timeZone) return undefined;
    const local = Temporal.PlainDateTime.from(`${date}T${time}`);
    // In the hour that autumn repeats, the abbreviation says which of the two is meant.
    const choices = zone.endsWith("DT") ? (["earlier", "later"] as const) : (["later", "earlier"] as const);
    return choices
      .map((disambiguation) => local.toZonedDateTime(timeZone, { disambiguation }).offsetNanoseconds / 6e10)
      .find((offset) => offsetsOf(zone)?.includes(offset) ?? true);
  }

  #explain(zone: string): string {
    if (this.#timeZone) return `the entry's time is in ${zone}, which does not fit --log-timezone ${this.#timeZone}`;
    const problem = offsetsOf(zone) ? "has more than one meaning" : "is not known";
    return `the time zone ${zone} ${problem}; pass the server's log_timezone, as in --log-timezone America/Chicago`;
  }
}

const offsetsOf = (zone: string): number[] | undefined => (Object.hasOwn(OFFSETS, zone) ? OFFSETS[zone] : undefined);

function certainOffset(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  if (sign) return (Number(hours) * 60 + Number(minutes)) * (sign === "-" ? -1 : 1);
  const offsets = offsetsOf(zone);
  return offsets?.length === 1 ? offsets[0] : undefined;
}

/** csvlog and jsonlog give a session's start twice: in local time, and in epoch seconds within its id. */
function offsetOfSession(zone: string, sessionId = "", sessionStart: unknown): number | undefined {
  const [, date, time, second, , startZone] = TIMESTAMP.exec(String(sessionStart)) ?? [];
  const id = splitSessionId(sessionId);
  if (!id || startZone !== zone) return undefined;
  const offset = (Date.parse(`${date}T${time}:${second}Z`) / 1000 - id.startSeconds) / 60;
  return offsetsOf(zone)?.includes(offset) ? offset : undefined;
}

let lastSecond = { seconds: Number.NaN, text: "" };

/** In Go's format, as Cyral writes its times. */
export function formatTime(micros: number): string {
  const seconds = Math.floor(micros / MICROS_PER_SECOND);
  if (seconds !== lastSecond.seconds) {
    lastSecond = { seconds, text: new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ") };
  }
  const fraction = String(micros - (seconds - 1) * MICROS_PER_SECOND).slice(1);
  let end = fraction.length;
  while (fraction[end - 1] === "0") end--;
  return `${lastSecond.text}${end > 0 ? "." : ""}${fraction.slice(0, end)} +0000 UTC`;
}

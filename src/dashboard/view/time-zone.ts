import { Temporal } from "temporal-polyfill";

export const LOCAL_ZONE: string = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";

export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat(undefined, { timeZone });
    return true;
  } catch {
    return false;
  }
}

/** What a clock in the zone shows at a time, written as a datetime-local input wants it. */
export function toWallClock(time: number, timeZone: string): string {
  return Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(timeZone).toPlainDateTime().toString();
}

export function fromWallClock(text: string, timeZone: string): number {
  return Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone).epochMilliseconds;
}

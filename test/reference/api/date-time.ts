import { MILLISECOND, readTime, SECOND } from "./time.ts";
import { fromWall } from "./zone.ts";

/** Every form of the DateTime scalar but those that start with "now". */
export function readDateTime(value: string | number): bigint {
  const [, given, timeZone = "UTC"] = /^(.*?)(?:\[(.*)\])?$/.exec(String(value)) ?? [];
  const text = given.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (/^\d+$/.test(text)) return BigInt(text) * (text.length === 10 ? SECOND : MILLISECOND);
  return readTime(text) ?? fromWall(readTime(`${text}Z`) ?? (readTime(`${text}T00:00:00Z`) as bigint), timeZone);
}

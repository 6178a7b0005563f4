import type { Company } from "./company.ts";
import { HOUR_MS } from "./log.ts";

const dateOf = ({ start }: Company, day: number): Date => new Date(start + day * 24 * HOUR_MS);

export const weekdayOf = (company: Company, day: number): number => dateOf(company, day).getUTCDay();
export const isWeekend = (company: Company, day: number): boolean => weekdayOf(company, day) % 6 === 0;
export const isFirstOfMonth = (company: Company, day: number): boolean => dateOf(company, day).getUTCDate() === 1;

/** The last two days of a month and the first two of the next. */
export const isMonthEnd = (company: Company, day: number): boolean =>
  [-1, 0, 1, 2].some((ahead) => isFirstOfMonth(company, day + ahead));

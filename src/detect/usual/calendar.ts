// Days count from 1970, and are in UTC.
const dateOf = (day: number): Date => new Date(day * 86_400_000);

export const isWeekend = (day: number): boolean => dateOf(day).getUTCDay() % 6 === 0;

/** The last three days of a month and the first three of the next, when books are closed. */
export const isMonthEnd = (day: number): boolean => dateOf(day + 3).getUTCDate() <= 6;

/** Whether what happened on the earlier day may be due again: on the same weekday, or about a month later. */
export function mayRecur(earlier: number, day: number): boolean {
  const gap = day - earlier;
  return gap % 7 === 0 || (gap >= 28 && gap <= 31) || (gap >= 25 && isMonthEnd(earlier) && isMonthEnd(day));
}

export const formatDay = (day: number): string => dateOf(day).toISOString().slice(0, 10);

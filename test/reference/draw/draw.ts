import fc from "fast-check";

/** Evenly, where fast-check would favour the ends. */
export const upTo = (max: number) => fc.noBias(fc.integer({ min: 0, max }));

export const oneOf = <T>(values: readonly T[]) => upTo(values.length - 1).map((index) => values[index]);

export const weighted = (...choices: [weight: number, arbitrary: fc.Arbitrary<unknown>][]) =>
  fc.noBias(fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary }))));

/** Present that many times in ten, else left out. */
export const sometimes = <T>(inTen: number, arbitrary: fc.Arbitrary<T>) =>
  weighted([10 - inTen, fc.constant(undefined)], [inTen, arbitrary]);

export const some = <T>(arbitrary: fc.Arbitrary<T>, minLength: number, maxLength: number) =>
  fc.noBias(fc.array(arbitrary, { minLength, maxLength }));

export const merged = (...parts: fc.Arbitrary<object | undefined>[]) =>
  fc.tuple(...parts).map((objects) => Object.assign({}, ...objects));

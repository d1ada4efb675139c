export function shallowEqual(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false;
  const keys = Object.keys(first);
  return (
    keys.length === Object.keys(second).length &&
    keys.every((key) => Object.is(Reflect.get(first, key), Reflect.get(second, key)))
  );
}

/** Remembers the last result for as long as the arguments are the same objects. */
export function memoizeLast<Arguments extends unknown[], Result>(
  compute: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  let last: { values: Arguments; result: Result } | undefined;
  return (...values) => {
    if (!last || !shallowEqual(last.values, values)) last = { values, result: compute(...values) };
    return last.result;
  };
}

import type { Path } from '../../../base/path.ts';
import { eachAtOnce } from '../../../file-systems/file-system.ts';
import type { Control } from '../control.ts';

/** Several at a time. At a failure the others pause, so that one question is asked at a time. */
export async function inTurns<Value>(
  control: Control,
  values: readonly Value[],
  lanes: number,
  pathOf: (value: Value) => Path,
  work: (value: Value, again: boolean) => Promise<void>,
): Promise<void> {
  const tried = new Set<Value>();
  const ended = new Set<Value>();
  for (let left = values; left.length > 0; left = left.filter((value) => !ended.has(value))) {
    let failed: { value: Value; error: unknown } | undefined;
    const run = async (value: Value): Promise<void> => {
      const again = tried.has(value);
      tried.add(value);
      await control.checkpoint();
      await work(value, again);
      ended.add(value);
    };
    await eachAtOnce(
      left,
      (value) =>
        run(value).catch((error: unknown) => {
          failed ??= { value, error };
          throw error;
        }),
      lanes,
    ).catch(() => {});
    if (!failed) return;
    const { value, error } = failed;
    let isFirst = true;
    await control.attempt(pathOf(value), () => {
      const result = isFirst ? Promise.reject(error) : run(value);
      isFirst = false;
      return result;
    });
    ended.add(value);
  }
}

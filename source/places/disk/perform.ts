import { causeOf, errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { isWithin } from '../../base/path.ts';
import { Elsewhere, follow, followAsHelper } from './follow.ts';
import type { Call, Operation, Outcome, Request } from './protocol.ts';

export type Operations = Readonly<Record<string, Operation>>;

export async function perform(
  operations: Operations,
  request: Request,
  call: Omit<Call<unknown>, 'path'>,
): Promise<Outcome> {
  try {
    const resolve = call.remote ? followAsHelper : follow;
    const within = request.within && resolve(request.within);
    const path = resolve(request.path);
    if (within && !isWithin(path, within)) {
      throw new Refusal(message('It leads outside the root folder'));
    }
    const value = await operations[request.operation]?.({ ...call, path }, request.input as never);
    return { kind: 'result', value };
  } catch (error) {
    if (error instanceof Elsewhere) return { kind: 'elsewhere', mount: error.mount };
    return { kind: 'failure', text: causeOf(error), code: errorCode(error) };
  }
}

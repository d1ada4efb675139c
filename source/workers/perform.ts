import { causeOf, errorCode, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { isWithin, type Path } from '../base/path.ts';
import { isOnServer, isVirtual, outsideArchives } from '../base/virtual-path.ts';
import { useLanguage } from '../settings/language.ts';
import { Elsewhere, follow, followAsHelper } from './follow.ts';
import type { Call, Operation, Outcome, Request } from './protocol.ts';
import { setVirtualOptions } from './virtual-options.ts';

export type Operations = Readonly<Record<string, Operation>>;

export interface Service {
  readonly operations: Operations;
  /** For a path that names an archive as if it were a folder. */
  throughArchives?(path: Path): Promise<Path>;
}

/** A local path with its links followed. A virtual one stays as it is, once its archive may be read. */
function reach(path: Path, root: Path | undefined, remote: boolean): Path {
  const resolve = remote ? followAsHelper : follow;
  const within = root && resolve(root);
  const real = isOnServer(path) ? path : resolve(outsideArchives(path));
  if (within && (isOnServer(path) || !isWithin(real, within)))
    throw new Refusal(message('It leads outside the root folder'));
  return isVirtual(path) ? path : real;
}

async function locate(service: Service, { path, within }: Request, remote: boolean): Promise<Path> {
  try {
    return reach(path, within, remote);
  } catch (error) {
    const marked = errorCode(error) === 'ENOTDIR' && (await service.throughArchives?.(path));
    if (!marked || marked === path) throw error;
    return reach(marked, within, remote);
  }
}

export async function perform(
  service: Service,
  request: Request,
  call: Omit<Call<unknown>, 'path'>,
): Promise<Outcome> {
  try {
    setVirtualOptions(request.virtual);
    useLanguage(request.language);
    const path = await locate(service, request, call.remote);
    const operation = service.operations[request.operation];
    if (!operation) throw new Error(`There is no operation ${request.operation}`);
    return { kind: 'result', value: await operation({ ...call, path }, request.input as never) };
  } catch (error) {
    if (error instanceof Elsewhere) return { kind: 'elsewhere', mount: error.mount };
    return { kind: 'failure', text: causeOf(error), code: errorCode(error) };
  }
}

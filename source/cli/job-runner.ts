// The entry point of the processes that do jobs, one at a time. A job has a process rather than a
// thread, because only a process can be left behind when a disk stops answering.
import type { Order, Report } from '../jobs/job.ts';
import type { Group } from '../jobs/selection.ts';
import { Control } from '../jobs/work/control.ts';
import { perform } from '../jobs/work/perform.ts';
import { limitNursery } from './nursery.ts';

const sentAhead: Group[] = [];
let control: Control | undefined;
let leaving = false;

function send(report: Report): void {
  // The callback takes the error of a pipe that has just been closed.
  if (process.connected) process.send?.(report, () => {});
}

/** When Topaz is killed, its job stops too, and clears its unfinished copy first. */
function leave(): void {
  leaving = true;
  if (control) control.receive({ order: 'interrupt' });
  else process.exit();
}

async function receive(order: Order): Promise<void> {
  if (order.order === 'sources') return void sentAhead.push(order.group);
  if (order.order !== 'start') return control?.receive(order);
  control = new Control(send);
  control.alone = order.alone;
  const { task: own } = order;
  const task =
    'sources' in own ? { ...own, sources: [...sentAhead.splice(0), ...own.sources] } : own;
  const outcome = await perform({ ...order, task }, control);
  control = undefined;
  if (leaving) process.exit();
  send({ report: 'outcome', outcome });
}

limitNursery();
process.on('message', receive).on('disconnect', leave).on('SIGTERM', leave);
// Logging out sends this to every process of the user's session.
process.on('SIGHUP', () => control?.receive({ order: 'alone' }));
